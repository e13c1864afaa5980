#ifndef polariton_planning_pml_mode_tails_h
#define polariton_planning_pml_mode_tails_h

#include "planning/pml/entering_waves.h"

namespace polariton
{
  /**
   * Add the evanescent tails of a waveguide's modes to the @p demands on the
   * PML at a @p side. What complex rows reflect of a tail would pass for loss.
   */
  void
  add_mode_tails(const APrioriChoices &choices,
                 const Arrivals       &arrivals,
                 unsigned int          side,
                 const Band           &band,
                 SideDemands          &demands);
} // namespace polariton

#endif
