#ifndef polariton_physics_active_currents_h
#define polariton_physics_active_currents_h

#include <polariton/physics/currents.h>

#include <optional>
#include <string>

namespace polariton
{
  /**
   * Steps the Currents::active_nodes(), and remembers their Carriers at the two
   * ends of the present step.
   *
   * Within a step the coefficients are frozen at the mean of the two ends, and
   * u obeys the PoleEquation. The energy that their jumps add is the work of
   * the modulation.
   *
   * The implicit scheme takes the current at the field of the step's start, and
   * adds what ActiveNode::bound would make of the field's change. Its matrix is
   * thus constant, and no step iterates. This is Verlet's method with a
   * capacitance of order dt<sup>2</sup> added to the sheet: it has order 2, is
   * stable for any step, and is the trapezoidal rule where the weight equals
   * its bound.
   */
  class ActiveCurrents
  {
  public:
    /** This rank's share in the box. The flows are energies, over one step. */
    struct Balance
    {
      double stored     = 0.;
      double dissipated = 0.;
      double supplied   = 0.;
    };

    explicit ActiveCurrents(const Currents &currents);

    /** Throw ExcRunFailed if a law has failed on this rank since the start. */
    void
    check() const;

    /** @name Leapfrog */
    /** @{ */

    /** Take u back from @p time by half a step, given the nodal @p field. */
    void
    stagger(const std::vector<double> &field,
            double                     time,
            double                     time_step,
            std::vector<double>       &state);

    /**
     * As Currents::step_explicitly(), for the step round @p time. It adds to
     * the @p loads.
     */
    Balance
    step_explicitly(const std::vector<double> &field,
                    double                     time,
                    double                     time_step,
                    std::vector<double>       &staggered,
                    std::vector<double>       &loads,
                    std::vector<double>       *whole_step);

    /** @} */

    /** @name The trapezoidal rule */
    /** @{ */

    void
    start(double time);

    /** Begin a step, and add to the @p loads of Currents::implicit_loads(). */
    void
    implicit_loads(const std::vector<double> &state,
                   const std::vector<double> &field,
                   double                     end_time,
                   double                     half_step,
                   std::vector<double>       &loads);

    /**
     * End it. The field's mean over the step exceeds its first value by @p
     * change.
     */
    Balance
    step_implicitly(const std::vector<double> &mean_field,
                    const std::vector<double> &change,
                    double                     half_step,
                    std::vector<double>       &state) const;

    double
    energy(const std::vector<double> &state) const;

    /** @} */

  private:
    class Step;

    /** Make the end of the last step the start of one that ends at @p time. */
    void
    move_to(double time);

    Carriers
    evaluate(const Currents::ActiveNode &node, double time);

    const std::vector<Currents::ActiveNode> &nodes;
    const std::vector<double>               &masses;

    std::vector<Carriers> before;
    std::vector<Carriers> after;

    /** From implicit_loads(): the current if the field did not change. */
    std::vector<double> predicted;

    std::optional<std::string> fault;
  };
} // namespace polariton

#endif
