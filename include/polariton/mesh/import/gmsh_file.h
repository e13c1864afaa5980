#ifndef polariton_mesh_import_gmsh_file_h
#define polariton_mesh_import_gmsh_file_h

#include <polariton/mesh/coarse_mesh.h>

#include <array>
#include <filesystem>
#include <string>
#include <vector>

namespace polariton::meshing
{
  /** What a Gmsh file holds, as far as it matters here. */
  struct GmshFile
  {
    /** A line, triangle or quadrilateral; unused entries are #none. */
    struct Element
    {
      std::array<unsigned int, 4> corners;

      /** Above first order, a node on the edge from each corner to the next. */
      std::array<unsigned int, 4> edge_nodes;

      /** The number of the curve or surface that it is part of. */
      int entity;
    };

    struct PhysicalGroup
    {
      int         dimension;
      int         number;
      std::string name;

      /** In ascending order. */
      std::vector<int> entities;
    };

    std::vector<Vec2>          nodes;
    std::vector<Element>       lines;
    std::vector<Element>       cells;
    std::vector<PhysicalGroup> groups;
  };

  /**
   * Load a mesh, or run a script and mesh its geometry at second order. Throws
   * ExcInput unless that gives a plane mesh of about @p max_cells at most.
   */
  GmshFile
  load_gmsh_file(const std::filesystem::path &file,
                 double                       max_cells,
                 const Origin                &origin);

  /** Check such data against the layout, and split the cells where needed. */
  CoarseMesh
  import_mesh(const GmshFile &file, const Layout &layout, double max_cells);
} // namespace polariton::meshing

#endif
