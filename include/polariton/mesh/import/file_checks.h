#ifndef polariton_mesh_import_file_checks_h
#define polariton_mesh_import_file_checks_h

#include <polariton/mesh/draft_mesh.h>

namespace polariton::meshing
{
  /**
   * Find the bounding box of a mesh from a file, and put the vertices that
   * nearly lie on its sides, or opposite their periodic images, exactly there.
   */
  void
  fit_box(CoarseMesh &mesh, const Layout &layout);

  /** Refuse a mesh with overlaps, cracks, hanging nodes or separate parts. */
  void
  check_conformity(const DraftMesh &mesh, const Origin &origin);

  /** Refuse "pml" and periodic sides that are not whole sides of the box. */
  void
  check_sides(const DraftMesh &mesh, const Layout &layout);

  /**
   * A point at which a sheet, a border or a wall turns a little at both ends of
   * one straight edge, as a smooth curve does in a mesh of first order.
   */
  std::optional<Vec2>
  find_faceted_curve(const DraftMesh &mesh, const Layout &layout);
} // namespace polariton::meshing

#endif
