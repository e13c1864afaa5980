#ifndef polariton_materials_data_measured_law_h
#define polariton_materials_data_measured_law_h

#include <polariton/materials/bulk_law.h>

#include "materials/data/material_data.h"

namespace polariton
{
  /**
   * The data of one file that the parameter "Material file" of a region or a
   * sheet names, and their fit by passive poles.
   */
  class MeasuredLaw
  {
  public:
    /**
     * The function of a Remainder that returns the data. Unlike a lambda, it
     * lets a Medium tell whether two of its axes have the same data.
     */
    struct Values
    {
      std::complex<double>
      operator()(const double omega) const
      {
        return law->value_at(omega);
      }

      const MeasuredLaw *law;
    };

    /**
     * Read a file. If it has a fault, refuse it in @p section and return null.
     */
    static std::shared_ptr<const MeasuredLaw>
    read(const Section               &section,
         const std::filesystem::path &file,
         MeasuredQuantity             quantity);

    MeasuredLaw(const Section               &section,
                const std::filesystem::path &file,
                MeasuredQuantity             quantity);

    /**
     * The fits throw ExcInput if the data do not cover the band, have gain in
     * it, or are far from any passive medium.
     */
    BulkResponse
    fit_permittivity(const std::optional<Band> &band, double tolerance) const;

    SheetResponse
    fit_conductance(const std::optional<Band> &band, double tolerance) const;

    /**
     * The exact responses hold the data themselves, after the same checks. They
     * refer to this object.
     */
    BulkResponse
    exact_permittivity(const Band &band) const;

    SheetResponse
    exact_conductance(const Band &band) const;

    const std::filesystem::path file;
    const MaterialData          data;

  private:
    /**
     * The file's value in the program's units, without any assumption but on
     * its range.
     */
    std::complex<double>
    stated_value_at(double omega) const;

    /**
     * The stated value, with a loss that is negative by round-off set to zero.
     */
    std::complex<double>
    value_at(double omega) const;

    /**
     * The frequency of a wavelength in micrometres, and the other way round.
     */
    double
    convert(double value) const;

    /** The frequencies that a part of the data covers. */
    Band
    range_of(const Dependence &part) const;

    /** The frequencies at which the law may be used. */
    Band
    range() const;

    /** The ends of the band, and the frequencies of the data between them. */
    std::vector<double>
    checked_frequencies(const std::optional<Band> &band) const;

    /**
     * Add to a @p response what had to be assumed at the frequencies @p omegas.
     */
    template <typename Response>
    void
    report_assumptions(const std::vector<double> &omegas,
                       Response                  &response) const;

    std::vector<std::string>
    judge(double fit_error) const;

    /** The place of the parameter, and the name of the file. */
    const Origin           origin;
    const Units            units;
    const MeasuredQuantity quantity;
  };

  /** A band for people to read, such as "from 25 THz to 35 THz". */
  std::string
  describe_band(const Band &band, const Units &units);

  /** Whether a @p range holds a @p band, but for the rounding of its ends. */
  bool
  covers(const Band &range, const Band &band);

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
