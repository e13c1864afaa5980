#ifndef polariton_solvers_substructured_solver_h
#define polariton_solvers_substructured_solver_h

#include <polariton/discretization/ghost_exchange.h>
#include <polariton/solvers/direct_solver.h>

#include <optional>

namespace polariton
{
  /**
   * A direct solver for the sum of the ranks' own symmetric positive definite
   * matrices. Each rank eliminates the rows that it alone has, and only those
   * on the borders between ranks go to a distributed DirectSolver.
   */
  class SubstructuredSolver
  {
  public:
    /**
     * The rows are those of an array for @p exchange. Entries above the
     * diagonal are ignored. A row without entries is one of the identity.
     */
    SubstructuredSolver(const GhostExchange     &exchange,
                        std::vector<MatrixEntry> entries,
                        const Communicator      &communicator);

    /** Replace this rank's share of a right-hand side by the solution. */
    void
    solve(std::vector<double> &values);

  private:
    std::optional<SparseCholesky> inner;

    /** These are not set if no row is shared. */
    std::optional<GhostExchange> border_exchange;
    std::optional<DirectSolver>  border;
    std::vector<double>          border_values;
  };
} // namespace polariton

#endif
