// The part of Simulation that changes the mesh by the solution.

#include <polariton/adaptivity/look_ahead.h>
#include <polariton/adaptivity/remeshing.h>
#include <polariton/adaptivity/stray_charge.h>
#include <polariton/simulation/simulation.h>

#include <algorithm>
#include <cstdio>
#include <utility>

namespace polariton
{
  using Mode = AdaptivitySettings::Mode;

  namespace
  {
    /** The indicator is gathered about so often in a run that converges. */
    constexpr double estimates_per_run = 40.;

    double
    largest_value(const Signal &signal, const double begin, const double end)
    {
      constexpr unsigned int n_samples = 997;
      double                 largest   = 0.;
      for (unsigned int i = 0; i <= n_samples; ++i)
        largest =
          std::max(largest,
                   std::abs(signal(begin + (end - begin) * i / n_samples)));
      return largest;
    }
  } // namespace



  bool
  Simulation::needs_indicator(const TimeLoop &run,
                              const double    pause_time) const
  {
    const std::uint64_t next_sample = run.position.n_samples + 1;
    switch (scenario.adaptivity.mode)
      {
        case Mode::follow_waves:
          return next_sample % schedule.samples_per_mesh == 0 ||
                 pause_time < (next_sample + 1.) * schedule.sample_interval();
        case Mode::converge:
          // An odd stride does not keep meeting the same phase of a wave.
          return next_sample % (2 * std::lround(0.5 * schedule.end_time /
                                                schedule.sample_interval() /
                                                estimates_per_run) +
                                1) ==
                 0;
        default:
          return false;
      }
  }



  std::vector<double>
  Simulation::estimate(const TimeLoop &run,
                       const System   &of_system,
                       const Fields   &previous) const
  {
    return scenario.adaptivity.indicator->squares({*space,
                                                   of_system.excitation,
                                                   plan.outline.singular_points,
                                                   previous,
                                                   of_system.stepper->fields(),
                                                   run.time(),
                                                   run.time_step()});
  }



  std::vector<unsigned int>
  Simulation::levels_ahead(const std::vector<double> &squares,
                           const double               energy,
                           const double               time) const
  {
    const AdaptivitySettings &settings = scenario.adaptivity;
    const double              n_first_cells =
      setup.mesh.cells.size() * std::pow(4., settings.lowest_level);
    std::vector<unsigned int> levels =
      wanted_levels(*grid,
                    *space,
                    squares,
                    settings,
                    settings.tolerance * settings.tolerance * energy /
                      n_first_cells);

    // A source that is about to act has no error yet to show for it.
    const double      interval = plan.mesh_interval();
    std::vector<Vec2> active_sources;
    for (unsigned int s = 0; s < scenario.sources.size(); ++s)
      {
        const bool is_active =
          signals.empty() ||
          largest_value(signals[s], time, time + 2. * interval) >
            1e-6 * largest_value(signals[s], 0., schedule.end_time);
        for (const Spot &spot : scenario.sources[s]->spots())
          if (is_active)
            active_sources.push_back(spot.position);
      }

    look_ahead(*space,
               scenario.layout.boundaries,
               plan.wave_speed() * interval,
               active_sources,
               settings.lowest_level,
               settings.highest_level,
               levels);
    return levels;
  }



  void
  Simulation::refine_for_initial_fields()
  {
    const AdaptivitySettings &settings = scenario.adaptivity;
    for (unsigned int level = settings.lowest_level;
         level < settings.highest_level;
         ++level)
      {
        std::vector<double> squares(space->cells.size());
        double              energy = 0.;
        if (scenario.prescribed.excites())
          {
            // One short explicit step shows how well the mesh holds the initial
            // fields.
            const System trial(*space,
                               scenario,
                               Scheme(),
                               std::vector<Excitation::Term>(),
                               scenario.prescribed);
            const double step    = 0.1 * trial.stepper->step_limits().uniform;
            const Fields initial = scenario.prescribed.initial_fields(*space);
            trial.stepper->start(initial, 0., step);
            trial.stepper->advance(1);
            energy  = communicator.sum(trial.stepper->energy().stored);
            squares = settings.indicator->squares({*space,
                                                   trial.excitation,
                                                   plan.outline.singular_points,
                                                   initial,
                                                   trial.stepper->fields(),
                                                   step,
                                                   step});
          }

        std::vector<unsigned int> levels = levels_ahead(squares, energy, 0.);
        for (unsigned int c = 0; c < levels.size(); ++c)
          levels[c] = std::max(levels[c], space->cells[c].key.level);
        check_growth(levels);
        if (std::unique_ptr<Space> refined =
              change_mesh(*grid, *space, levels, {}))
          space = std::move(refined);
      }
  }



  double
  Simulation::cells_after(const std::vector<unsigned int> &levels) const
  {
    double n_cells = 0.;
    for (unsigned int c = 0; c < levels.size(); ++c)
      n_cells += levels[c] > space->cells[c].key.level ? 4. : 1.;
    return communicator.sum(n_cells);
  }



  void
  Simulation::check_growth(const std::vector<unsigned int> &levels) const
  {
    const double n_new_cells =
      cells_after(levels) - (system ? space->n_global_cells : 0.);
    Costs{setup.scheme, setup.degree, n_new_cells}.check_size(
      communicator, scenario.adaptivity.section.origin("Highest level"));
  }



  void
  Simulation::follow_waves()
  {
    const std::vector<unsigned int> levels =
      levels_ahead(indicator, loop->position.peak_energy, loop->time());
    try
      {
        check_growth(levels);
      }
    catch (const ExcInput &fault)
      {
        throw ExcRunFailed(fault.what());
      }

    Fields                fields = get_fields();
    std::vector<Fields *> data   = mesh_data();
    data.push_back(&fields);
    std::unique_ptr<Space> new_space = change_mesh(*grid, *space, levels, data);
    if (!new_space)
      return;

    ++loop->position.n_mesh_changes;
    system.reset();
    space = std::move(new_space);
    partition_grid(data);
    indicator.assign(space->cells.size(), 0.);

    // Prescribed fields may bring charge of their own.
    if (!scenario.prescribed.initial_electric &&
        !scenario.prescribed.ampere_source)
      remove_stray_charge(*space, fields);

    system.emplace(*space, scenario, setup.scheme, signals);
    for (Monitor *monitor : monitors())
      monitor->attach(*space);
    loop->use(*system->stepper,
              *space,
              std::move(fields),
              schedule.steps_for(plan, system->stepper->step_limits()));
  }



  void
  Simulation::estimate_spectral_error()
  {
    // Refinement removes at least half of the error at a tip, and more
    // elsewhere, so what is left is no more than the change. The factor allows
    // for the cells that were not marked.
    earlier_spectra = std::exchange(last_spectra, loop->observables());
    if (!earlier_spectra.empty())
      cycles.back().estimated_error =
        2.5 * difference(last_spectra, earlier_spectra) +
        loop->truncation_error() + plan.fit_error +
        10. * plan.layer_settings().reflection;

    const CycleResult &cycle = cycles.back();
    if (cycles.size() == 1)
      log.say("Cycle", "  unknowns   estimated error   time");
    char row[80];
    std::snprintf(row,
                  sizeof(row),
                  "%10.0f   %15s   ",
                  1. * cycle.n_unknowns,
                  cycle.estimated_error < 0. ?
                    "-" :
                    brief(cycle.estimated_error, 2).c_str());
    log.say(std::to_string(cycles.size() - 1),
            row + brief_duration(cycle.seconds));
  }



  std::vector<double>
  Simulation::run_adjoint()
  {
    // By reciprocity, the adjoint of a probe is a line source in its place, and
    // that of R or T is a plane wave from that side. Each is scaled so that its
    // product with the residual is the error that the tolerance speaks of.
    std::vector<Vec2>   positions;
    std::vector<double> amplitudes;
    for (const Observable &observable : last_spectra)
      for (const Vec2 position : observable.support)
        {
          positions.push_back(position);
          amplitudes.push_back(observable.adjoint_amplitude *
                               (positions.size() % 2 == 0 ? 1. : -1.));
        }

    std::vector<Excitation::Term> terms = {
      {line_current_loads(*space, positions, amplitudes), signals[0]}};
    if (const std::optional<double> incident = scenario.incident_field())
      for (const unsigned int side : {2, 3})
        terms.push_back(
          {plane_wave_loads(
             *space, 1. / (*incident * plan.box.extent().x), 1., side),
           signals[0]});

    Schedule adjoint_schedule       = schedule;
    adjoint_schedule.ends_by_itself = false;
    adjoint_schedule.end_time = std::min(loop->time(), 0.7 * schedule.end_time);

    const System adjoint(
      *space, scenario, setup.scheme, std::move(terms), PrescribedFields());
    TimeLoop run(plan, setup.scheme, adjoint_schedule, {});
    run.use(*adjoint.stepper,
            *space,
            Fields(*space),
            schedule.steps_per_sample);

    constexpr double    never = std::numeric_limits<double>::infinity();
    std::vector<double> sum(space->cells.size());
    for (Fields previous;
         !run.is_finished() && !communicator.any(is_stop_requested());)
      {
        const bool estimates = needs_indicator(run, never);
        run.advance(never, estimates ? &previous : nullptr);
        if (estimates)
          {
            const std::vector<double> squares =
              estimate(run, adjoint, previous);
            std::transform(sum.begin(),
                           sum.end(),
                           squares.begin(),
                           sum.begin(),
                           std::plus<>());
          }
      }
    seconds_stepping += run.seconds_stepping;
    return sum;
  }



  bool
  Simulation::refine_toward_spectra()
  {
    const AdaptivitySettings &settings = scenario.adaptivity;
    const double              error    = cycles.back().estimated_error;
    if (error >= 0. && error <= settings.tolerance)
      return false;

    const auto stop_short = [&](const std::string &cause) {
      log.warn("The spectra have not reached the tolerance of " +
               brief(settings.tolerance) + ": " + cause +
               ". The results are those of the finest mesh" +
               (error < 0. ?
                  "." :
                  ", with an estimated error of " + brief(error, 2) + "."));
      write_summary();
      return false;
    };
    if (cycles.size() >= settings.max_cycles)
      return stop_short("the cycle limit is reached");
    if (error >= 0. && loop->truncation_error() > settings.tolerance)
      return stop_short("the run ends too early, and no mesh can mend that");
    if (error >= 0. && plan.fit_error + 10. * plan.layer_settings().reflection >
                         settings.tolerance)
      return stop_short(
        "the error of the conductivity's fit or of the absorbing layer is larger");

    std::vector<double> weighted = indicator;
    if (settings.weights_by_adjoint)
      {
        const std::vector<double> weights = run_adjoint();
        for (unsigned int c = 0; c < weighted.size(); ++c)
          weighted[c] = std::sqrt(weighted[c] * weights[c]);
      }
    if (communicator.any(is_stop_requested()))
      {
        // The checkpoint is that of this cycle's start.
        cycles.pop_back();
        last_spectra = earlier_spectra;
        save_checkpoint();
        stop();
      }

    const std::vector<unsigned int> levels =
      wanted_levels(*grid, *space, weighted, settings, 0.);
    const Costs costs{setup.scheme, setup.degree, cells_after(levels)};
    if (costs.n_unknowns() > settings.max_unknowns)
      return stop_short("the next mesh would exceed the unknown limit");
    if (costs.bytes() > available_memory(communicator))
      return stop_short("the next mesh would not fit in memory");

    std::unique_ptr<Space> refined = change_mesh(*grid, *space, levels, {});
    if (!refined)
      return stop_short("the highest level is reached");
    system.reset();
    space = std::move(refined);
    return true;
  }
} // namespace polariton
