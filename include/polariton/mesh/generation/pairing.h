#ifndef polariton_mesh_generation_pairing_h
#define polariton_mesh_generation_pairing_h

#include <polariton/mesh/draft_mesh.h>

namespace polariton::meshing
{
  /** Join the pairs of triangles that make good quadrilaterals. */
  void
  pair_good_triangles(DraftMesh &mesh);

  /**
   * Turn a mesh of triangles into one of about half as many quadrilaterals, by
   * a maximum matching. Some will be poor, or not even convex. This fails
   * if a face has an odd number of edges.
   */
  bool
  pair_all_triangles(DraftMesh &mesh);
} // namespace polariton::meshing

#endif
