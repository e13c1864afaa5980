#ifndef polariton_discretization_lumped_cluster_solver_h
#define polariton_discretization_lumped_cluster_solver_h

#include <polariton/base/large_array.h>
#include <polariton/discretization/space.h>
#include <polariton/solvers/sparse_cholesky.h>

namespace polariton
{
  /**
   * A solver for a distributed symmetric positive definite matrix whose graph
   * falls into many small clusters. Each cluster is given to one rank, so a
   * solve is an exchange between neighbours, local work, and an exchange back.
   * Its three stages are apart, so that the caller can work in between.
   */
  class ClusterSolver
  {
  public:
    /**
     * The rows and columns of @p entries are positions in an array with @p
     * width entries for each edge of the skeleton. Both triangles are given.
     *
     * The caller's arrays have rows of their own. @p links is the matrix that
     * takes a solution to those, and its transpose gives the right-hand side.
     */
    ClusterSolver(const Space                    &space,
                  unsigned int                    width,
                  const std::vector<MatrixEntry> &entries,
                  std::vector<MatrixEntry>        links);

    /** Begin with this rank's share of the residuals. */
    void
    start(const LargeArray &residuals);

    void
    solve();

    /** Add the solution to the rows of #links. */
    void
    finish(LargeArray &result);

    /** Their columns are ours, but the caller may renumber their rows. */
    std::vector<MatrixEntry> links;

  private:
    std::vector<double>           values;
    std::optional<GhostExchange>  exchange;
    std::optional<SparseCholesky> factor;
  };

  /**
   * Replace each of @p values, which are laid out like the rows of the
   * ClusterSolver's @p entries, by the largest in its cluster on any rank.
   */
  void
  spread_maximum(const Space                    &space,
                 unsigned int                    width,
                 const std::vector<MatrixEntry> &entries,
                 std::vector<double>            &values);
} // namespace polariton

#endif
