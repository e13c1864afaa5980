#ifndef polariton_mesh_generation_gmsh_backend_h
#define polariton_mesh_generation_gmsh_backend_h

#include <polariton/mesh/draft_mesh.h>

namespace polariton::meshing
{
  /**
   * Start Gmsh silently, on one thread and without the user's configuration.
   * Gmsh can crash or hang, so call this only under run_in_child_process().
   */
  void
  start_gmsh();

  /** An edge that a triangulation must have. */
  struct RequiredEdge
  {
    /** In the direction of the curve. */
    std::array<unsigned int, 2> vertices;
    unsigned int                curve;
  };

  /**
   * Fill a mesh that has no cells yet with triangles of the given edge length,
   * of which there will be about @p n_expected. Return whether Gmsh managed.
   */
  bool
  triangulate(DraftMesh                         &mesh,
              const std::vector<RequiredEdge>   &edges,
              const std::function<double(Vec2)> &size,
              double                             n_expected);
} // namespace polariton::meshing

#endif
