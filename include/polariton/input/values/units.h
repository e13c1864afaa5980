#ifndef polariton_input_values_units_h
#define polariton_input_values_units_h

#include <map>
#include <string>

namespace polariton
{
  /** The kinds of quantity that the program reads or writes. */
  enum class Dimension
  {
    length,
    time,
    /** Cycles per time, never an angular frequency. */
    frequency,
    /** The energy of one particle. It is not scaled: joules. */
    energy,
    /** Not scaled: kelvins. */
    temperature,
    /** The conductivity of a sheet. */
    conductance,
    /** Time on the user's clock. It is not scaled: seconds. */
    wall_time,
    voltage,
    electric_field,
    /** Also the unit of a sheet current. */
    magnetic_field,
    energy_per_depth,
    power_per_depth,
    /** Of a bulk medium. */
    conductivity,
    /** Not scaled: radians. */
    angle,
    /** Radians per length. */
    wavenumber,
    speed
  };

  /**
   * The one place that knows how the program's numbers relate to SI.
   *
   * The program computes with the file's length unit L, the time unit L/c,
   * and the field units 1 V/m and (1 V/m)/Z0. The speed of light and the
   * permittivity and permeability of vacuum are then one.
   */
  class Units
  {
  public:
    /** The default is the micrometre. */
    Units() = default;

    /** @p name is the length unit as the user would write it. */
    Units(double metres, std::string name);

    /** The SI value of the program's number one. */
    double
    si(Dimension dimension) const;

    const std::string &
    length_name() const;

    /** A value of the program for people to read, such as "1.66 ps". */
    std::string
    pretty(double value, Dimension dimension) const;

    /** A value of the program in a form that reads back to round-off. */
    std::string
    exact(double value, Dimension dimension) const;

    /**
     * The program's value for a text such as "1.66 ps". Throws ExcInput, with
     * the bare cause, if that is no quantity of this dimension.
     */
    double
    parse(const std::string &text, Dimension dimension) const;

    /** A length, or a formula in the #named_numbers. Throws like parse(). */
    double
    parse_length_formula(const std::string &text) const;

    /** The subsection "Constants". */
    std::map<std::string, double> named_numbers;

  private:
    double      metres = 1e-6;
    std::string name   = "um";
  };
} // namespace polariton

#endif
