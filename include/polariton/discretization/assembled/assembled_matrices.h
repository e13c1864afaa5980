#ifndef polariton_discretization_assembled_assembled_matrices_h
#define polariton_discretization_assembled_assembled_matrices_h

#include <polariton/discretization/assembled/finite_elements.h>

#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace polariton
{
  /**
   * The operators of the weak form as distributed Trilinos matrices, assembled
   * with FEValues on FE_Nedelec. They share no code with the matrix-free
   * kernels. Hanging and periodic unknowns are eliminated; those on metal are
   * not.
   */
  struct AssembledMatrices
  {
    explicit AssembledMatrices(const FiniteElements &elements);

    /** (epsilon E, phi) */
    dealii::TrilinosWrappers::SparseMatrix mass;

    /** (epsilon diag(sigma_y, sigma_x) E, phi), in the layer. */
    dealii::TrilinosWrappers::SparseMatrix damping;

    /** (curl E, psi) */
    dealii::TrilinosWrappers::SparseMatrix curl;

    /** In the layer, the term of #curl that drives Fields::split. */
    dealii::TrilinosWrappers::SparseMatrix split_curl;

    /** The diagonal of (mu H, psi). */
    FiniteElements::VectorType magnetic_mass;

    /**
     * The face integral over the sheets, (J, phi . t), as a quadrature. This
     * has a row with phi . t for each Gauss point of each of
     * Space::sheet_faces.
     */
    dealii::TrilinosWrappers::SparseMatrix sheet_trace;

    /** The weight of each point. The two sides of a sheet have half each. */
    FiniteElements::VectorType sheet_weights;
  };
} // namespace polariton

#endif
