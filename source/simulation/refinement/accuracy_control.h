#ifndef polariton_simulation_refinement_accuracy_control_h
#define polariton_simulation_refinement_accuracy_control_h

#include <limits>

#include "simulation/discrete_problem.h"

namespace polariton
{
  /** The parts of the estimated error of a run's results over frequency. */
  struct ErrorEstimate
  {
    double discretization;
    /** What an early end has cut off, or a fast sweep has left out. */
    double truncation;
    double fit;

    double
    total() const
    {
      return discretization + truncation + fit;
    }
  };

  /** Decides from the estimates whether a finer run has to follow. */
  class AccuracyControl
  {
  public:
    AccuracyControl(const Scenario &scenario, Log &log);

    /**
     * Return whether to refine and repeat. If the error stays too large, warn.
     */
    bool
    calls_for_refinement(const APrioriChoices &choices,
                         const ErrorEstimate  &estimate);

    /** Warn that the accuracy is missed, and of the @p cause. */
    void
    warn(const ErrorEstimate &estimate, const std::string &cause) const;

    /** Of the run before the last refinement. */
    double earlier_error = std::numeric_limits<double>::infinity();

  private:
    const Scenario &scenario;
    Log            &log;
  };

  /**
   * The warnings for a summary that a finer run is meant to replace. If that
   * run is stopped, killed or fails, the summary stays, and so it has to say
   * that its @p estimated_error is too large.
   */
  std::vector<std::string>
  interim_warnings(const Scenario &scenario,
                   const Log      &log,
                   double          estimated_error);

  /**
   * The error that some @p results are known to have without a second run: the
   * largest Observable::violation, or one if a value is not finite.
   */
  double
  evident_error(const std::vector<Observable> &results);

  /**
   * Monitor::verified_results() of all @p monitors. All runs that are compared
   * must share @p first_choices.
   */
  std::vector<Observable>
  verified_results(const std::vector<Monitor *> &monitors,
                   const APrioriChoices         &first_choices);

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
  error_from(double                 difference,
             const DiscreteProblem &problem,
             double                 other_degree);
} // namespace polariton

#endif
