#ifndef polariton_solvers_condensed_solver_h
#define polariton_solvers_condensed_solver_h

#include <polariton/base/large_array.h>
#include <polariton/discretization/space.h>
#include <polariton/solvers/substructured_solver.h>

namespace polariton
{
  /**
   * A direct solver for a symmetric positive definite system for E, given cell
   * by cell. Each cell's inner unknowns are eliminated by dense algebra, and
   * only the skeleton goes to the SubstructuredSolver.
   */
  class CondensedSolver
  {
  public:
    /** @p cell_matrix returns the matrix of a cell in the NodalBasis. */
    CondensedSolver(
      const Space                                    &space,
      const std::function<SmallMatrix(unsigned int)> &cell_matrix);

    /**
     * Replace the cells' contributions to the right-hand side by the solution,
     * both laid out like Fields::electric. @p walls is the solution on each of
     * Space::metal_faces; empty means zero.
     */
    void
    solve(std::vector<double> &values, const std::vector<double> &walls);

  private:
    /** Store the cells' factors, and return the matrix of the skeleton. */
    template <unsigned int r>
    std::vector<MatrixEntry>
    condense(const std::function<SmallMatrix(unsigned int)> &cell_matrix);

    void
    add_entries(const Space::Cell        &cell,
                const SmallMatrix        &schur,
                std::vector<MatrixEntry> &entries) const;

    template <unsigned int r>
    void
    eliminate(const std::vector<double> &values);

    template <unsigned int r>
    void
    substitute(std::vector<double> &values);

    const Space &space;

    /** The data of each CondensedBatch. */
    LargeArray factors;

    /** The Schur complement of the cell at each of Space::metal_faces. */
    std::vector<SmallMatrix> wall_matrices;

    std::vector<double>                skeleton;
    std::optional<SubstructuredSolver> solver;
  };
} // namespace polariton

#endif
