// The part of Simulation that stores and resumes a run.

#include <polariton/adaptivity/remeshing.h>
#include <polariton/mesh/grid.h>
#include <polariton/simulation/simulation.h>

#include <csignal>

namespace polariton
{
  namespace
  {
    volatile std::sig_atomic_t stop_flag = 0;
  }



  void
  Simulation::request_stop()
  {
    stop_flag = 1;
  }



  bool
  Simulation::is_stop_requested()
  {
    return stop_flag != 0;
  }



  void
  Simulation::stop()
  {
    stop_flag = 0;
    throw ExcRunFailed("Stopped on request. To go on from " +
                       (options.output / Checkpoint::file_name).string() +
                       ", give the same command with --resume.");
  }



  void
  Simulation::attend_to_checkpoints()
  {
    // A scenario with cycles is resumed from the start of one, so store that
    // once.
    const bool is_due =
      since_checkpoint.seconds() >= scenario.output.checkpoint_interval &&
      !(has_cycles() && stored_cycle == cycles.size());
    const double urgency = communicator.max(is_stop_requested() ? 2. :
                                            is_due              ? 1. :
                                                                  0.);
    if (urgency > 0.)
      save_checkpoint();
    if (urgency > 1.)
      stop();
  }



  std::vector<Fields *>
  Simulation::mesh_data() const
  {
    std::vector<Fields *> data;
    for (Monitor *monitor : monitors())
      for (Fields *fields : monitor->mesh_data())
        data.push_back(fields);
    return data;
  }



  void
  Simulation::save_checkpoint()
  {
    ByteWriter out;
    setup.save(out);
    out << cycles << log.warnings;
    save_observables(last_spectra, out);

    std::vector<const Fields *> data;
    if (!has_cycles())
      {
        schedule.save(out);
        loop->save(out);
        snapshots.save(out);
        for (const Monitor *monitor : monitors())
          monitor->save(out);

        const std::vector<Fields *> of_monitors = mesh_data();
        data.assign(of_monitors.begin(), of_monitors.end());
        data.push_back(&get_fields());
      }
    Checkpoint::write(*folder, scenario.parameters, out.bytes, *space, data);
    since_checkpoint = Stopwatch();
    stored_cycle     = cycles.size();
  }



  void
  Simulation::restore_grid(const Checkpoint &checkpoint, ByteReader &in)
  {
    setup.load(in);
    grid = std::make_unique<Grid>(setup.mesh,
                                  scenario.layout.boundaries,
                                  setup.layer,
                                  communicator);
    refine_while(
      *grid,
      [&](const CellKey &key, Vec2, double) {
        return checkpoint.is_refined(key);
      },
      [](double) {});
    space = std::make_unique<Space>(*grid, setup.degree, setup.media);
  }



  void
  Simulation::restore_run(const Checkpoint &checkpoint, ByteReader &in)
  {
    std::vector<std::string> warnings;
    in >> cycles >> warnings;
    for (const std::string &warning : warnings)
      log.warn(warning);
    last_spectra = load_observables(in);
    if (has_cycles())
      return setup_system();

    schedule.load(in);
    if (const std::optional<double> end_time = scenario.numerics.end_time)
      {
        schedule.end_time       = *end_time;
        schedule.ends_by_itself = false;
      }
    else
      schedule.ends_by_itself = scenario.rings_down();
    signals = schedule.signals(scenario);
    partition_grid();
    system.emplace(*space, scenario, setup.scheme, signals);

    loop.emplace(plan, setup.scheme, schedule, monitors());
    loop->load(in);
    snapshots.load(in);
    for (Monitor *monitor : monitors())
      {
        monitor->start(*space);
        monitor->load(in);
        monitor->attach(*space);
      }
    indicator.assign(scenario.adaptivity.mode ==
                         AdaptivitySettings::Mode::none ?
                       0 :
                       space->cells.size(),
                     0.);

    Fields                fields(*space);
    std::vector<Fields *> data = mesh_data();
    data.push_back(&fields);
    checkpoint.read_cells(*space, data);
    loop->use(*system->stepper,
              *space,
              std::move(fields),
              loop->position.steps_per_sample);
    log.say("Resumed",
            "at " + scenario.units.pretty(loop->time(), Dimension::time));
  }
} // namespace polariton
