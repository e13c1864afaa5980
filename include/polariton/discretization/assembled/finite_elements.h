#ifndef polariton_discretization_assembled_finite_elements_h
#define polariton_discretization_assembled_finite_elements_h

#include <polariton/discretization/fields.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_nedelec.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/lac/vector.h>

namespace polariton
{
  /**
   * A Space in deal.II's own terms: E in FE_Nedelec and H in FE_DGQ, with
   * DoFHandlers and constraints. This is the way from Fields to FEValues,
   * DataOut, VectorTools and the rest of the library.
   */
  class FiniteElements
  {
  public:
    using VectorType   = dealii::TrilinosWrappers::MPI::Vector;
    using CellIterator = dealii::DoFHandler<2>::active_cell_iterator;

    explicit FiniteElements(const Space &space);

    /** One of Space::cells, as a cell of one of the two DoFHandlers. */
    CellIterator
    cell(unsigned int position, const dealii::DoFHandler<2> &dof_handler) const;

    /** E as a vector with ghost entries. */
    VectorType
    electric_vector(const Fields &fields) const;

    /** H as a vector with ghost entries. */
    VectorType
    magnetic_vector(const Fields &fields) const;

    /** Write a cell's nodal values of E, given with ghost entries. */
    void
    nodal_values(const VectorType &electric,
                 unsigned int      position,
                 double           *values) const;

    const Space                          &space;
    const dealii::MappingQ<2>             mapping;
    const dealii::FE_Nedelec<2>           electric_fe;
    const dealii::FE_DGQArbitraryNodes<2> magnetic_fe;

    dealii::DoFHandler<2> electric_dofs;
    dealii::DoFHandler<2> magnetic_dofs;
    dealii::IndexSet      relevant_electric_dofs;

    /** Hanging nodes and periodicity. */
    dealii::AffineConstraints<double> continuity;

    /** The same, and no tangential field on metal. */
    dealii::AffineConstraints<double> constraints;

    /**
     * From FE_Nedelec's coefficients to the values of the NodalBasis, and back.
     */
    dealii::FullMatrix<double> to_nodal;
    dealii::FullMatrix<double> from_nodal;

  private:
    void
    constrain_periodic_faces();
  };
} // namespace polariton

#endif
