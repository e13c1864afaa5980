#include <polariton/adaptivity/remeshing.h>
#include <polariton/discretization/fine_cells.h>
#include <polariton/discretization/point_locator.h>
#include <polariton/mesh/grid.h>
#include <polariton/mesh/grid_import.h>
#include <polariton/simulation/simulation.h>

#include <iostream>

namespace polariton
{
  using Mode = AdaptivitySettings::Mode;

  namespace
  {
    std::optional<CoarseMesh>
    find_given_mesh(const Layout                   &layout,
                    const dealii::Triangulation<2> *triangulation,
                    const Communicator             &communicator)
    {
      if (triangulation != nullptr)
        return import_triangulation(*triangulation, layout);
      if (layout.mesh_file)
        return load_mesh_file(layout, communicator);
      return std::nullopt;
    }

    /** A point in the box may still be in a hole of a given mesh. */
    void
    check_spots(const Scenario &scenario, const Space &space)
    {
      const PointLocator locator(space);
      const auto         check = [&](const auto &owners) {
        for (const auto &owner : owners)
          for (const Spot &spot : owner->spots())
            if (!space.communicator.any(!locator.find(spot.position).empty()))
              throw ExcInput(spot.origin, "the point is outside the mesh.");
      };
      check(scenario.sources);
      check(scenario.monitors);
    }
  } // namespace



  Simulation::Simulation(const ParameterFile            &parameters,
                         RunOptions                      run_options,
                         const Communicator             &communicator,
                         const dealii::Triangulation<2> *triangulation)
    : options(std::move(run_options))
    , communicator(communicator)
    , log(communicator, options.quiet && !options.check)
    , scenario(parameters, triangulation != nullptr)
    , given_mesh(find_given_mesh(scenario.layout, triangulation, communicator))
    , plan(scenario,
           given_mesh ? given_mesh->box : *scenario.layout.box,
           given_mesh ? outline_of(*given_mesh, scenario.layout) :
                        outline_sheets(scenario.layout),
           communicator,
           log)
    , snapshots("fields", scenario.units)
  {}



  Simulation::~Simulation() = default;



  void
  Simulation::run()
  {
    std::set<std::string> earlier_results;
    if (options.resume)
      {
        const Checkpoint checkpoint(options.output,
                                    scenario.parameters,
                                    communicator);
        ByteReader       in(checkpoint.state);
        restore_grid(checkpoint, in);
        restore_run(checkpoint, in);
        earlier_results = checkpoint.files;
      }
    else
      {
        make_grid();
        setup_system();
      }

    report().describe(log);
    if (options.check)
      return;
    if (!schedule.has_accurate_traces)
      log.warn(
        "The time step suits the spectra only, which are free of its error. The traces in probes.csv and energy.csv, and any snapshots, are distorted in time. For true ones, set Output/Time traces = accurate and leave the step automatic.");
    if (scenario.incident_field() && !scenario.omegas.empty() &&
        scenario.layout.boundaries[0] == Boundary::pml)
      log.warn(
        "The sides are open, so R and T count only what crosses the top and the bottom of the box, and R + T + A need not be 1.");

    folder.emplace(options.output, communicator, earlier_results);
    do
      {
        if (!loop)
          start_cycle();
        integrate();
        output_results();
    } while (refine_grid());

    if (scenario.prescribed.exact_electric && communicator.is_root())
      std::cout << convergence_table(cycles) << std::flush;
    log.say("Done",
            "in " + brief_duration(watch.seconds()) + "; the results are in " +
              options.output.string());
  }



  void
  Simulation::make_grid()
  {
    const Numerics &numerics = scenario.numerics;
    setup                    = make_setup(plan, given_mesh, communicator);
    grid                     = std::make_unique<Grid>(setup.mesh,
                                  scenario.layout.boundaries,
                                  setup.layer,
                                  communicator);

    const auto refine_where = [&](const auto &is_too_coarse) {
      refine_while(*grid, is_too_coarse, [&](const double n_cells) {
        Costs{setup.scheme, setup.degree, n_cells}.check_size(
          communicator, numerics.discretization.origin());
      });
    };

    if (given_mesh && numerics.fits_given_mesh)
      refine_where([&](const CellKey &, const Vec2 center, const double size) {
        return plan.box.contains(center) && size > 1.7 * plan.sizing()(center);
      });
    if (numerics.refinement_region)
      refine_where([&](const CellKey &key, const Vec2 center, double) {
        return key.level < numerics.local_refinements &&
               numerics.refinement_region->contains(center);
      });
    grid->triangulation.refine_global(numerics.global_refinements);
    if (scenario.adaptivity.mode != Mode::none)
      refine_where([&](const CellKey &key, Vec2, double) {
        return key.level < scenario.adaptivity.lowest_level;
      });

    space = std::make_unique<Space>(*grid, setup.degree, setup.media);
    if (given_mesh)
      check_spots(scenario, *space);
    if (scenario.adaptivity.mode == Mode::follow_waves)
      refine_for_initial_fields();
  }



  void
  Simulation::partition_grid(const std::vector<Fields *> &data)
  {
    if (communicator.size() == 1 || setup.scheme.is_implicit ||
        !setup.scheme.is_lumped)
      return;
    const FineCells fine = scenario.numerics.kernel_options.allows_local_steps ?
                             FineCells(*space) :
                             FineCells();
    if (std::unique_ptr<Space> balanced =
          balance_work(*grid, *space, lumped_work(*space, fine), data))
      space = std::move(balanced);
  }



  void
  Simulation::setup_system()
  {
    system.reset();
    partition_grid();
    system.emplace(*space, scenario, setup.scheme, signals);
    const double step_factor =
      scenario.study.n_cycles > 1 ?
        std::pow(scenario.study.step_factor, cycles.size()) :
        1.;
    schedule =
      Schedule(plan, setup.scheme, system->stepper->step_limits(), step_factor);
    signals = schedule.signals(scenario);
  }



  void
  Simulation::start_cycle()
  {
    for (Monitor *monitor : monitors())
      {
        monitor->start(*space);
        monitor->attach(*space);
      }
    snapshots = VtuSeries("fields", scenario.units);
    indicator.assign(
      scenario.adaptivity.mode == Mode::none ? 0 : space->cells.size(), 0.);

    loop.emplace(plan, setup.scheme, schedule, monitors());
    loop->use(*system->stepper,
              *space,
              scenario.prescribed.initial_fields(*space),
              schedule.steps_per_sample);
  }



  void
  Simulation::integrate()
  {
    const Mode mode = scenario.adaptivity.mode;
    log.start_progress(loop->fraction_done());
    take_snapshots();

    Fields previous;
    while (!loop->is_finished())
      {
        const double pause_time =
          snapshots.size() < schedule.snapshot_times.size() ?
            schedule.snapshot_times[snapshots.size()] :
            std::numeric_limits<double>::infinity();
        const bool estimates = needs_indicator(*loop, pause_time);
        try
          {
            loop->advance(pause_time, estimates ? &previous : nullptr);
          }
        catch (const ExcRunFailed &)
          {
            // The traces up to here help to find the cause.
            write_monitors();
            throw;
          }

        if (estimates)
          {
            const std::vector<double> squares =
              estimate(*loop, *system, previous);
            for (unsigned int c = 0; c < squares.size(); ++c)
              indicator[c] =
                squares[c] + (mode == Mode::converge ? indicator[c] : 0.);
          }
        take_snapshots();
        if (loop->is_on_sample() && !loop->is_finished())
          {
            if (mode == Mode::follow_waves &&
                loop->position.n_samples % schedule.samples_per_mesh == 0)
              follow_waves();
            attend_to_checkpoints();
          }
        log.progress(loop->fraction_done());
      }
    seconds_stepping += loop->seconds_stepping;
  }



  void
  Simulation::take_snapshots()
  {
    const std::vector<double> &times = schedule.snapshot_times;
    while (snapshots.size() < times.size() &&
           times[snapshots.size()] <= loop->time() + 0.5001 * loop->time_step())
      {
        std::vector<double> errors = indicator;
        for (double &error : errors)
          error =
            std::sqrt(error * scenario.units.si(Dimension::energy_per_depth));
        snapshots.add(loop->time() * scenario.units.si(Dimension::time),
                      *space,
                      {{"", &get_fields()}},
                      errors,
                      *folder);
      }
  }



  void
  Simulation::write_monitors()
  {
    for (const Monitor *monitor : monitors())
      monitor->write(*folder);
  }



  void
  Simulation::output_results()
  {
    cycles.push_back({space->n_global_cells,
                      space->n_global_unknowns,
                      loop->time_step(),
                      watch.seconds()});
    if (scenario.prescribed.exact_electric)
      measure_errors(
        *space, get_fields(), scenario.prescribed, loop->time(), cycles.back());
    if (scenario.adaptivity.mode == Mode::converge)
      estimate_spectral_error();
    for (const std::string &warning : loop->warnings())
      log.warn(warning);

    write_monitors();
    if (has_cycles())
      folder->write("convergence.csv", report().cycle_table(cycles));
    report().resolve_parameters(loop->time());
    folder->write("parameters.prm", scenario.parameters.resolved());
    write_summary();
  }



  void
  Simulation::write_summary()
  {
    folder->write("summary.json",
                  report().summary(*loop,
                                   cycles,
                                   log.warnings,
                                   watch.seconds(),
                                   seconds_stepping));
  }



  bool
  Simulation::refine_grid()
  {
    if (scenario.adaptivity.mode == Mode::converge)
      {
        if (!refine_toward_spectra())
          return false;
      }
    else if (cycles.size() >= scenario.study.n_cycles)
      return false;
    else if (scenario.study.refines_mesh)
      {
        system.reset();
        grid->triangulation.refine_global(1);
        space = std::make_unique<Space>(*grid, setup.degree, setup.media);
      }

    loop.reset();
    setup_system();
    return true;
  }



  const Space &
  Simulation::get_space() const
  {
    return *space;
  }



  const Fields &
  Simulation::get_fields() const
  {
    return system->stepper->fields();
  }



  std::vector<Monitor *>
  Simulation::monitors() const
  {
    std::vector<Monitor *> pointers;
    for (const auto &monitor : scenario.monitors)
      pointers.push_back(monitor.get());
    return pointers;
  }



  bool
  Simulation::has_cycles() const
  {
    return scenario.adaptivity.mode == Mode::converge ||
           scenario.study.n_cycles > 1;
  }



  Report
  Simulation::report() const
  {
    return {plan,
            setup,
            *space,
            schedule,
            system->stepper->count_local_steps(loop ? loop->time_step() :
                                                      schedule.time_step)};
  }
} // namespace polariton
