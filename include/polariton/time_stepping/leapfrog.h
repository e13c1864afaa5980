#ifndef polariton_time_stepping_leapfrog_h
#define polariton_time_stepping_leapfrog_h

#include <polariton/discretization/leapfrog_operator.h>
#include <polariton/discretization/lumped/step_filter.h>
#include <polariton/physics/active_currents.h>
#include <polariton/time_stepping/time_stepper.h>

namespace polariton
{
  /**
   * The explicit scheme. With + and - for the half steps beside step n, and a
   * bar for their mean, the <i>surface current</i> formulation is
   * @f{align*}{
   *   M_H (H^+ - H^-)/dt &= -C E^n - K^n, \\
   *   (J^+ - J^-)/dt + \gamma \bar J + \omega_0^2 Q^n &= w E^n, \qquad Q^{n+1}
   * = Q^n + dt\, J^+, \\ M (E^{n+1} - E^n)/dt &= C^T H^+ - S J^+ + f^+.
   * @f}
   * If all sheets are Drude terms with one gamma, subtract alpha =
   * (1 - gamma dt/2)/(1 + gamma dt/2) times the last line's previous instance
   * from it, and J drops out: that is the <i>current-free</i> formulation of
   * Li, Neunteufel and Zhu. J is then still integrated for the monitors, but
   * does not act on the fields.
   *
   * A step that is too long for the smallest cells is made stable by the
   * operator's LocalSteps, if it has any.
   */
  class Leapfrog : public TimeStepper
  {
  public:
    Leapfrog(const Space                      &space,
             const Excitation                 &excitation,
             std::unique_ptr<LeapfrogOperator> field_operator,
             bool                              is_current_free);

    /** The same for an operator whose @p limits are known. */
    Leapfrog(const Space                      &space,
             const Excitation                 &excitation,
             std::shared_ptr<LeapfrogOperator> field_operator,
             const StepLimits                 &limits,
             bool                              is_current_free);

    StepLimits
    step_limits() const override;

    LocalStepCount
    count_local_steps(double time_step) const override;

    void
    start(Fields fields, double time, double time_step) override;

    void
    advance(unsigned int n_steps) override;

    const Fields &
    fields() const override;

    EnergyBalance
    energy() const override;

    void
    check() const override;

  private:
    /** None if a step of this size needs no local steps, or can have none. */
    std::optional<StepFilter>
    filter_for(double step) const;

    /** From H and J at the whole step to their values half a step earlier. */
    void
    stagger();

    /** Take the step that is centred on the present time. */
    void
    step(bool write_all);

    /** Fill the Forcing, but for the sheets. */
    void
    step_sources(double memory);

    const Space                            &space;
    const Excitation                       &excitation;
    const std::shared_ptr<LeapfrogOperator> field_operator;
    const bool                              is_current_free;

    StepLimits limits;

    double        start_time  = 0.;
    double        time_step   = 0.;
    std::uint64_t step_number = 0;

    Fields state;

    /** Like Fields::currents, with J half a step behind Q. */
    std::vector<double> currents;
    ActiveCurrents      active_currents;

    Forcing forcing;

    /** The loads on E at the half steps before and after the present time. */
    std::array<std::vector<double>, 2> electric_loads;

    /** E on the walls at the last, the present and the next step. */
    std::array<std::vector<double>, 3> walls;

    /** The powers at the present step; `stored` is not used. */
    EnergyBalance power;
    EnergyBalance balance;
  };
} // namespace polariton

#endif
