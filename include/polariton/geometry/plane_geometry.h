#ifndef polariton_geometry_plane_geometry_h
#define polariton_geometry_plane_geometry_h

#include <polariton/geometry/shapes.h>

#include <vector>

/** The inner workings of coarse_mesh.h and mesher.h. */
namespace polariton::meshing
{
  /** The angle from @p a to @p b in (-pi, pi]. */
  double
  signed_angle(Vec2 a, Vec2 b);

  Vec2
  unit(Vec2 a);

  Vec2
  outward_normal(unsigned int side_no);

  /** The side of @p box on which both points lie exactly, if there is one. */
  std::optional<unsigned int>
  common_side(const Box &box, Vec2 a, Vec2 b);

  /** The smallest box that holds @p box and @p p. */
  Box
  extended(const Box &box, Vec2 p);

  Box
  bounding_box(const Piece &piece);

  /** The segment from @p a to @p b, or the shorter arc round @p center. */
  Piece
  join(Vec2 a, Vec2 b, const std::optional<Vec2> &center);

  Piece
  reversed(const Piece &piece);

  /** Whether a piece is a segment with a constant coordinate @p d. */
  bool
  is_level(const Piece &piece, unsigned int d);

  /** Infinite for a segment. */
  double
  radius(const Piece &piece);

  /**
   * The points at which two pieces cross or touch. Where they miss or
   * penetrate each other by less than @p tolerance, they touch in one point.
   * Parallel and concentric pieces have none.
   */
  std::vector<Vec2>
  crossings(const Piece &a, const Piece &b, double tolerance);

  /**
   * Coordinates in which a box starts at the origin and has the longer side 1.
   * They are rounded, so that a geometry that was moved or scaled has the very
   * same ones.
   */
  class UnitFrame
  {
  public:
    explicit UnitFrame(const Box &box);

    Vec2
    to_unit(Vec2 p) const;

    Piece
    to_unit(const Piece &piece) const;

    /** A length keeps about four digits. */
    double
    to_unit(double length) const;

    Vec2
    to_real(Vec2 p) const;

  private:
    Vec2   origin;
    double scale;
  };
} // namespace polariton::meshing

#endif
