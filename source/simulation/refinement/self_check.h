#ifndef polariton_simulation_refinement_self_check_h
#define polariton_simulation_refinement_self_check_h

#include "simulation/refinement/accuracy_control.h"
#include "simulation/refinement/refinement_strategy.h"

namespace polariton
{
  /**
   * Estimates the error of a run's results over frequency, and decides whether
   * a finer run has to follow.
   *
   * The estimate follows from the difference to a SecondRun. To that come what
   * the end time has cut off, and the error of the conductivity's fit.
   */
  class SelfCheck
  {
  public:
    SelfCheck(const APrioriChoices &first_choices, Log &log);

    /** Whether runs are checked, provided that they have any such results. */
    bool
    is_wanted() const;

    /**
     * Check a finished run. There is no estimate if it has no results over
     * frequency, or after a warning that the second run has failed.
     * @p between_samples is called during the second run, and may throw.
     */
    std::optional<ErrorEstimate>
    check(const TransientRun          &run,
          const std::function<void()> &between_samples);

    /** As in AccuracyControl. The results are kept for the next check. */
    bool
    calls_for_refinement(const APrioriChoices &choices,
                         const ErrorEstimate  &estimate);



    void
    save(ByteWriter &out) const;

    void
    load(ByteReader &in);

    /** The wall time of all second runs. */
    double seconds = 0.;

    AccuracyControl control;

    /**
     * For the run of a checkpoint from before there was a check of all its
     * results.
     */
    bool is_turned_off = false;

  private:
    const APrioriChoices &first_choices;
    const Scenario       &scenario;
    Log                  &log;


    /** Of the run that was checked last. */
    std::vector<Observable> results;

    /** Of the run before the last refinement. */
    unsigned int            earlier_degree = 0;
    std::vector<Observable> earlier_results;
  };
} // namespace polariton

#endif
