#ifndef polariton_discretization_lumped_skeleton_matrix_h
#define polariton_discretization_lumped_skeleton_matrix_h

#include <polariton/discretization/lumped/lumped_skeleton.h>

namespace polariton
{
  /**
   * Assembles the matrix that a LumpedSkeleton solves with, and sorts its rows
   * into single ones, blocks at vertices, and clusters. The members are as in
   * that class, which takes them over.
   */
  class SkeletonMatrix
  {
  public:
    explicit SkeletonMatrix(const Space &space);

    std::vector<Space::Face>                 edges;
    std::vector<std::array<unsigned int, 4>> edges_of_cell;

    LargeArray                         diagonal;
    std::vector<bool>                  is_in_cluster;
    std::vector<LumpedSkeleton::Block> blocks;
    std::vector<MatrixEntry>           wall_couplings;

    /** The arguments of the ClusterSolver. */
    std::vector<MatrixEntry> cluster_entries;
    std::vector<MatrixEntry> cluster_links;

  private:
    unsigned int
    offset(unsigned int cell, unsigned int face) const;

    void
    number_edges();

    /** The entries above the diagonal. The diagonal goes to #diagonal. */
    std::vector<MatrixEntry>
    assemble();

    void
    find_blocks(const std::vector<MatrixEntry> &couplings);

    void
    gather_clusters(const std::vector<MatrixEntry> &couplings);

    const Space       &space;
    const unsigned int width;
  };
} // namespace polariton

#endif
