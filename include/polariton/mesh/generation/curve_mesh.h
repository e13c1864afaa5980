#ifndef polariton_mesh_generation_curve_mesh_h
#define polariton_mesh_generation_curve_mesh_h

#include <polariton/mesh/generation/gmsh_backend.h>
#include <polariton/mesh/generation/size_field.h>

namespace polariton::meshing
{
  /**
   * Where curves meet at a sharp angle, make their ends into curves of their
   * own, equally long and one edge each, so that a single cell fills the tip of
   * the wedge. These are appended. In a cusp, where that cell's Jacobian would
   * vanish, they are straight.
   */
  void
  cut_off_wedges(Arrangement        &arrangement,
                 const Layout       &layout,
                 const SizeFunction &size);

  /**
   * Divide the curves into edges, alike on opposite periodic sides, and add
   * the vertices to @p mesh. The curves from @p first_wedge on stay whole. If
   * each edge @p will_be_halved, they are twice as long as @p size says;
   * otherwise each face gets an even number, as quadrilaterals need.
   */
  std::vector<RequiredEdge>
  mesh_curves(DraftMesh          &mesh,
              unsigned int        first_wedge,
              const Layout       &layout,
              const SizeFunction &size,
              bool                will_be_halved);
} // namespace polariton::meshing

#endif
