#ifndef polariton_mesh_generation_generators_h
#define polariton_mesh_generation_generators_h

#include <polariton/mesh/draft_mesh.h>
#include <polariton/mesh/generation/mesher.h>

namespace polariton::meshing
{
  /** The lines of a tensor-product mesh: their x, and their y. */
  using MeshLines = std::array<std::vector<double>, 2>;

  /** Whether all curves are segments parallel to the axes. */
  bool
  is_rectilinear(const Arrangement &arrangement);

  /** The lines through the vertices of a rectilinear arrangement. */
  MeshLines
  necessary_lines(const Arrangement &arrangement);

  /** Those, and as many between them as the sizes ask for. */
  MeshLines
  cartesian_lines(const Arrangement &arrangement,
                  const Layout      &layout,
                  const MeshRequest &request);

  DraftMesh
  cartesian_mesh(const Arrangement &arrangement, const MeshLines &lines);

  /** Of about @p n_cells cells; none if no way of meshing gave valid ones. */
  std::optional<DraftMesh>
  unstructured_mesh(const Arrangement &arrangement,
                    const Layout      &layout,
                    const MeshRequest &request,
                    double             n_cells);
} // namespace polariton::meshing

#endif
