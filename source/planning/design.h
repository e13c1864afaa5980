#ifndef polariton_planning_design_h
#define polariton_planning_design_h

#include <polariton/planning/discretization.h>

namespace polariton
{
  /**
   * The choices for a scenario's first run. What has been joined or kept apart
   * in its drawing, or lies outside the box, goes to @p log.
   */
  APrioriChoices
  make_choices(const Scenario                  &scenario,
               AnalysisKind                     analysis,
               const std::optional<CoarseMesh> &given_mesh,
               bool                             is_resumed,
               const Communicator              &communicator,
               Log                             &log);

  /**
   * Refine those @p n_refinements times, and mesh for them. The scheme is
   * chosen by what the mesh really costs, since a given mesh, a narrow gap or a
   * cusp can force far thinner cells than the sizes ask for. @p discretize
   * stands for make_discretization().
   */
  std::pair<APrioriChoices, Discretization>
  design_run(
    const APrioriChoices                                        &first_choices,
    unsigned int                                                 n_refinements,
    const std::optional<CoarseMesh>                             &given_mesh,
    const std::function<Discretization(const APrioriChoices &)> &discretize,
    const Communicator                                          &communicator,
    Log                                                         &log);
} // namespace polariton

#endif
