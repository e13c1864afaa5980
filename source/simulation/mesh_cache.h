#ifndef polariton_simulation_mesh_cache_h
#define polariton_simulation_mesh_cache_h

#include <polariton/planning/discretization.h>

#include "simulation/analysis.h"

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
} // namespace polariton

#endif
