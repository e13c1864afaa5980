#ifndef polariton_simulation_refinement_convergence_control_h
#define polariton_simulation_refinement_convergence_control_h

#include <polariton/simulation/convergence_study.h>

#include "simulation/discrete_problem.h"

namespace polariton
{
  /**
   * The limits of `Mode = converge`. If one stops it short of the tolerance, it
   * warns.
   */
  struct ConvergenceControl
  {
    /**
     * Whether another cycle is called for. No mesh can lower the @p
     * error_of_model.
     */
    bool
    goes_on(double error_of_model) const;

    /** The levels for that cycle by an @p indicator, if it is possible. */
    std::optional<std::vector<unsigned int>>
    next_levels(const std::vector<double> &indicator) const;

    void
    stop_short(const std::string &cause) const;

    DiscreteProblem &problem;
    /** The last has just ended. */
    const std::vector<CycleResult> &cycles;
    Log                            &log;
  };

  /** Print the last of @p cycles as a row of a table. */
  void
  announce_cycle(const std::vector<CycleResult> &cycles, Log &log);
} // namespace polariton

#endif
