#ifndef polariton_discretization_direct_solver_h
#define polariton_discretization_direct_solver_h

#include <polariton/base/communicator.h>
#include <polariton/discretization/sparse_cholesky.h>

namespace polariton
{
  /**
   * A factorisation of a distributed symmetric positive definite matrix, for
   * many solves: by CHOLMOD on one rank, and by Trilinos' MUMPS on several.
   */
  class DirectSolver
  {
  public:
    /**
     * The ranks own consecutive ranges of @p n_owned rows, and may contribute
     * to any row. Entries above the diagonal are ignored. A row without entries
     * becomes a row of the identity.
     */
    DirectSolver(std::size_t              n_owned,
                 std::vector<MatrixEntry> entries,
                 const Communicator      &communicator);

    ~DirectSolver();

    /** Replace this rank's part of a right-hand side by that of the solution.
     */
    void
    solve(double *values) const;

  private:
    struct Mumps;
    std::unique_ptr<SparseCholesky> serial;
    std::unique_ptr<Mumps>          parallel;
  };
} // namespace polariton

#endif
