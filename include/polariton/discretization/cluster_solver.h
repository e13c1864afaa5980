#ifndef polariton_discretization_cluster_solver_h
#define polariton_discretization_cluster_solver_h

#include <polariton/discretization/space.h>
#include <polariton/discretization/sparse_cholesky.h>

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
     */
    ClusterSolver(const Space                    &space,
                  unsigned int                    width,
                  const std::vector<MatrixEntry> &entries);

    /** The place in #values of a row that had entries on this rank. */
    unsigned int
    slot(std::size_t row) const;

    /** Call this when #values holds this rank's share of the right-hand side.
     */
    void
    start();

    void
    solve();

    /** After this, #values holds the solution. */
    void
    finish();

    std::vector<double> values;

  private:
    std::map<std::size_t, unsigned int> slots;
    std::optional<GhostExchange>        exchange;
    std::optional<SparseCholesky>       factor;
  };
} // namespace polariton

#endif
