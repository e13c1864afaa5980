#ifndef polariton_time_stepping_trapezoidal_rule_h
#define polariton_time_stepping_trapezoidal_rule_h

#include <polariton/physics/active_currents.h>
#include <polariton/solvers/condensed_solver.h>
#include <polariton/time_stepping/implicit_cell.h>
#include <polariton/time_stepping/time_stepper.h>

namespace polariton
{
  /**
   * The implicit scheme: the trapezoidal rule on the whole system, layer and
   * sheets included. It is stable for any step, and conserves the energy.
   *
   * H, the poles and the layer's variables are local and are eliminated. What
   * remains is one symmetric positive definite system for d, half the change of
   * E in a step. A step first advances everything as if d were zero, which
   * gives the system's right-hand side, and then corrects for d.
   */
  class TrapezoidalRule : public TimeStepper
  {
  public:
    TrapezoidalRule(const Space &space, const Excitation &excitation);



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
    /**
     * Give the cells that are tiny against the step more magnetic mass.
     *
     * In a cell of area A the curl term is (h r<sup>2</sup>)<sup>2</sup>/A
     * times the mass of E, which alone holds the gradient fields. Where that
     * exceeds the working precision, the matrix is singular. The magnetic flux
     * through such a cell is negligible, so it may as well be that of a larger
     * one. Returns the new Space::magnetic_density() at each node.
     */
    std::vector<double>
    bound_stiffness();

    /** Find the coefficients for the step, and factorise. */
    template <unsigned int r>
    void
    set_up();

    void
    step();

    /** Replace the loads by their means over the step. */
    void
    average_sources();

    template <unsigned int r>
    void
    predict_fields();

    void
    predict_currents();

    template <unsigned int r>
    void
    correct_fields();

    void
    correct_currents();

    double
    source_power() const;

    const Space      &space;
    const Excitation &excitation;
    ConsistentMass    mass;
    const BulkMass    bulk_mass;
    ActiveCurrents    active_currents;

    /** Those of each ImplicitBatch. */
    LargeArray coefficients;

    /** At the nodes of the sheets. */
    std::vector<double> sheet_field;
    std::vector<double> sheet_work;

    /** For the BulkCurrents. */
    std::vector<double> bulk_work;
    std::vector<double> bulk_means;

    std::optional<CondensedSolver> solver;

    double        start_time  = 0.;
    double        half_step   = 0.;
    std::uint64_t step_number = 0;

    Fields state;

    /** The right-hand side, and then d. */
    std::vector<double> change;

    /** At the start and the end of the step, and their mean. */
    std::array<std::vector<double>, 3> electric_loads;
    std::array<std::vector<double>, 3> magnetic_loads;

    /** At the start and the end of the step, and half their difference. */
    std::array<std::vector<double>, 3> walls;

    EnergyBalance flows;
  };
} // namespace polariton

#endif
