#ifndef polariton_planning_fitting_h
#define polariton_planning_fitting_h

#include <polariton/mesh/cell_key.h>
#include <polariton/planning/sizing.h>

namespace polariton
{
  /** The height of the thinnest cell, which sets an explicit step. */
  double
  smallest_height(const CoarseMesh &mesh);

  /** About how many cells a mesh has once it is as fine as @p sizing asks. */
  double
  count_fitted_cells(const CoarseMesh &mesh, const Sizing &sizing);

  /**
   * The part of fitting that comes before the PML is added, whose rows would
   * otherwise be split too. All cells are split for as long as nearly all have
   * to be. A mesh with long slivers is made anew as @p request says, if it
   * fills its box.
   */
  CoarseMesh
  fit_coarse_mesh(CoarseMesh    mesh,
                  const Layout &layout,
                  const Sizing &sizing,
                  MeshRequest   request);

  /**
   * Whether a descendant of a cell of @p mesh, which has its PML, is coarser
   * than @p sizing asks. In the PML only the width along the side counts.
   */
  bool
  is_too_coarse(const CoarseMesh &mesh,
                const Sizing     &sizing,
                const CellKey    &key,
                Vec2              center,
                double            size);

  /**
   * A vertex at which the mesh has a sliver that is far too long. A mesher
   * leaves those at a narrow gap unless it is told of a size there. Refinement
   * keeps their shape, so it takes a vast number of cells and converges badly.
   */
  std::optional<Vec2>
  find_long_sliver(const CoarseMesh &mesh, const Sizing &sizing);
} // namespace polariton

#endif
