#include "simulation/refinement/self_check.h"

#include <algorithm>

#include "simulation/refinement/second_run.h"

namespace polariton
{
  namespace
  {
    constexpr unsigned int max_refinements = 4;

    /** A refinement that leaves more than this share of the error fails. */
    constexpr double least_gain = 0.8;

    /** A map is not judged within so many cells of a line source. */
    constexpr double cells_round_source = 1.5;

    /** All runs that are compared must share @p first_choices. */
    std::vector<Observable>
    results_of(const TransientRun &run, const APrioriChoices &first_choices)
    {
      std::vector<std::pair<Vec2, double>> disks;
      for (const auto &source : first_choices.scenario.sources)
        for (const Spot &spot : source->spots())
          disks.emplace_back(spot.position,
                             std::min(cells_round_source *
                                        first_choices.sizing()(spot.position),
                                      0.25 * first_choices.box.diameter()));
      const auto is_near_source = [&](const Vec2 p) {
        return std::any_of(disks.begin(), disks.end(), [&](const auto &disk) {
          return distance(p, disk.first) < disk.second;
        });
      };

      std::vector<Observable> all;
      for (const Monitor *monitor : run.monitors)
        for (Observable &result : monitor->verified_results(is_near_source))
          all.push_back(std::move(result));
      return all;
    }

    /** Beyond this multiple of the accuracy, a second opinion is no use. */
    constexpr double hopeless = 10.;

    /**
     * The error of a run, given its @p difference from one of another degree.
     *
     * Convergence is slowest where tips set the error, which then goes as
     * 1/r<sup>2</sup>. If the tips are as fine as they should be, a small
     * difference is mostly the smooth error of the lower degree, which is ten
     * or more times that of the higher. It then counts less, but never so
     * little that the slowest case would exceed the estimate 2.5 times. A
     * difference of several per cent shows that something is not resolved, and
     * counts in full.
     */
    double
    error_from(const double           difference,
               const DiscreteProblem &problem,
               const double           other_degree)
    {
      const double r = problem.discretization.degree, other = other_degree;
      const double slowest_case =
        std::max(1., other * other / std::abs(r * r - other * other));

      const APrioriChoices &choices  = problem.choices;
      const Numerics       &numerics = choices.scenario.numerics;
      const bool            is_mostly_smooth =
        numerics.fits_given_mesh && choices.sizing().resolves_tips &&
        choices.design_error(problem.discretization.scheme) <
          0.5 * numerics.accuracy;
      const double factor =
        slowest_case *
        (is_mostly_smooth ? std::min(1., 0.4 + 8. * difference) : 1.);

      // A run is at least as wrong as it differs from a better one.
      return difference * (other > r ? std::max(1., factor) : factor);
    }
  } // namespace



  SelfCheck::SelfCheck(const APrioriChoices &first_choices, Log &log)
    : first_choices(first_choices)
    , scenario(first_choices.scenario)
    , log(log)
  {}



  bool
  SelfCheck::is_wanted() const
  {
    // Runs with cycles measure their error themselves.
    return scenario.numerics.verifies && !is_turned_off &&
           !scenario.sources.empty() &&
           scenario.adaptivity.mode != AdaptivitySettings::Mode::converge &&
           scenario.study.n_cycles == 1;
  }



  std::optional<SelfCheck::Estimate>
  SelfCheck::check(const TransientRun          &run,
                   const std::function<void()> &between_samples)
  {
    results = results_of(run, first_choices);
    if (results.empty())
      return std::nullopt;

    // Spectra that are cut off too early to judge may be wholly wrong. An
    // extrapolation is trusted no further than its tolerance.
    const unsigned int degree = run.problem.discretization.degree;
    Estimate           estimate{0.,
                      std::clamp(run.loop.truncation_error(),
                                 run.loop.extrapolates() ?
                                             run.problem.choices.settling_tolerance() :
                                             0.,
                                 1.),
                      run.problem.choices.fit_error};
    const auto         report = [&](const std::string &witness) {
      log.say("Verified",
              "estimated error " + brief(estimate.total(), 2) + ", by " +
                witness);
      return estimate;
    };

    // A run that is repeated has its second discretisation already.
    if (!earlier_results.empty() && earlier_degree < degree)
      {
        estimate.discretization =
          error_from(difference(results, earlier_results),
                     run.problem,
                     earlier_degree);
        if (estimate.total() <= scenario.numerics.accuracy)
          return report("the run before");
      }

    const Stopwatch watch;
    const auto      give_up = [&](const std::exception &fault) {
      log.warn(
        std::string(
          "The results are not verified, since the second run failed. ") +
        fault.what());
      return std::nullopt;
    };

    const double accuracy = scenario.numerics.accuracy;
    std::string  description;
    try
      {
        for (const Witness &witness : choose_witnesses(run))
          {
            log.start_progress(0.);
            const double gap = SecondRun(run, witness, log)
                                 .difference_from(
                                   results,
                                   [&](const TransientRun &second) {
                                     return results_of(second, first_choices);
                                   },
                                   [&](const double fraction) {
                                     between_samples();
                                     log.progress(fraction);
                                   });
            estimate.discretization =
              error_from(gap, run.problem, witness.degree);
            description = "a second run, " + witness.scheme.name() +
                          " with degree " + std::to_string(witness.degree);
            if (estimate.total() <= accuracy ||
                estimate.total() > hopeless * accuracy ||
                estimate.truncation > accuracy)
              break;
          }
      }
    catch (const ExcStopped &)
      {
        throw;
      }
    catch (const ExcInput &fault)
      {
        return give_up(fault);
      }
    catch (const ExcRunFailed &fault)
      {
        return give_up(fault);
      }
    seconds += watch.seconds();

    return report(description);
  }



  bool
  SelfCheck::calls_for_refinement(const APrioriChoices &choices,
                                  const Estimate       &estimate)
  {
    const Numerics &numerics = scenario.numerics;
    if (estimate.total() <= numerics.accuracy)
      return false;

    // A second run that has not settled either differs by as much again.
    std::string cause;
    if (estimate.truncation >
        std::max(0.5 * numerics.accuracy, 0.3 * estimate.discretization))
      cause = "The run ends too early, and no mesh can mend that.";
    else if (estimate.fit >
             std::max(0.5 * numerics.accuracy, estimate.discretization))
      cause = "Most of it is that of a material's fit.";
    else if (const std::string name = numerics.fixed_by(); !name.empty())
      cause = "The run is not refined, since " + name +
              " is set. Choose finer settings, or leave them automatic.";
    else if (scenario.adaptivity.mode != AdaptivitySettings::Mode::none)
      cause = "Lower Adaptivity/Tolerance, or raise Adaptivity/Highest level.";
    else if (estimate.total() > least_gain * earlier_error)
      cause =
        "Refining has not lowered it. Is a probe at a source or a corner, where the field is infinite? Else try Adaptivity/Mode = converge.";
    else if (choices.n_refinements >= max_refinements)
      cause = "The limit of " + std::to_string(max_refinements) +
              " refinements is reached. Try Adaptivity/Mode = converge.";

    if (!cause.empty())
      {
        warn(estimate, cause);
        return false;
      }
    earlier_error   = estimate.total();
    earlier_degree  = choices.degree;
    earlier_results = results;
    return true;
  }



  void
  SelfCheck::warn(const Estimate &estimate, const std::string &cause) const
  {
    log.warn("The estimated error of " + brief(estimate.total(), 2) +
             " is above the Accuracy of " + brief(scenario.numerics.accuracy) +
             ". " + cause);
  }



  void
  SelfCheck::turn_off()
  {
    is_turned_off = true;
  }



  void
  SelfCheck::save(ByteWriter &out) const
  {
    out << is_turned_off << earlier_error << earlier_degree;
    save_observables(earlier_results, out);
  }



  void
  SelfCheck::load(ByteReader &in)
  {
    in >> is_turned_off >> earlier_error >> earlier_degree;
    earlier_results = load_observables(in);
  }
} // namespace polariton
