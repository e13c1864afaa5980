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
    std::function<double(double)> value;

    double shortest;
    double longest;

    /** The points of a table, between which nothing else can happen. */
    std::vector<double> knots = {};

    /** The number of wavelengths for which a table has several values. */
    unsigned int n_repeated = 0;

    /** The largest difference between such values. */
    double largest_spread = 0.;
  };

  /** The values of one column of a table, by the wavelength in micrometres. */
  class DataColumn
  {
  public:
    /**
     * Enter a value. Throws ExcInput if an earlier one at the same wavelength
     * differs from it by more than a few percent of @p scale, which is the
     * size of the complex number that it is a part of.
     */
    void
    add(double wavelength, double value, double scale);

    /**
     * The function that is linear between the wavelengths, and constant beyond
     * them. It takes the mean of repeated values. The column must not be empty.
     */
    Dependence
    interpolate() const;

  private:
    struct Values
    {
      double       lowest;
      double       highest;
      double       sum   = 0.;
      unsigned int count = 0;
    };

    std::map<double, Values> rows;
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

    /**
     * The direction of the field in a crystal, such as "o", "e", "x" or
     * "alpha". It is empty if the file names none.
     */
    std::string direction = {};

    /** Whether the #direction is only inferred from the file's comments. */
    bool is_direction_inferred = false;

    /** The publication that a file of the database cites. */
    std::string references = {};
  };

  /**
   * These read a text from decode_text(). They throw ExcInput with the bare
   * cause, which names the line if there is one.
   */
  MaterialData
  read_database_entry(const std::string &text);

  MaterialData
  read_material_table(const std::string &text, MeasuredQuantity quantity);
} // namespace polariton

#endif
