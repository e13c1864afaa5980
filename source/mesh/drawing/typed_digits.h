#ifndef polariton_mesh_drawing_typed_digits_h
#define polariton_mesh_drawing_typed_digits_h

#include <polariton/geometry/shapes.h>

namespace polariton::meshing
{
  /**
   * How far the number that a user meant may lie from the one that they typed,
   * as far as its digits tell.
   *
   * A round number is exact: one with under @p least_digits digits, or one such
   * as 2.25 or 1.125. Any other may have been rounded, and is good to half a
   * unit of its last digit. So 0.333 may stand for 0.3333, but neither 5 nor
   * 4.9995 for the other. Trailing zeros do not count, so that equal values
   * mean the same however they were written.
   */
  double
  rounding_error(double number, unsigned int least_digits = 3);

  /** The largest such error among the coordinates of a point. */
  double
  rounding_error(Vec2 p, unsigned int least_digits = 3);

  /** The largest among the numbers that define a piece. */
  double
  rounding_error(const Piece &piece, unsigned int least_digits = 3);

  /** Whether a difference of two coordinates has at most two digits. */
  bool
  is_round_difference(double difference);
} // namespace polariton::meshing

#endif
