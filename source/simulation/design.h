#ifndef polariton_simulation_design_h
#define polariton_simulation_design_h

#include <polariton/simulation/setup.h>

namespace polariton
{
  /**
   * The plan for a scenario's first run. What has been joined or kept apart in
   * its drawing goes to @p log.
   */
  Plan
  make_plan(const Scenario                  &scenario,
            const std::optional<CoarseMesh> &given_mesh,
            bool                             is_resumed,
            const Communicator              &communicator,
            Log                             &log);

  /**
   * Refine that plan @p n_refinements times, and mesh for it. The scheme is
   * chosen by what the mesh really costs, since a given mesh, a narrow gap or a
   * cusp can force far thinner cells than the sizes ask for.
   */
  std::pair<Plan, Setup>
  design_run(const Plan                      &first_plan,
             unsigned int                     n_refinements,
             const std::optional<CoarseMesh> &given_mesh,
             const Communicator              &communicator,
             Log                             &log);
} // namespace polariton

#endif
