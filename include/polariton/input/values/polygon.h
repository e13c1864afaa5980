#ifndef polariton_input_values_polygon_h
#define polariton_input_values_polygon_h

#include <polariton/geometry/shapes.h>

#include <vector>

namespace polariton
{
  /** Whether only round-off tells two points apart. */
  bool
  coincide(Vec2 a, Vec2 b);

  /** The segments from each point to the next that differs from it. */
  Path
  make_polyline(const std::vector<Vec2> &points);

  /**
   * The polygon with these corners, counterclockwise. Throws ExcInput, with
   * the bare cause, if it is empty or if its outline meets itself.
   */
  Shape
  make_polygon(std::vector<Vec2> corners);
} // namespace polariton

#endif
