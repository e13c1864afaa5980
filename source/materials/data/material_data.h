#ifndef polariton_materials_data_material_data_h
#define polariton_materials_data_material_data_h

#include <polariton/materials/sheet_law.h>

#include <functional>
#include <map>

namespace polariton
{
  enum class MeasuredQuantity
  {
    /** Relative, of a region. */
    permittivity,

    /** Of a sheet, in siemens. */
    conductance
  };

  /** A real function of the vacuum wavelength in micrometres. */
  struct Dependence
  {
    /** Linear between the @p points, of which there is at least one. */
    static Dependence
    interpolating(std::map<double, double> points);

    std::function<double(double)> value;

    double shortest;
    double longest;

    /** The points of a table, between which nothing else can happen. */
    std::vector<double> knots = {};
  };

  /** What a material file says, in its own terms. */
  struct MaterialData
  {
    /** For exp(-i omega t): the permittivity, or the conductance. */
    std::complex<double>
    operator()(double wavelength) const;

    /** Whether the two parts are n and k. */
    bool is_index = false;

    Dependence                real;
    std::optional<Dependence> imaginary;
  };

  /**
   * These read a text from decode_text(). They throw ExcInput with the bare
   * cause, which names the line if there is one.
   */
  MaterialData
  read_database_entry(const std::string &text);

  MaterialData
  read_material_table(const std::string &text, MeasuredQuantity quantity);

  /** Enter a row of a table, unless it contradicts an earlier one. */
  void
  add_point(std::map<double, double> &points, double wavelength, double value);
} // namespace polariton

#endif
