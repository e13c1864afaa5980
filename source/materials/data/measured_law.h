#ifndef polariton_materials_data_measured_law_h
#define polariton_materials_data_measured_law_h

#include <polariton/materials/bulk_law.h>

#include "materials/data/material_data.h"

namespace polariton
{
  /**
   * The parameter "Material file" of a region or a sheet, and its fit by
   * passive poles.
   */
  class MeasuredLaw
  {
  public:
    MeasuredLaw(const Section &section, MeasuredQuantity quantity);

    /** Whether there is a file. */
    explicit operator bool() const;

    /**
     * These throw ExcInput if the data do not cover the band, have gain in it,
     * or are far from any passive medium.
     */
    BulkResponse
    fit_permittivity(const std::optional<Band> &band, double tolerance) const;

    SheetResponse
    fit_conductance(const std::optional<Band> &band, double tolerance) const;

    /** The data themselves, with the same checks. They refer to this object. */
    Remainder
    over(const Band &band) const;

    Medium
    medium_over(const Band &band) const;

  private:
    /** In the program's units. */
    std::complex<double>
    value_at(double omega) const;

    /**
     * The frequency of a wavelength in micrometres, and the other way round.
     */
    double
    convert(double value) const;

    /** The frequencies that the data cover. */
    Band
    range() const;

    /** The ends of the band, and the frequencies of the data between them. */
    std::vector<double>
    checked_frequencies(const std::optional<Band> &band) const;

    std::vector<std::string>
    judge(double fit_error) const;

    const Origin                origin;
    const Units                 units;
    const MeasuredQuantity      quantity;
    std::optional<MaterialData> data;
  };

  /**
   * Throw ExcInput unless @p band is in the @p range in which @p subject says
   * that a law holds.
   */
  void
  check_range(const Band        &band,
              const Band        &range,
              const std::string &subject,
              const std::string &remedy,
              const Origin      &origin,
              const Units       &units);
} // namespace polariton

#endif
