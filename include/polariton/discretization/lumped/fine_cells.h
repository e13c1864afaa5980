#ifndef polariton_discretization_lumped_fine_cells_h
#define polariton_discretization_lumped_fine_cells_h

#include <polariton/discretization/space.h>

namespace polariton
{
  /** The cells that LocalSteps keeps from setting the explicit step. */
  struct FineCells
  {
    /** None. */
    FineCells() = default;

    /**
     * The smallest cells, as many as make a unit of time cheapest; none if the
     * gain is slight. The choice depends on the mesh alone, and not on its
     * partition. Collective.
     */
    explicit FineCells(const Space &space);

    /** For a position in Space::cells. */
    bool
    contains(const unsigned int cell) const
    {
      return n_global > 0 && flags[cell];
    }

    /** The number over all ranks. */
    std::size_t n_global = 0;

    /** An estimate of the factor by which the step can grow. */
    double step_ratio = 1.;

  private:
    std::vector<bool> flags;
  };

  /**
   * What each of Space::cells costs in a step with the lumped mass, in
   * proportion. Collective.
   */
  std::vector<double>
  lumped_work(const Space &space, const FineCells &fine);
} // namespace polariton

#endif
