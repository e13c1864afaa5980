#ifndef polariton_mesh_generation_mesher_h
#define polariton_mesh_generation_mesher_h

#include <polariton/mesh/coarse_mesh.h>

namespace polariton
{
  /** What the physics asks of a mesh. */
  struct MeshRequest
  {
    enum class Type
    {
      /** Cartesian where the layout allows it and that is no dearer. */
      automatic,
      cartesian,
      unstructured
    };

    /**
     * The edge length wanted of the final quadrilaterals at a point. The
     * mesher goes below it where curvature, short pieces or gaps force it to.
     */
    std::function<double(Vec2)> size;

    /** Points at which #size has local minima, so that none is overlooked. */
    std::vector<Vec2> fine_spots;

    Type type = Type::automatic;

    /** Whether the smallest cell will set the time step. */
    bool is_for_explicit_steps = false;

    /** A request for more cells is refused before they are made. */
    double max_cells = 1e6;

    /** Where the user stated the sizes, for that message. */
    Origin origin;
  };

  /** The parts of the sheets that lie in the box, and their singular points. */
  struct SheetOutline
  {
    /** For each of Layout::sheets. */
    std::vector<Path> paths;

    /** Dielectric corners included. */
    std::vector<SingularPoint> singular_points;

    /** A side, a wall, a sheet or a border of a region. */
    struct Border
    {
      Piece piece;

      /** The larger of those on its two hands. */
      double permittivity;

      /** The materials. On the right there is none behind a wall or a periodic
       * side. */
      unsigned int                left  = 0;
      std::optional<unsigned int> right = {};

      std::optional<unsigned int> sheet = {};
      std::optional<unsigned int> side  = {};
    };
    std::vector<Border> borders = {};

    /** The boundary where it is metal, and where it is a magnetic wall. */
    Path electric_walls = {};
    Path magnetic_walls = {};

    std::vector<Remark> remarks = {};
  };

  /**
   * Clip and join the layout's sheets and regions, which needs Layout::box.
   * Throws ExcInput for a geometry that has no meaning or cannot be meshed.
   */
  SheetOutline
  outline_sheets(const Layout &layout);

  /** The same for a mesh that is given. It has no layer. */
  SheetOutline
  outline_sheets(const CoarseMesh &mesh, const Layout &layout);

  /** Mesh Layout::box. Throws ExcInput if no valid mesh can be had. */
  CoarseMesh
  generate_mesh(const Layout &layout, const MeshRequest &request);

  /** Whether a mesh fills its box, with no hole and no other wall. */
  bool
  fills_box(const CoarseMesh &mesh);

  /** Mesh the sheets and regions of such a mesh anew. */
  CoarseMesh
  regenerate_mesh(const CoarseMesh  &mesh,
                  const Layout      &layout,
                  const MeshRequest &request);

  /**
   * Read Layout::mesh_file, meshing it first if it is a script, and split its
   * cells into quadrilaterals where needed. The box is its bounding box.
   */
  CoarseMesh
  read_mesh_file(const Layout &layout, double max_cells);

  /** The same, and append what the user should know to @p warnings. */
  CoarseMesh
  read_mesh_file(const Layout             &layout,
                 double                    max_cells,
                 std::vector<std::string> &warnings);
} // namespace polariton

#endif
