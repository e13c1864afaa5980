#ifndef polariton_mesh_singular_points_h
#define polariton_mesh_singular_points_h

#include <polariton/mesh/drawing/arrangement.h>

namespace polariton::meshing
{
  struct SingularVertex
  {
    SingularPoint point;

    /** The vertex and its periodic images. */
    std::vector<unsigned int> vertices;
  };

  std::vector<SingularVertex>
  find_singular_vertices(const Arrangement &arrangement, const Layout &layout);
} // namespace polariton::meshing

#endif
