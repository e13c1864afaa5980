#ifndef polariton_geometry_shapes_h
#define polariton_geometry_shapes_h

#include <polariton/base/vec2.h>

#include <optional>
#include <vector>

namespace polariton
{
  /** A straight segment or a circular arc, run through by s in [0, 1]. */
  struct Piece
  {
    Vec2 start;
    Vec2 end;

    /** The centre of an arc. A segment has none. */
    std::optional<Vec2> center;

    /** The angle of an arc: positive counterclockwise, 2 pi for a circle. */
    double sweep = 0.;

    /** The middle one of the three points from which an arc was made. */
    std::optional<Vec2> via = {};

    static Piece
    segment(Vec2 start, Vec2 end);

    /** The arc through three points; none if they are in line. */
    static std::optional<Piece>
    arc(Vec2 start, Vec2 via, Vec2 end);

    /** A counterclockwise circle that starts at its rightmost point. */
    static Piece
    circle(Vec2 center, double radius);

    Vec2
    point(double s) const;

    /** The unit tangent. */
    Vec2
    tangent(double s) const;

    double
    length() const;

    /** The parameter of the point of this piece that is closest to @p p. */
    double
    closest(Vec2 p) const;

    double
    distance_to(Vec2 p) const;

    /** The part between two values of the parameter. */
    Piece
    part(double from, double to) const;
  };

  /** A set of pieces, which need not be connected. */
  using Path = std::vector<Piece>;

  /** A part of the plane, given by its closed outline. */
  struct Shape
  {
    Path outline;

    bool
    contains(Vec2 p) const;
  };

  /**
   * A rectangle parallel to the axes. Its sides are numbered like the faces of
   * a deal.II cell: low x, high x, low y, high y.
   */
  struct Box
  {
    Vec2 low;
    Vec2 high;

    Vec2
    extent() const;

    double
    diameter() const;

    /** The coordinate that is constant along a side. */
    double
    side(unsigned int side_no) const;

    /** Whether @p p is inside, or outside by at most @p margin. */
    bool
    contains(Vec2 p, double margin = 0.) const;
  };
} // namespace polariton

#endif
