#ifndef polariton_mesh_draft_mesh_h
#define polariton_mesh_draft_mesh_h

#include <polariton/mesh/drawing/arrangement.h>

#include <limits>
#include <map>

namespace polariton::meshing
{
  /** No vertex, cell or curve. */
  constexpr unsigned int none = std::numeric_limits<unsigned int>::max();

  /**
   * A mesh in the making: an arrangement whose faces are filled with triangles
   * and quadrilaterals. The vertices that this takes follow its own.
   */
  struct DraftMesh : Arrangement
  {
    struct Cell
    {
      /** Counterclockwise. The last one of a triangle is #none. */
      std::array<unsigned int, 4> vertices;

      /**
       * The curve, if any, that the edge from each vertex to the next is on.
       */
      std::array<unsigned int, 4> curves = {{none, none, none, none}};

      unsigned int material = 0;

      unsigned int
      size() const
      {
        return vertices[3] == none ? 3 : 4;
      }

      /** Counts round the cell as often as need be. */
      unsigned int
      vertex(const unsigned int i) const
      {
        return vertices[i % size()];
      }
    };

    std::vector<Cell> cells;

    /** The edge from vertex @p i of @p cell to the next. */
    Piece
    edge(const Cell &cell, unsigned int i) const;

    /** The transfinite map of a quadrilateral from the unit square. */
    Vec2
    map(const Cell &cell, Vec2 reference) const;
  };

  /** An edge as one of its cells sees it. */
  struct HalfEdge
  {
    unsigned int cell = none;
    unsigned int edge = none;
  };

  /** For each edge of each cell, the same edge in the neighbour, if any. */
  std::vector<std::array<HalfEdge, 4>>
  find_neighbors(const DraftMesh &mesh);

  /** The same for quadrilaterals, and also across periodic sides. */
  std::vector<std::array<HalfEdge, 4>>
  find_periodic_neighbors(const DraftMesh &mesh, const Layout &layout);

  /** The two vertices of an edge, in ascending order. */
  using EdgeKey = std::pair<unsigned int, unsigned int>;

  inline EdgeKey
  edge_key(const unsigned int a, const unsigned int b)
  {
    return a < b ? EdgeKey(a, b) : EdgeKey(b, a);
  }

  /**
   * Each edge on a sheet, an arc, a border or the boundary becomes a curve. A
   * cell whose last vertex is #none is a triangle.
   */
  DraftMesh
  to_draft(const CoarseMesh &mesh);

  /** All cells must be quadrilaterals. */
  CoarseMesh
  to_coarse(const DraftMesh &mesh);
} // namespace polariton::meshing

#endif
