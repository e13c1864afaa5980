#ifndef polariton_mesh_quality_h
#define polariton_mesh_quality_h

#include <polariton/mesh/draft_mesh.h>

namespace polariton::meshing
{
  /** The worst values that the Jacobian J of a cell's map takes. */
  struct Quality
  {
    /** det J over the product of its columns' lengths: 1 for a rectangle. */
    double sine = 1.;

    /**
     * sqrt(2) over the Frobenius norm of the inverse of J: the side of the
     * square that has about the same stable time step.
     */
    double height = std::numeric_limits<double>::max();

    bool
    is_valid() const;
  };

  Quality
  measure(const DraftMesh &mesh, const DraftMesh::Cell &cell);

  /** The worst of all cells, which must be quadrilaterals. */
  Quality
  measure(const DraftMesh &mesh);

  /**
   * Whether no two cells that touch link a periodic side to the opposite one.
   */
  bool
  has_three_cells_across(const DraftMesh &mesh, const Layout &layout);
} // namespace polariton::meshing

#endif
