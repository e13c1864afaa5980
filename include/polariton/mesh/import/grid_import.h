#ifndef polariton_mesh_import_grid_import_h
#define polariton_mesh_import_grid_import_h

#include <polariton/mesh/coarse_mesh.h>

#include <deal.II/grid/tria.h>

namespace polariton
{
  /**
   * The active cells of a user's serial triangulation, which has no hanging
   * nodes, as a mesh for this program. Each rank passes the same one.
   *
   * A sheet is the faces whose manifold id is its "Physical group", and a
   * region is the cells with that material id. A face that its manifold bends
   * becomes the circular arc through its ends and its middle. The rules for the
   * sides are those for a mesh file. Throws ExcInput if the triangulation does
   * not fit the layout.
   */
  CoarseMesh
  import_triangulation(const dealii::Triangulation<2> &triangulation,
                       const Layout                   &layout);
} // namespace polariton

#endif
