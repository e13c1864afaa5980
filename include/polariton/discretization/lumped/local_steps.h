#ifndef polariton_discretization_lumped_local_steps_h
#define polariton_discretization_lumped_local_steps_h

#include <polariton/discretization/leapfrog_operator.h>
#include <polariton/discretization/lumped/cell_batches.h>
#include <polariton/discretization/lumped/step_filter.h>

namespace polariton
{
  /**
   * Local time stepping for the LumpedOperator: several passes over a few fine
   * cells in each step, so that the step need only suit all the others.
   *
   * Let d<sup>n</sup> = H<sup>+</sup> - H<sup>-</sup> in the fine cells, and Z
   * the part of dt<sup>2</sup> M<sub>H</sub><sup>-1</sup> C W C<sup>T</sup>
   * that acts among them. A plain step would make d change by some g. Ampère's
   * law is then corrected as if H<sup>+</sup> were larger by
   * @f[
   *   \eta = \Phi(Z)\, g = G(Z)\, (d^{n+1} - d^n), \qquad G = \Phi/\Psi,
   * @f]
   * with the polynomials of the StepFilter. This is leapfrog again, with the
   * symmetric term dt<sup>2</sup> C<sup>T</sup> G M<sub>H</sub><sup>-1</sup> C
   * added to the mass of E. So the scheme is of second order, keeps Gauss's
   * law, and conserves the plain energy plus d M<sub>H</sub> G d / 2. Since G
   * is at least 1/4, that energy is positive if the step suits the other cells.
   *
   * The filter gives the shortest waves a negative group velocity, which a
   * perfectly matched layer would amplify. So Z is not stretched in the layer,
   * and acts on the change of E before that is damped. Each plane wave then
   * sees Berenger's system with a permeability of its own, and decays. The
   * layer is still matched to second order in the step.
   */
  class LocalSteps
  {
  public:
    LocalSteps(FineCells fine, CellBatches &cells, LumpedSkeleton &skeleton);

    /** Without a filter the steps are plain. Set the fields afterwards. */
    void
    set_filter(const std::optional<StepFilter> &filter);

    bool
    is_active() const;

    /**
     * The fine cells' part of a sweep, which goes before the others'. Returns
     * their plain energy.
     */
    double
    sweep_fine_cells(kernels::Sweep sweep);

    /**
     * Correct the change of E, once the skeleton has been solved. Returns this
     * rank's share of the added energy.
     */
    double
    filter_change(kernels::Sweep sweep, const Forcing &forcing);

    /** What the last correction adds to the sources' work in the next step. */
    double
    added_work() const;

    const FineCells fine;

  private:
    /**
     * Put a function of Z, times #argument, into #result by Clenshaw's
     * recurrence. The change of E that is under way counts toward the argument.
     */
    void
    apply(const StepFilter::Series &series, kernels::Sweep sweep);

    /** Move #cell_changes into the cells' state. */
    void
    accept_cell_changes(bool is_correction);

    /** Call @p visit with each position in the loads and that in our arrays. */
    template <typename Visitor>
    void
    for_each_load(const Forcing &forcing, const Visitor &visit) const;

    CellBatches    &cells;
    LumpedSkeleton &skeleton;



    double             range = 0.;
    StepFilter::Series correction_series;
    StepFilter::Series mass_series;

    /** The part of a change of E that the cells find without the skeleton. */
    LargeArray cell_changes;

    /** These are laid out like H in the fine batches. The layer has no masses.
     */
    LargeArray masses;
    LargeArray difference;
    LargeArray weighted_difference;
    LargeArray correction;
    LargeArray load_change;
    LargeArray argument;
    LargeArray result;
    LargeArray earlier_result;

    double work = 0.;
  };
} // namespace polariton

#endif
