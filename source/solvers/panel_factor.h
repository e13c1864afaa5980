#ifndef polariton_solvers_panel_factor_h
#define polariton_solvers_panel_factor_h

#include <polariton/base/large_array.h>

#include <vector>

namespace polariton
{
  /**
   * The columns of a sparse Cholesky factor, laid out for solves with one
   * right-hand side.
   *
   * The supernodes of a plane mesh are too small for BLAS, and a simplicial
   * factor has an index for each entry. Here up to four columns with the same
   * pattern form a <i>panel</i>. Its rows are stored four at a time, so that
   * a solve is one stream of SIMD vectors.
   */
  class PanelFactor
  {
  public:
    /** For a factor with @p size rows. */
    PanelFactor(std::size_t size, std::size_t expected_entries);

    /**
     * Append the next @p n_columns columns. They are the first ones of a
     * dense lower trapezoid, stored by columns, with the given @p rows.
     */
    void
    append(const double *values,
           const int    *rows,
           unsigned int  n_rows,
           unsigned int  n_columns);

    /**
     * Apply the inverse of the factor, completed by columns of the identity.
     * The vector has one spare entry at its end, which must be zero.
     */
    void
    solve(double *vector) const;

    void
    solve_transposed(double *vector) const;

  private:
    struct Panel
    {
      unsigned int width;

      /** The groups of four rows below the diagonal block. */
      unsigned int n_groups;
    };

    const std::size_t size;
    std::size_t       n_all_columns = 0;

    std::vector<Panel>        panels;
    std::vector<unsigned int> row_indices;

    /**
     * For each panel: the columns of its diagonal block, with the diagonal
     * inverted, and then those of each group.
     */
    LargeArray entries;
  };
} // namespace polariton

#endif
