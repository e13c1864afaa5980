#ifndef polariton_discretization_lumped_lumped_operator_h
#define polariton_discretization_lumped_lumped_operator_h

#include <polariton/discretization/lumped/local_steps.h>
#include <polariton/discretization/lumped/pole_batches.h>

namespace polariton
{
  /**
   * The leapfrog step with a lumped mass, matrix-free and in one pass over
   * memory.
   *
   * In place of the inverse mass matrix it applies
   * W = P M<sub>2</sub><sup>-1</sup> P<sup>T</sup>. M<sub>2</sub> is the mass
   * matrix of the larger space that has both components at all Gauss-Lobatto
   * points, integrated at those points, and P evaluates each component at the
   * Gauss points along it. W is symmetric and positive definite, and on
   * rectangles it is diagonal.
   *
   * A general cell stores the field u of the larger space, with E = P u. This
   * costs no more operations than to store E, and makes the conserved energy
   * u M<sub>2</sub> u a sum over cells. Each cell has its own copy of its
   * edges' unknowns, so its data are contiguous; only the LumpedSkeleton is
   * gathered from and scattered to.
   */
  class LumpedOperator : public LeapfrogOperator
  {
  public:
    LumpedOperator(const Space                     &space,
                   const std::vector<unsigned int> &forced_cells,
                   bool                             is_current_free,
                   const kernels::KernelSet        &kernel_set,
                   const FineCells                 &fine = {});

    LocalSteps *
    local_steps() override;

    void
    set_step(double time_step, bool with_damping) override;

    void
    set_magnetic(const std::vector<double> &magnetic) override;

    void
    set_fields(const Fields &staggered) override;

    const std::vector<double> &
    sheet_traces() const override;

    double
    step(const Forcing &forcing,
         double         memory,
         bool           write_all,
         Fields        &fields) override;

    double
    bulk_loss() const override;

  private:
    void
    apply_forcing(const Forcing &forcing);

    void
    update_sheet_traces(double memory);

    const Space &space;
    double       time_step     = 0.;
    bool         is_first_step = true;
    bool         do_poles_act  = false;
    double       loss          = 0.;

    LumpedSkeleton            skeleton;
    CellBatches               cells;
    PoleBatches               poles;
    std::optional<LocalSteps> local;

    std::vector<unsigned int> sheet_offsets;
    std::vector<double>       traces;
    std::vector<double>       trace_changes;
  };
} // namespace polariton

#endif
