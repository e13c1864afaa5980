#ifndef polariton_materials_data_column_title_h
#define polariton_materials_data_column_title_h

#include <polariton/input/values/unit_table.h>

#include "materials/data/material_data.h"

namespace polariton
{
  /** What the title of a column in a table of material data says. */
  struct ColumnTitle
  {
    enum class Role
    {
      unknown,

      /** A wavelength, a wavenumber, an energy or a frequency. */
      abscissa,
      index,
      permittivity,
      conductance
    };

    /** A title that is recognised but ambiguous gets a #fault. */
    explicit ColumnTitle(const std::string &title);

    /** The vacuum wavelength in micrometres, for a number of an abscissa. */
    double
    wavelength(double number) const;

    std::string text;
    Role        role         = Role::unknown;
    bool        is_imaginary = false;

    /** What gives hertz or siemens. It is negative if the title starts with a
     * minus. */
    Unit unit;

    std::string fault;

  private:
    bool
    read_abscissa();

    void
    read_value();
  };

  /**
   * Split a header whose titles may hold blanks themselves: units and words
   * such as "index" belong to the word before them.
   */
  std::vector<std::string>
  split_titles_at_blanks(const std::string &line);
} // namespace polariton

#endif
