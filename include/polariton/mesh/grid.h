#ifndef polariton_mesh_grid_h
#define polariton_mesh_grid_h

#include <polariton/base/communicator.h>
#include <polariton/mesh/absorbing_layer.h>
#include <polariton/mesh/cell_key.h>
#include <polariton/mesh/coarse_mesh.h>

#include <deal.II/distributed/tria.h>

namespace polariton
{
  /**
   * The distributed triangulation of box and layer, and what its ids mean.
   *
   * A cell's material id is the material of Layout::permittivity_of(). A face
   * that is curved or carries a sheet has a manifold id of its own, since that
   * is the one id of an inner face which survives refinement and
   * repartitioning. Cells at curved faces blend the curve into their interior.
   */
  class Grid
  {
  public:
    using Triangulation = dealii::parallel::distributed::Triangulation<2>;

    /** @p mesh has its layer, and its cells are oriented. */
    Grid(const CoarseMesh              &mesh,
         const std::array<Boundary, 4> &boundaries,
         const AbsorbingLayer          &layer,
         const Communicator            &communicator);

    /** The sheet on a face, if there is one. */
    std::optional<unsigned int>
    sheet_on(const Triangulation::face_iterator &face) const;

    /** What closes a face at the boundary. Metal backs the layer. */
    Boundary
    wall_at(const Triangulation::face_iterator &face) const;

    static bool
    is_curved(const Triangulation::cell_iterator &cell);

    /** A coarse cell and one of its faces. */
    using CoarseFace = std::pair<Triangulation::cell_iterator, unsigned int>;

    /** The partners on all periodic sides, the low side first. */
    std::vector<std::array<CoarseFace, 2>>
    periodic_pairs() const;

    const Communicator   communicator;
    const AbsorbingLayer layer;
    Triangulation        triangulation;

  private:
    void
    attach_manifolds(const CoarseMesh &mesh);

    void
    mark_sides();

    void
    connect_periodic_sides();

    const std::array<Boundary, 4> boundaries;

    /** By manifold id. */
    std::vector<std::optional<unsigned int>> sheets;
  };

  CellKey
  key_of(dealii::Triangulation<2>::cell_iterator cell);
} // namespace polariton

#endif
