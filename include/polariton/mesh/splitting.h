#ifndef polariton_mesh_splitting_h
#define polariton_mesh_splitting_h

#include <polariton/mesh/draft_mesh.h>

namespace polariton::meshing
{
  /**
   * The edges to cut, each by its two vertices and in one direction only, and
   * the share of its length that lies before the cut.
   */
  using Cuts = std::map<std::pair<unsigned int, unsigned int>, double>;

  /**
   * Cut some edges, and divide the cells at them into quadrilaterals. A
   * triangle must have an odd number of cuts, a quadrilateral an even one. Two
   * cuts that flank a corner give three cells in a row: one with that corner as
   * its vertex 1, and two trapezoids that have their common edge as edge 2.
   */
  void
  split_edges(DraftMesh &mesh, const Cuts &cuts);

  /** Halve all edges: a triangle gives three cells, a quadrilateral four. */
  void
  subdivide(DraftMesh &mesh);
} // namespace polariton::meshing

#endif
