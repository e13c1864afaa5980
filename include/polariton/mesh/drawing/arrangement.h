#ifndef polariton_mesh_drawing_arrangement_h
#define polariton_mesh_drawing_arrangement_h

#include <polariton/mesh/coarse_mesh.h>

namespace polariton::meshing
{
  /** A joint that turns by less, about one degree, was meant to be smooth. */
  constexpr double smooth_angle = 0.02;

  /** A line that mesh edges must follow. */
  struct Curve
  {
    /** The same twice for a full circle. */
    std::array<unsigned int, 2> vertices;

    Piece piece;

    std::optional<unsigned int> sheet;

    /** The side of the box along which it runs. */
    std::optional<unsigned int> side;

    /**
     * The materials on its two hands. The boundary has the domain on its left,
     * and a material on its right only where that is the absorbing layer's.
     */
    unsigned int                left = 0;
    std::optional<unsigned int> right;
  };

  /**
   * The sheets, borders and boundary, as curves that meet only at their ends.
   */
  struct Arrangement
  {
    Box box;

    /** Points closer than this were taken for the same. */
    double tolerance = 0.;

    std::vector<Vec2>             vertices;
    std::vector<Curve>            curves;
    std::vector<CoarseMesh::Exit> exits;
    std::vector<Remark>           remarks = {};
  };

  /**
   * Cut the layout's sheets and regions at the box and at each other. Each
   * vertex on a periodic side has an exact image on the opposite one. The
   * result does not depend on the order or the direction of the pieces.
   */
  Arrangement
  arrange(const Layout &layout);

  /**
   * Join the curves that merely continue each other, drop the vertices that
   * are then unused, and put all in an order given by their positions.
   */
  void
  simplify(Arrangement &arrangement, const Layout &layout);

  /** Refuse a sheet on the boundary, unless that is a "pmc" side. */
  void
  check_sheet_on_side(const Curve &curve, const Layout &layout);

  /** For each vertex, the first among itself and its periodic images. */
  std::vector<unsigned int>
  periodic_representatives(const std::vector<Vec2> &vertices,
                           const Box               &box,
                           const Layout            &layout);

  bool
  is_periodic(const Curve &curve, const Layout &layout);

  /** A point as it is quoted in messages. */
  std::string
  quote(Vec2 p);
} // namespace polariton::meshing

#endif
