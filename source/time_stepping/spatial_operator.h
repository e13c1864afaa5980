#ifndef polariton_time_stepping_spatial_operator_h
#define polariton_time_stepping_spatial_operator_h

#include <polariton/discretization/leapfrog_operator.h>
#include <polariton/discretization/lumped/fine_cells.h>
#include <polariton/time_stepping/time_stepper.h>

namespace polariton
{
  /**
   * The part of a scheme that depends on the mesh alone. It tells which steps
   * are stable, and so comes before the step, the pulse that is designed for
   * that step, and the TimeStepper that takes both.
   */
  class SpatialOperator
  {
  public:
    /**
     * @p loaded_cells are those of Excitation::cells(). A caller that has
     * chosen the @p fine_cells of this space may pass them on.
     */
    SpatialOperator(const Scheme                    &scheme,
                    const Space                     &space,
                    const std::vector<unsigned int> &loaded_cells,
                    const KernelOptions             &options,
                    const std::optional<FineCells>  &fine_cells = {});

    const StepLimits &
    step_limits() const;

    /**
     * The stepper refers to the space and to @p excitation. It works in this
     * object's storage, so only the one that was started last may be used.
     */
    std::unique_ptr<TimeStepper>
    make_stepper(const Excitation &excitation) const;

  private:
    const Scheme scheme;
    const Space &space;

    /** Null for the implicit scheme. */
    std::shared_ptr<LeapfrogOperator> explicit_operator;

    StepLimits limits;
  };
} // namespace polariton

#endif
