#ifndef polariton_simulation_system_h
#define polariton_simulation_system_h

#include <polariton/simulation/scenario.h>
#include <polariton/simulation/setup.h>

namespace polariton
{
  /** The sources and the stepper on one space. */
  struct System
  {
    /**
     * The sources follow @p signals, which may be filled in later, so long as
     * that is before the stepper starts.
     */
    System(const Space               &space,
           const Scenario            &scenario,
           const Scheme              &scheme,
           const std::vector<Signal> &signals);

    /** The same for other sources. */
    System(const Space                  &space,
           const Scenario               &scenario,
           const Scheme                 &scheme,
           std::vector<Excitation::Term> terms,
           const PrescribedFields       &prescribed);

    const Excitation                   excitation;
    const std::unique_ptr<TimeStepper> stepper;
  };
} // namespace polariton

#endif
