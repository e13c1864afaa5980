#ifndef polariton_discretization_lumped_lumped_skeleton_h
#define polariton_discretization_lumped_lumped_skeleton_h

#include <polariton/discretization/lumped/cluster_solver.h>
#include <polariton/discretization/lumped/fine_cells.h>
#include <polariton/discretization/lumped/kernels.h>

namespace polariton
{
  /**
   * What is left of the mass matrix M<sub>2</sub> when the cells have
   * eliminated their own unknowns: a system for the tangential component at the
   * r+1 Gauss-Lobatto points of each edge.
   *
   * Inside an edge it is diagonal, and at a vertex it is a block as large as
   * the number of edges. Those parts are inverted here, and are applied chunk
   * by chunk as soon as the sweep has passed all their cells, while they are in
   * cache. What hanging edges link up, or several ranks share, goes to a
   * ClusterSolver.
   *
   * A hanging edge follows its coarse neighbour's trace <i>without the highest
   * Legendre mode</i>. Then dropping that mode commutes with the constraint,
   * and fine and coarse cells see the same change of E.
   */
  class LumpedSkeleton
  {
  public:
    LumpedSkeleton(const Space &space, const FineCells &fine);

    /** Whether the ClusterSolver has to wait for this cell. */
    bool
    feeds_clusters(unsigned int cell) const;

    /**
     * The parts are solved in turn: one after each chunk of the sweep, one with
     * the clusters' edges, and this one with all that fine cells reach.
     */
    static unsigned int
    fine_part(unsigned int n_chunks);

    /** Lay out the arrays, given for each cell its chunk or the fine part. */
    void
    schedule(const std::vector<unsigned int> &part_of_cell,
             unsigned int                     n_chunks);

    /** Where a face's values are in #residuals and #changes. */
    unsigned int
    offset(unsigned int cell, unsigned int face) const;

    /** An offset for unused SIMD lanes. */
    unsigned int
    spare_offset() const;

    /** Prescribe this step's changes on the walls; see Forcing::walls. */
    void
    set_walls(const std::vector<double> &walls);

    /** What can be solved after a chunk. */
    kernels::SkeletonPart
    part(unsigned int index);

    /** Call this once all cells that feed the clusters have been swept. */
    void
    start_clusters();

    void
    solve_clusters();

    /** Call this after the last chunk. It completes #changes. */
    void
    finish(const kernels::KernelSet &kernel_set);

    /**
     * Solve for residuals that come from fine cells alone, into #corrections.
     */
    void
    solve_corrections(const kernels::KernelSet &kernel_set);

    /** Add #corrections to #changes. */
    void
    accept_corrections();

    LargeArray residuals;
    LargeArray changes;

    /** Empty if there are no fine cells. */
    LargeArray corrections;

    /** The rows at a vertex, and their matrix. */
    struct Block
    {
      std::vector<unsigned int> rows;
      SmallMatrix               matrix;
    };

  private:
    /** The ends of a chunk's ranges in the arrays. */
    struct Progress
    {
      std::size_t blocks         = 0;
      std::size_t block_rows     = 0;
      std::size_t block_inverses = 0;
      std::size_t rows           = 0;
    };

    /** Keep those of all clusters' @p entries and @p links that fine cells
     * reach. */
    void
    set_up_fine_clusters(std::vector<MatrixEntry> entries,
                         std::vector<MatrixEntry> links,
                         const FineCells         &fine);

    void
    renumber(const std::vector<unsigned int> &new_edge);



    const Space       &space;
    const unsigned int width;

    /**
     * This rank's edges, halves included, and the one at each face of each
     * cell.
     */
    std::vector<Space::Face>                 edges;
    std::vector<std::array<unsigned int, 4>> edges_of_cell;

    /**
     * For each row. Until schedule() has inverted it, the matrix's diagonal.
     */
    LargeArray        diagonal;
    std::vector<bool> is_in_cluster;

    /** Only until schedule(). */
    std::vector<Block> blocks;

    std::vector<unsigned int> block_sizes;
    std::vector<unsigned int> block_rows;
    LargeArray                block_inverses;
    std::vector<Progress>     progress;

    /** One for each chunk. The part with the clusters' edges comes next. */
    unsigned int n_sweep_parts = 0;

    /** All clusters, and once more those that fine cells reach. */
    std::optional<ClusterSolver> clusters;
    std::optional<ClusterSolver> fine_clusters;

    /** From the rows on metal walls to the others. */
    std::vector<MatrixEntry> wall_couplings;
    std::vector<double>      wall_changes;
  };
} // namespace polariton

#endif
