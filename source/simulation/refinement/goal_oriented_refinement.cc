#include "simulation/refinement/goal_oriented_refinement.h"

#include <polariton/simulation/transient/time_integrator.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "simulation/stop_request.h"

namespace polariton
{
  namespace
  {
    /** The indicator is gathered about so often in a run. */
    constexpr double estimates_per_run = 40.;

    /**
     * The error over the last change of the spectra. Refinement removes at
     * least half of the error at a tip, and more elsewhere, so what is left is
     * no more than the change. The rest allows for the cells that were not
     * marked.
     */
    constexpr double error_per_change = 2.5;

    /** The adjoint takes this share of the run's expected length at most. */
    constexpr double adjoint_share = 0.7;

    bool
    is_estimate_due(const TimeLoop &loop, const Schedule &schedule)
    {
      // An odd stride does not keep meeting the same phase of a wave.
      const long stride =
        2 * std::lround(0.5 * schedule.end_time / schedule.sample_interval() /
                        estimates_per_run) +
        1;
      return (loop.position.n_samples + 1) % stride == 0;
    }

    void
    add_to(std::vector<double> &sum, const std::vector<double> &squares)
    {
      std::transform(squares.begin(),
                     squares.end(),
                     sum.begin(),
                     sum.begin(),
                     std::plus<>());
    }

    /**
     * The errors that no refinement of the mesh removes. Oblique waves make the
     * PML reflect about ten times as much as at normal incidence.
     */
    double
    error_of_model(const APrioriChoices &choices)
    {
      return choices.fit_error + 10. * choices.layer_settings().reflection;
    }

    /**
     * By reciprocity, the adjoint of a probe is a line source in its place, and
     * that of R or T is a plane wave from that side. Each is scaled so that its
     * product with the residual is the error that the tolerance speaks of.
     */
    std::vector<Excitation::Term>
    adjoint_sources(const DiscreteProblem         &problem,
                    const std::vector<Observable> &spectra,
                    const Signal                  &signal)
    {
      std::vector<Vec2>   positions;
      std::vector<double> amplitudes;
      for (const Observable &observable : spectra)
        for (const Vec2 position : observable.support)
          {
            positions.push_back(position);
            amplitudes.push_back(observable.adjoint_amplitude *
                                 (positions.size() % 2 == 0 ? 1. : -1.));
          }

      const Space                  &space = problem.get_space();
      std::vector<Excitation::Term> terms = {
        {line_current_loads(space, positions, amplitudes), signal}};
      if (const std::optional<double> incident =
            problem.choices.scenario.incident_field())
        for (const unsigned int side : {2, 3})
          terms.push_back(
            {plane_wave_loads(space,
                              1. / (*incident * problem.choices.box.extent().x),
                              1.,
                              side),
             signal});
      return terms;
    }
  } // namespace



  GoalOrientedRefinement::GoalOrientedRefinement(Log &log)
    : log(log)
  {}



  bool
  GoalOrientedRefinement::has_cycles() const
  {
    return true;
  }



  void
  GoalOrientedRefinement::start(const TransientRun &run)
  {
    indicator.assign(run.problem.get_space().cells.size(), 0.);
  }



  void
  GoalOrientedRefinement::advance(TransientRun &run, const double pause_time)
  {
    add_to(indicator,
           run.advance(pause_time, is_estimate_due(run.loop, run.schedule)));
  }



  void
  GoalOrientedRefinement::assess(const TransientRun &run)
  {
    CycleResult &cycle = cycles.back();
    earlier_spectra    = std::exchange(last_spectra, run.loop.observables());
    if (!earlier_spectra.empty())
      cycle.estimated_error =
        error_per_change * difference(last_spectra, earlier_spectra) +
        run.loop.truncation_error() + error_of_model(run.problem.choices);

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
  GoalOrientedRefinement::run_adjoint(const TransientRun &primal)
  {
    const APrioriChoices &choices = primal.problem.choices;
    const Space          &space   = primal.problem.get_space();
    const Scheme         &scheme  = primal.problem.discretization.scheme;

    Schedule schedule       = primal.schedule;
    schedule.ends_by_itself = false;
    schedule.end_time =
      std::min(primal.loop.time(), adjoint_share * schedule.end_time);

    const TimeIntegrator adjoint(space,
                                 choices.scenario,
                                 scheme,
                                 adjoint_sources(primal.problem,
                                                 last_spectra,
                                                 primal.signals[0]),
                                 PrescribedFields());
    TimeLoop             loop(choices, scheme, schedule, {});
    loop.use(*adjoint.stepper, space, Fields(space), schedule.steps_per_sample);

    std::vector<double> sum(space.cells.size());
    for (Fields previous; !loop.is_finished() &&
                          !space.communicator.any(StopRequest::is_raised());)
      {
        const bool estimates = is_estimate_due(loop, primal.schedule);
        loop.advance(no_pause, estimates ? &previous : nullptr);
        if (estimates)
          add_to(sum,
                 choices.scenario.adaptivity.indicator->squares(
                   {space,
                    adjoint.excitation,
                    choices.outline.singular_points,
                    previous,
                    adjoint.stepper->fields(),
                    loop.time(),
                    loop.time_step()}));
      }
    seconds_stepping += loop.seconds_stepping;
    return sum;
  }



  RefinementStrategy::Verdict
  GoalOrientedRefinement::stop_short(const AdaptivitySettings &settings,
                                     const std::string        &cause) const
  {
    const double error = cycles.back().estimated_error;
    log.warn("The spectra have not reached the tolerance of " +
             brief(settings.tolerance) + ": " + cause +
             ". The results are those of the finest mesh" +
             (error < 0. ?
                "." :
                ", with an estimated error of " + brief(error, 2) + "."));
    return Verdict::finished;
  }



  RefinementStrategy::Verdict
  GoalOrientedRefinement::refine(TransientRun &run)
  {
    DiscreteProblem          &problem      = run.problem;
    const Communicator        communicator = problem.get_space().communicator;
    const AdaptivitySettings &settings = problem.choices.scenario.adaptivity;
    const double              error    = cycles.back().estimated_error;

    if (error >= 0. && error <= settings.tolerance)
      return Verdict::finished;
    if (cycles.size() >= settings.max_cycles)
      return stop_short(settings, "the cycle limit is reached");
    if (error >= 0. && run.loop.truncation_error() > settings.tolerance)
      return stop_short(settings,
                        "the run ends too early, and no mesh can mend that");
    if (error >= 0. && error_of_model(problem.choices) > settings.tolerance)
      return stop_short(
        settings,
        "the error of the conductivity's fit or of the absorbing layer is larger");

    std::vector<double> weighted = indicator;
    if (settings.weights_by_adjoint)
      {
        const std::vector<double> weights = run_adjoint(run);
        for (unsigned int c = 0; c < weighted.size(); ++c)
          weighted[c] = std::sqrt(weighted[c] * weights[c]);
      }
    if (communicator.any(StopRequest::is_raised()))
      {
        cycles.pop_back();
        last_spectra = earlier_spectra;
        return Verdict::interrupted;
      }

    const std::vector<unsigned int> levels =
      problem.wanted_levels(weighted, 0.);
    const Costs costs{problem.discretization.scheme,
                      problem.discretization.degree,
                      problem.cells_after(levels)};
    if (costs.n_unknowns() > settings.max_unknowns)
      return stop_short(settings,
                        "the next mesh would exceed the unknown limit");
    if (costs.bytes() > available_memory(communicator))
      return stop_short(settings, "the next mesh would not fit in memory");
    if (!problem.change_mesh(levels))
      return stop_short(settings, "the highest level is reached");
    return Verdict::refined;
  }
} // namespace polariton
