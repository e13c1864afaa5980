#ifndef polariton_discretization_sparse_cholesky_h
#define polariton_discretization_sparse_cholesky_h

#include <cstddef>
#include <memory>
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

  /** CHOLMOD's factorisation of a symmetric positive definite matrix on one
   * rank. */
  class SparseCholesky
  {
  public:
    /**
     * Entries above the diagonal are ignored. Throws ExcRunFailed if the matrix
     * is not positive definite or memory runs out.
     */
    SparseCholesky(std::size_t size, const std::vector<MatrixEntry> &entries);

    ~SparseCholesky();

    /** Replace a right-hand side by the solution. Only the first call
     * allocates. */
    void
    solve(double *values) const;

  private:
    struct Cholmod;
    std::unique_ptr<Cholmod> cholmod;
  };
} // namespace polariton

#endif
