#ifndef polariton_adaptivity_displacement_h
#define polariton_adaptivity_displacement_h

#include <polariton/discretization/fields.h>

namespace polariton
{
  /** The product with a matrix like that of Jacobian::metric(). */
  inline Vec2
  apply_metric(const std::array<double, 3> &metric, const Vec2 field)
  {
    return {metric[0] * field.x + metric[1] * field.y,
            metric[1] * field.x + metric[2] * field.y};
  }

  /**
   * The flux of D = epsilon E + Q in the reference directions, at each
   * Gauss-Lobatto point of a cell, in lexicographic order.
   */
  std::vector<Vec2>
  nodal_displacement(const Space  &space,
                     const Fields &fields,
                     unsigned int  cell);
} // namespace polariton

#endif
