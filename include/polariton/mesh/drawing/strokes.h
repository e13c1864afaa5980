#ifndef polariton_mesh_drawing_strokes_h
#define polariton_mesh_drawing_strokes_h

#include <polariton/geometry/proximity.h>
#include <polariton/mesh/drawing/arrangement.h>

namespace polariton::meshing
{
  /** A piece of the drawing, and what it belongs to: one of the three. */
  struct Stroke
  {
    Piece                       piece;
    std::optional<unsigned int> side;
    std::optional<unsigned int> sheet;
    std::optional<unsigned int> region;

    /** The piece before it was aligned with an axis. */
    Piece original = piece;
  };

  /** Where the user drew a stroke that is no side. */
  Origin
  origin_of(const Stroke &stroke, const Layout &layout);

  /**
   * The strokes of a layout, and the points in the box at which they end or
   * meet. This is where rounding errors of the input are forgiven.
   */
  class Drawing
  {
  public:
    /** A point on a stroke: its parameter, and its number among points(). */
    using Stop = std::pair<double, unsigned int>;

    explicit Drawing(const Layout &layout);

    /** The distance below which two points are the same. */
    double
    tolerance() const;

    /** The sides come first, and run counterclockwise. */
    const std::vector<Stroke> &
    strokes() const;

    const std::vector<Vec2> &
    points() const;

    /** What was moved, and which gaps were kept. */
    const std::vector<Remark> &
    remarks() const;

    /** The points on a piece, in its order. */
    std::vector<Stop>
    stops(const Piece &piece) const;

  private:
    void
    collect_strokes();

    /** Make the segments that are nearly parallel to an axis exactly so. */
    void
    align_with_axes();

    /** Enter a point, moved onto the strokes that it nearly hits. */
    void
    add_point(Vec2 p);

    void
    add_crossings(const Piece &a, const Piece &b);

    const Layout       &layout;
    const Box           box;
    double              snap_distance = 0.;
    std::vector<Stroke> all_strokes;
    std::vector<Vec2>   all_points;
    std::vector<Remark> all_remarks;
    Proximity           stroke_finder;
    Proximity           point_finder;
  };
} // namespace polariton::meshing

#endif
