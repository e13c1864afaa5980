#include "simulation/transient_analysis.h"

#include <iostream>

#include "simulation/stop_request.h"

namespace polariton
{
  TransientAnalysis::TransientAnalysis(
    const Scenario                  &scenario,
    const std::optional<CoarseMesh> &given_mesh,
    RunContext                      &context)
    : scenario(scenario)
    , given_mesh(given_mesh)
    , context(context)
    , plan(scenario,
           given_mesh ? given_mesh->box : *scenario.layout.box,
           given_mesh ? outline_of(*given_mesh, scenario.layout) :
                        outline_sheets(scenario.layout),
           context.communicator,
           context.log)
    , strategy(RefinementStrategy::create(scenario, context.log))
    , writer(scenario, context)
  {}



  void
  TransientAnalysis::run()
  {
    std::set<std::string> earlier_results;
    if (context.options.resume)
      {
        const Checkpoint checkpoint(context.options.output,
                                    scenario.parameters,
                                    context.communicator);
        restore(checkpoint);
        earlier_results = checkpoint.files;
      }
    else
      {
        make_grid();
        setup_system();
      }

    describe();
    if (context.options.check)
      return;
    if (!context.options.resume)
      start_cycle();

    writer.open(earlier_results);
    do
      {
        integrate();
        output_results();
    } while (refine_grid());

    writer.write_summary(*transient, *strategy);
    if (scenario.prescribed.exact_electric && context.communicator.is_root())
      std::cout << convergence_table(strategy->cycles) << std::flush;
  }



  void
  TransientAnalysis::make_grid()
  {
    problem = std::make_unique<DiscreteProblem>(
      plan,
      make_setup(plan, given_mesh, context.communicator),
      context.communicator);
    strategy->prepare(*problem);
  }



  void
  TransientAnalysis::setup_system()
  {
    transient.reset();
    problem->rebuild();
    const Schedule schedule(plan,
                            problem->setup.scheme,
                            problem->get_operator().step_limits(),
                            strategy->step_factor());
    transient = std::make_unique<TransientRun>(*problem,
                                               schedule,
                                               pointers_to(scenario.monitors));
  }



  void
  TransientAnalysis::describe() const
  {
    Log &log = context.log;
    report_of(*transient).describe(log);
    if (context.options.check)
      return;
    if (!transient->schedule.has_accurate_traces)
      log.warn(
        "The time step suits the spectra only, which are free of its error. The traces in probes.csv and energy.csv, and any snapshots, are distorted in time. For true ones, set Output/Time traces = accurate and leave the step automatic.");
    if (scenario.incident_field() && !scenario.omegas.empty() &&
        scenario.layout.boundaries[0] == Boundary::pml)
      log.warn(
        "The sides are open, so R and T count only what crosses the top and the bottom of the box, and R + T + A need not be 1.");
  }



  void
  TransientAnalysis::start_cycle()
  {
    transient->start();
    strategy->start(*transient);
    writer.start();
  }



  void
  TransientAnalysis::integrate()
  {
    const TimeLoop &loop = transient->loop;
    context.log.start_progress(loop.fraction_done());
    writer.take_snapshots(*transient, strategy->indicator);

    while (!loop.is_finished())
      {
        try
          {
            strategy->advance(*transient,
                              writer.next_snapshot_time(*transient));
          }
        catch (const ExcRunFailed &)
          {
            // The traces up to here help to find the cause.
            writer.write_monitors(*transient);
            throw;
          }

        writer.take_snapshots(*transient, strategy->indicator);
        if (transient->is_between_samples())
          {
            strategy->adapt(*transient);
            attend_to_checkpoints();
          }
        context.log.progress(loop.fraction_done());
      }
    strategy->seconds_stepping += loop.seconds_stepping;
  }



  void
  TransientAnalysis::output_results()
  {
    const TimeLoop &loop  = transient->loop;
    const Space    &space = get_space();
    CycleResult    &cycle =
      strategy->cycles.emplace_back(CycleResult{space.n_global_cells,
                                                space.n_global_unknowns,
                                                loop.time_step(),
                                                context.watch.seconds()});
    if (scenario.prescribed.exact_electric)
      measure_errors(
        space, get_fields(), scenario.prescribed, loop.time(), cycle);
    strategy->assess(*transient);
    for (const std::string &warning : loop.warnings())
      context.log.warn(warning);

    writer.write_results(*transient, *strategy);
  }



  bool
  TransientAnalysis::refine_grid()
  {
    const RefinementStrategy::Verdict verdict = strategy->refine(*transient);
    if (verdict == RefinementStrategy::Verdict::finished)
      return false;
    if (verdict == RefinementStrategy::Verdict::interrupted)
      {
        save_checkpoint();
        stop();
      }

    setup_system();
    start_cycle();
    return true;
  }



  void
  TransientAnalysis::attend_to_checkpoints()
  {
    // A scenario with cycles is resumed from the start of one, so store that
    // once.
    const bool is_due =
      since_checkpoint.seconds() >= scenario.output.checkpoint_interval &&
      !(strategy->has_cycles() && stored_cycle == strategy->cycles.size());
    const double urgency =
      context.communicator.max(StopRequest::is_raised() ? 2. :
                               is_due                   ? 1. :
                                                          0.);
    if (urgency > 0.)
      save_checkpoint();
    if (urgency > 1.)
      stop();
  }



  void
  TransientAnalysis::save_checkpoint()
  {
    ByteWriter state;
    problem->setup.save(state);
    state << strategy->cycles << context.log.warnings;
    save_observables(strategy->last_spectra, state);
    writer.write_checkpoint(std::move(state),
                            *transient,
                            !strategy->has_cycles());

    since_checkpoint = Stopwatch();
    stored_cycle     = strategy->cycles.size();
  }



  void
  TransientAnalysis::restore(const Checkpoint &checkpoint)
  {
    ByteReader in(checkpoint.state);
    Setup      setup;
    setup.load(in);
    problem = std::make_unique<DiscreteProblem>(plan,
                                                std::move(setup),
                                                checkpoint,
                                                context.communicator);

    std::vector<std::string> warnings;
    in >> strategy->cycles >> warnings;
    for (const std::string &warning : warnings)
      context.log.warn(warning);
    strategy->last_spectra = load_observables(in);
    if (strategy->has_cycles())
      {
        setup_system();
        start_cycle();
        return;
      }

    Schedule schedule;
    schedule.load(in);
    schedule.end_time = scenario.numerics.end_time.value_or(schedule.end_time);
    schedule.ends_by_itself =
      !scenario.numerics.end_time && scenario.rings_down();

    problem->rebuild();
    transient = std::make_unique<TransientRun>(*problem,
                                               schedule,
                                               pointers_to(scenario.monitors));
    writer.load(in, *transient);
    transient->resume(checkpoint);
    strategy->start(*transient);
    context.log.say("Resumed",
                    "at " + scenario.units.pretty(transient->loop.time(),
                                                  Dimension::time));
  }



  void
  TransientAnalysis::stop()
  {
    StopRequest::clear();
    throw ExcRunFailed(
      "Stopped on request. To go on from " +
      (context.options.output / Checkpoint::file_name).string() +
      ", give the same command with --resume.");
  }



  const Space &
  TransientAnalysis::get_space() const
  {
    return problem->get_space();
  }



  const Fields &
  TransientAnalysis::get_fields() const
  {
    return transient->fields();
  }
} // namespace polariton
