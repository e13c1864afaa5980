#ifndef polariton_time_stepping_stable_step_h
#define polariton_time_stepping_stable_step_h

#include <polariton/discretization/leapfrog_operator.h>
#include <polariton/discretization/lumped/fine_cells.h>
#include <polariton/time_stepping/time_stepper.h>

namespace polariton
{
  /**
   * The step dt at which leapfrog turns unstable: dt<sup>2</sup> lambda = 4,
   * with lambda the largest eigenvalue of M<sup>-1</sup> (C<sup>T</sup>
   * M<sub>H</sub><sup>-1</sup> C + w S), plus the square of the sheets' highest
   * resonance. H in the cells that are @p left_out does not count.
   *
   * Lanczos' method approaches lambda from below, so the true limit may be
   * about a per cent smaller. The result does not depend on the partition.
   */
  double
  estimate_stable_step(const Space      &space,
                       LeapfrogOperator &field_operator,
                       const FineCells  &left_out);

  /** That step for all cells, and for those that take no local steps. */
  StepLimits
  estimate_step_limits(const Space &space, LeapfrogOperator &field_operator);
} // namespace polariton

#endif
