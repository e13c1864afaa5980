#ifndef polariton_solvers_direct_solver_h
#define polariton_solvers_direct_solver_h

#include <polariton/base/communicator.h>
#include <polariton/solvers/sparse_cholesky.h>

namespace polariton
{
  /**
   * A factorisation of a distributed symmetric positive definite matrix, for
   * many solves: by CHOLMOD on one rank, and by MUMPS on several. A matrix so
   * small that the messages of MUMPS would cost more than the work is
   * factorised whole by every rank.
   */
  class DirectSolver
  {
  public:
    /** The most rows of a matrix that every rank factorises. */
    static constexpr std::size_t max_replicated_rows = 2000;

    /**
     * The ranks own consecutive ranges of @p n_owned rows, and may contribute
     * to any row. Entries above the diagonal are ignored. A row without entries
     * becomes a row of the identity.
     */
    DirectSolver(std::size_t              n_owned,
                 std::vector<MatrixEntry> entries,
                 const Communicator      &communicator);

    ~DirectSolver();

    /**
     * Replace this rank's part of a right-hand side by that of the solution.
     */
    void
    solve(double *values) const;

  private:
    struct Mumps;
    std::unique_ptr<SparseCholesky> whole;
    std::unique_ptr<Mumps>          parallel;

    const Communicator communicator;
    const std::size_t  n_owned;
    const std::size_t  first_owned;

    /** Where several ranks have the whole factor, the whole right-hand side. */
    mutable std::vector<double> gathered;
  };
} // namespace polariton

#endif
