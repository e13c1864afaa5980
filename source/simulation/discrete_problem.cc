#include "simulation/discrete_problem.h"

#include <polariton/adaptivity/remeshing.h>
#include <polariton/discretization/fine_cells.h>
#include <polariton/discretization/point_locator.h>
#include <polariton/mesh/grid.h>

#include "mesh/fitting.h"

namespace polariton
{
  namespace
  {
    std::unique_ptr<Grid>
    make_coarse_grid(const Plan         &plan,
                     const Setup        &setup,
                     const Communicator &communicator)
    {
      return std::make_unique<Grid>(setup.mesh,
                                    plan.scenario.layout.boundaries,
                                    setup.layer,
                                    communicator);
    }
  } // namespace



  DiscreteProblem::DiscreteProblem(const Plan         &plan,
                                   Setup               chosen_setup,
                                   const Communicator &communicator)
    : plan(plan)
    , setup(std::move(chosen_setup))
    , grid(make_coarse_grid(plan, setup, communicator))
  {
    refine_as_asked();
    space = std::make_unique<Space>(*grid, setup.degree, setup.media);
    if (!plan.scenario.layout.box)
      check_spots();
  }



  DiscreteProblem::DiscreteProblem(const Plan         &plan,
                                   Setup               stored_setup,
                                   const Checkpoint   &checkpoint,
                                   const Communicator &communicator)
    : plan(plan)
    , setup(std::move(stored_setup))
    , grid(make_coarse_grid(plan, setup, communicator))
  {
    refine_while(
      *grid,
      [&](const CellKey &key, Vec2, double) {
        return checkpoint.is_refined(key);
      },
      [](double) {});
    space = std::make_unique<Space>(*grid, setup.degree, setup.media);
  }



  DiscreteProblem::~DiscreteProblem() = default;



  void
  DiscreteProblem::refine_as_asked()
  {
    const Scenario &scenario     = plan.scenario;
    const Numerics &numerics     = scenario.numerics;
    const auto      refine_where = [&](const auto &criterion) {
      refine_while(*grid, criterion, [&](const double n_cells) {
        Costs{setup.scheme, setup.degree, n_cells}.check_size(
          grid->communicator, numerics.discretization.origin());
      });
    };

    if (!scenario.layout.box && numerics.fits_given_mesh)
      refine_where(
        [&](const CellKey &key, const Vec2 center, const double size) {
          return is_too_coarse(setup.mesh, plan.sizing(), key, center, size);
        });
    if (numerics.refinement_region)
      refine_where([&](const CellKey &key, const Vec2 center, double) {
        return key.level < numerics.local_refinements &&
               numerics.refinement_region->contains(center);
      });
    grid->triangulation.refine_global(numerics.global_refinements);
    if (scenario.adaptivity.mode != AdaptivitySettings::Mode::none)
      refine_where([&](const CellKey &key, Vec2, double) {
        return key.level < scenario.adaptivity.lowest_level;
      });
  }



  void
  DiscreteProblem::check_spots() const
  {
    const PointLocator locator(*space);
    const auto         check = [&](const auto &owners) {
      for (const auto &owner : owners)
        for (const Spot &spot : owner->spots())
          if (!space->communicator.any(!locator.find(spot.position).empty()))
            throw ExcInput(spot.origin, "the point is outside the mesh.");
    };
    check(plan.scenario.sources);
    check(plan.scenario.monitors);
  }



  std::vector<unsigned int>
  DiscreteProblem::wanted_levels(const std::vector<double> &squares,
                                 const double               threshold)
  {
    return polariton::wanted_levels(
      *grid, *space, squares, plan.scenario.adaptivity, threshold);
  }



  double
  DiscreteProblem::cells_after(const std::vector<unsigned int> &levels) const
  {
    double n_cells = 0.;
    for (unsigned int c = 0; c < levels.size(); ++c)
      n_cells += levels[c] > space->cells[c].key.level ? 4. : 1.;
    return space->communicator.sum(n_cells);
  }



  bool
  DiscreteProblem::change_mesh(const std::vector<unsigned int> &levels,
                               const std::vector<Fields *>     &data)
  {
    std::unique_ptr<Space> changed =
      polariton::change_mesh(*grid, *space, levels, data);
    if (!changed)
      return false;
    spatial_operator.reset();
    space = std::move(changed);
    return true;
  }



  void
  DiscreteProblem::refine_globally()
  {
    spatial_operator.reset();
    grid->triangulation.refine_global(1);
    space = std::make_unique<Space>(*grid, setup.degree, setup.media);
  }



  void
  DiscreteProblem::partition(const std::vector<Fields *> &data)
  {
    if (space->communicator.size() == 1 || setup.scheme.is_implicit ||
        !setup.scheme.is_lumped)
      return;
    const FineCells fine =
      plan.scenario.numerics.kernel_options.allows_local_steps ?
        FineCells(*space) :
        FineCells();
    if (std::unique_ptr<Space> balanced =
          balance_work(*grid, *space, lumped_work(*space, fine), data))
      space = std::move(balanced);
  }



  void
  DiscreteProblem::rebuild(const std::vector<Fields *> &data)
  {
    const Scenario &scenario = plan.scenario;
    spatial_operator.reset();
    partition(data);

    terms.clear();
    for (const auto &source : scenario.sources)
      terms.push_back({source->loads(*space), {}});
    spatial_operator.emplace(setup.scheme,
                             *space,
                             Excitation::cells_of(*space,
                                                  terms,
                                                  scenario.prescribed),
                             scenario.numerics.kernel_options);
  }



  const Space &
  DiscreteProblem::get_space() const
  {
    return *space;
  }



  const SpatialOperator &
  DiscreteProblem::get_operator() const
  {
    return spatial_operator.value();
  }



  Excitation
  DiscreteProblem::excitation(const std::vector<Signal> &signals) const
  {
    std::vector<Excitation::Term> driven = terms;
    for (unsigned int s = 0; s < driven.size(); ++s)
      driven[s].signal = signals.at(s);
    return {*space, std::move(driven), plan.scenario.prescribed};
  }
} // namespace polariton
