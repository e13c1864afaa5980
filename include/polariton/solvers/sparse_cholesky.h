#ifndef polariton_solvers_sparse_cholesky_h
#define polariton_solvers_sparse_cholesky_h

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace polariton
{
  /** A contribution to a sparse matrix. Those at the same place add up. */
  struct MatrixEntry
  {
    std::size_t row;
    std::size_t column;
    double      value;
  };

  /**
   * CHOLMOD's factorisation of a symmetric positive definite matrix on one
   * rank.
   */
  class SparseCholesky
  {
  public:
    /**
     * Entries above the diagonal are ignored, and an empty row gets a one on
     * it. Throws ExcRunFailed if the matrix is not positive definite or memory
     * runs out.
     *
     * The rows that are @p kept are not eliminated. They have to be solved for
     * by the caller, and are numbered from zero in this order.
     */
    SparseCholesky(std::size_t                     size,
                   const std::vector<MatrixEntry> &entries,
                   const std::vector<std::size_t> &kept = {});

    ~SparseCholesky();

    /**
     * The lower triangle of the kept rows' matrix. Call this once, before
     * solve().
     */
    std::vector<MatrixEntry>
    extract_schur_complement();

    /**
     * Replace a right-hand side by the solution. @p solve_kept has to do the
     * same for the kept rows.
     */
    void
    solve(double                              *values,
          const std::function<void(double *)> &solve_kept = {}) const;

    /** The message for one of CHOLMOD's negative status codes. */
    static std::string
    describe_failure(int status);

  private:
    struct Factor;
    std::unique_ptr<Factor> factor;
    const std::size_t       n_kept;
  };
} // namespace polariton

#endif
