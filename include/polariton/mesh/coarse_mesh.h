#ifndef polariton_mesh_coarse_mesh_h
#define polariton_mesh_coarse_mesh_h

#include <polariton/base/bytes.h>
#include <polariton/input/layout.h>

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace polariton
{
  /**
   * A conforming mesh of quadrilaterals as plain data, from which the
   * triangulation is made. An edge is straight or a circular arc, and a cell
   * is the transfinite interpolation of its edges.
   */
  struct CoarseMesh
  {
    struct Cell
    {
      /** Counterclockwise. */
      std::array<unsigned int, 4> vertices;

      /** See Layout::permittivity_of(). */
      unsigned int material = 0;
    };

    /** An edge that is curved, carries a sheet, or both. */
    struct Edge
    {
      std::array<unsigned int, 2> vertices;

      /** The centre of an arc, which is the shorter one between the ends. */
      std::optional<Vec2> center;

      /** The position in Layout::sheets. */
      std::optional<unsigned int> sheet;
    };

    /** An edge on a "pml" side, and the material that lies beyond it. */
    struct OpenEdge
    {
      std::array<unsigned int, 2> vertices;
      unsigned int                material_beyond;
    };

    /** A vertex on a "pml" side at which a sheet runs on into the layer. */
    struct Exit
    {
      unsigned int vertex;
      unsigned int sheet;
    };

    /** The physical region. Vertices on its sides are exactly on them. */
    Box box;

    std::vector<Vec2>     vertices;
    std::vector<Cell>     cells;
    std::vector<Edge>     edges;
    std::vector<OpenEdge> open_edges;
    std::vector<Exit>     exits;

    /** For a checkpoint: all but what tells where the layer is to be added. */
    void
    save(ByteWriter &out) const;

    void
    load(ByteReader &in);

    /** The whole mesh as bytes, to pass between processes. */
    std::string
    pack() const;

    static CoarseMesh
    unpack(const std::string &bytes);
  };

  /** What the user should know of how their geometry was read. */
  struct Remark
  {
    std::string topic;
    std::string text;
    bool        is_warning = false;
  };

  /** A point at which the electric field is not smooth. */
  struct SingularPoint
  {
    enum class Kind
    {
      /** The free end of a sheet. */
      tip,
      /** Sheets meet or change, or the dielectric along a sheet does. */
      junction,
      /** A sheet turns by the given angle. */
      kink,
      /** A corner of dielectrics, or a re-entrant one of the walls. */
      corner
    };

    Vec2 position;
    Kind kind;

    /**
     * For a kink or a corner: in radians, 0 if straight. It is a right angle
     * where more than two dielectric borders meet.
     */
    double angle = 0.;

    /** Whether it touches a region that is more than a dielectric. */
    bool touches_medium = false;
  };

  /**
   * Grade the mesh geometrically and conformingly into its singular points.
   * @p n_levels is asked for each point, with the length of the longest edge
   * at it; each level shrinks the cells at the point by @p ratio. Call this
   * before add_layer().
   */
  void
  grade_into_singular_points(
    CoarseMesh                                                       &mesh,
    const Layout                                                     &layout,
    const std::function<unsigned int(const SingularPoint &, double)> &n_levels,
    double                                                            ratio);

  /**
   * Line the cells of a @p material along its borders with thin rows that end
   * at the given ascending @p depths, where the cells are deeper. A row that
   * would spoil a cell is left out. Call this before the grading.
   */
  void
  add_boundary_rows(CoarseMesh                &mesh,
                    const Layout              &layout,
                    unsigned int               material,
                    const std::vector<double> &depths);

  /**
   * Remove the cells of perfect conductors, which leaves metal walls. Call this
   * after add_layer(). Throws ExcInput if no cell of the box is left.
   */
  void
  remove_conductors(CoarseMesh &mesh, const Layout &layout);

  /**
   * Extrude rows of rectangles of the given widths, innermost first, from each
   * side that has some, and fill the corners between two such sides. Materials
   * and sheets continue as CoarseMesh::open_edges and CoarseMesh::exits say.
   */
  void
  add_layer(CoarseMesh &mesh, const std::array<std::vector<double>, 4> &widths);

  /**
   * Rotate the vertex lists so that all cells agree on the direction of each
   * edge, periodic partners counting as one edge. The edges of a cell with
   * vertices a, b, c, d run a-b, d-c, a-d and b-c. Call this last.
   */
  void
  orient_cells(CoarseMesh &mesh, const Layout &layout);
} // namespace polariton

#endif
