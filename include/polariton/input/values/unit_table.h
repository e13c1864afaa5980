#ifndef polariton_input_values_unit_table_h
#define polariton_input_values_unit_table_h

#include <polariton/input/values/units.h>

#include <string>
#include <vector>

namespace polariton
{
  /** A unit in which users may give a quantity. */
  struct Unit
  {
    /** How a number in this unit converts to SI. */
    enum class Kind
    {
      /** Times the factor. Output uses these units, too. */
      preferred,
      /** Times the factor. */
      other,
      /** The factor over the number, as a wavelength gives a frequency. */
      reciprocal,
      /** This is the program's own unit. */
      scaled
    };

    std::string symbol;
    double      factor = 1.;
    Kind        kind   = Kind::preferred;
  };

  /** The units of a dimension. The preferred ones come first, and ascend. */
  const std::vector<Unit> &
  units_of(Dimension dimension);

  /**
   * The unit that @p symbol stands for, in any letter case that leaves no
   * doubt. Throws ExcInput, with the bare cause, if there is none.
   */
  const Unit &
  find_unit(const std::string &symbol, Dimension dimension);

  /** "a time in fs, ps, ... or L/c" */
  std::string
  describe(Dimension dimension);
} // namespace polariton

#endif
