#ifndef polariton_discretization_lumped_pole_batches_h
#define polariton_discretization_lumped_pole_batches_h

#include <polariton/discretization/lumped/cell_batches.h>

namespace polariton
{
  /** The BulkCurrents as the kernels want them: a kernels::BulkBatch for each
   * dispersive batch. */
  class PoleBatches
  {
  public:
    /** This enters its batches in those of @p cells. */
    explicit PoleBatches(CellBatches &cells);

    PoleBatches(const PoleBatches &) = delete;

    void
    set_step(double time_step);

    /** @p staggered is like Fields::bulk. */
    void
    set_state(const std::vector<double> &staggered);

    std::vector<kernels::BulkBatch> batches;

  private:
    /** The number of coefficients of a group in a batch. */
    std::size_t
    n_coefficients(const kernels::Batch      &batch,
                   const BulkCurrents::Group &group) const;

    /** Those of a patch, in the same order. */
    std::vector<double>
    coefficients_of(const BulkCurrents::Patch &patch, double time_step) const;

    const CellBatches  &cells;
    const Space        &space;
    const BulkCurrents &bulk;

    /** For each of BulkCurrents::groups. */
    std::vector<std::vector<kernels::PoleTerms>> terms;
    std::vector<kernels::PoleGroup>              groups;

    /** For each patch, where its batch has it, in SIMD vectors. */
    struct Offsets
    {
      std::size_t state;
      std::size_t coefficients;
    };
    std::vector<Offsets> offsets;

    LargeArray state;
    LargeArray coefficients;
  };
} // namespace polariton

#endif
