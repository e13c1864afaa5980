#ifndef polariton_input_values_shape_parser_h
#define polariton_input_values_shape_parser_h

#include <polariton/geometry/shapes.h>
#include <polariton/input/values/units.h>

#include <string>
#include <vector>

/**
 * Geometry from its notation in a parameter file. All functions throw
 * ExcInput, with the bare cause, for a text that they refuse.
 */
namespace polariton::ShapeParser
{
  /** "x, y" */
  Vec2
  point(const std::string &text, const Units &units);

  /** "x, y; x, y; ..." */
  std::vector<Vec2>
  points(const std::string &text, const Units &units);

  /** "x0, y0, x1, y1" */
  Box
  box(const std::string &text, const Units &units);

  /** "segment(...); arc(...); ...", less the pieces that have no length. */
  Path
  path(const std::string &text, const Units &units);

  /** A rectangle, circle or polygon. Its outline runs counterclockwise. */
  Shape
  shape(const std::string &text, const Units &units);
} // namespace polariton::ShapeParser

#endif
