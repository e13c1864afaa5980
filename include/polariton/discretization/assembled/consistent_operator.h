#ifndef polariton_discretization_assembled_consistent_operator_h
#define polariton_discretization_assembled_consistent_operator_h

#include <polariton/discretization/leapfrog_operator.h>

namespace polariton
{
  /**
   * The leapfrog step with the consistent mass matrix: the paper's scheme to
   * the letter, on the AssembledMatrices and with a direct solver.
   */
  std::unique_ptr<LeapfrogOperator>
  make_consistent_operator(const Space &space);
} // namespace polariton

#endif
