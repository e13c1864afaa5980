#ifndef polariton_discretization_lumped_lumped_cell_h
#define polariton_discretization_lumped_lumped_cell_h

#include <polariton/discretization/lumped/kernels.h>
#include <polariton/discretization/space.h>

namespace polariton
{
  /**
   * The mass matrix M<sub>2</sub> of one cell, with both components of E at the
   * Gauss-Lobatto points: a symmetric 2 by 2 matrix at each of them.
   */
  class LumpedCell
  {
  public:
    /** The matrix at a node of a face, in tangential and normal components. */
    struct FaceMass
    {
      double tt;
      double tn;
      double nn;
    };

    LumpedCell(const NodalBasis &basis, const Space::Cell &cell);

    /** The entries 00, 01 and 11. */
    std::array<double, 3>
    at(unsigned int ix, unsigned int iy) const;

    FaceMass
    on_face(unsigned int face, unsigned int k) const;

    const bool is_rectangle;

  private:
    const NodalBasis  &basis;
    const Space::Cell &cell;
  };

  kernels::Tables
  make_kernel_tables(const NodalBasis &basis);

  /** The kernel that each cell of the space needs. */
  std::vector<kernels::CellKind>
  classify_cells(const Space &space);

  /** A cell's coefficients, in the order of kernels::BatchLayout. */
  std::vector<double>
  kernel_coefficients(const Space       &space,
                      const Space::Cell &cell,
                      kernels::CellKind  kind);

  /** The part of them that depends on the step; zero gives no damping. */
  std::vector<double>
  layer_gains(const Space &space, const Space::Cell &cell, double time_step);
} // namespace polariton

#endif
