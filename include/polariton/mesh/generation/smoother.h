#ifndef polariton_mesh_generation_smoother_h
#define polariton_mesh_generation_smoother_h

#include <polariton/mesh/draft_mesh.h>
#include <polariton/mesh/generation/size_field.h>

#include <boost/container/small_vector.hpp>

namespace polariton::meshing
{
  /**
   * A mesh of quadrilaterals as an elastic body: each cell has an energy that
   * is zero for a square of the wanted size, and grows without bound as the
   * cell degenerates. Vertices move so as to lower it.
   */
  class Smoother
  {
  public:
    using List = boost::container::small_vector<unsigned int, 6>;

    Smoother(DraftMesh &mesh, const Layout &layout, const SizeFunction &size);

    double
    energy(const DraftMesh::Cell &cell) const;

    /** Charge steeply for cells that are thinner than @p height. */
    void
    set_least_height(double height);

    /** Move a vertex downhill, along its curve if it has one. */
    void
    relax(unsigned int vertex);

    /** Relax all vertices near which something has moved or changed. */
    void
    relax_all(unsigned int n_sweeps);

    /** Make relax_all() look at the vertices of a cell again. */
    void
    unsettle(unsigned int cell);

    /** Whether a vertex is on no curve. */
    bool
    is_free(unsigned int vertex) const;

    const List &
    cells_at(unsigned int vertex) const;

    /** Make a cell of the mesh take part, or cease to. */
    void
    attach(unsigned int cell);

    void
    detach(unsigned int cell);

    /** Add a free vertex on top of another one. */
    unsigned int
    duplicate(unsigned int vertex);

  private:
    struct Node
    {
      List         cells;
      double       root_of_size = 0.;
      unsigned int curve        = none;
      bool         is_fixed     = false;
      bool         is_settled   = false;
    };

    /** The energy of the cells at a vertex, after moving it to @p p. */
    double
    energy_at(unsigned int vertex, Vec2 p);

    /** A step of Newton's method with difference quotients over @p delta. */
    Vec2
    newton_step(unsigned int vertex, double energy_here, double delta);

    DraftMesh          &mesh;
    const SizeFunction &size;
    std::vector<Node>   nodes;
    double              least_height = 0.;
  };
} // namespace polariton::meshing

#endif
