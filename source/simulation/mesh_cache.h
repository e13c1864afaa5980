#ifndef polariton_simulation_mesh_cache_h
#define polariton_simulation_mesh_cache_h

#include <polariton/planning/discretization.h>

#include "simulation/analysis.h"
#include "simulation/discrete_problem.h"

namespace polariton
{
  /**
   * make_discretization(), by way of RunOptions::mesh_cache: a check stores
   * its result there, and a run of the same input takes it. Collective.
   */
  Discretization
  cached_discretization(const APrioriChoices            &choices,
                        const std::optional<CoarseMesh> &given_mesh,
                        const RunContext                &context);

  /** The problem that design_run() gives with that. */
  std::unique_ptr<DiscreteProblem>
  make_problem(const APrioriChoices            &first_choices,
               unsigned int                     n_refinements,
               const std::optional<CoarseMesh> &given_mesh,
               RunContext                      &context);
} // namespace polariton

#endif
