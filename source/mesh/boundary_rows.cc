#include <polariton/geometry/plane_geometry.h>
#include <polariton/mesh/quality.h>
#include <polariton/mesh/splitting.h>

#include <set>

namespace polariton
{
  namespace
  {
    using namespace meshing;

    /** A row takes at most this share of the cell that it is cut from. */
    constexpr double largest_row_share = 0.4;

    /** Where a material ends. Sides of the box count only if it ends there. */
    class Rind
    {
    public:
      Rind(const DraftMesh   &mesh,
           const Layout      &layout,
           const unsigned int material)
        : mesh(mesh)
        , material(material)
        , neighbors(find_periodic_neighbors(mesh, layout))
        , representatives(
            periodic_representatives(mesh.vertices, mesh.box, layout))
        , is_marked(mesh.vertices.size())
      {
        for_each_edge([&](const unsigned int c, const unsigned int i) {
          if (is_border(c, i))
            for (const unsigned int end : {i, i + 1})
              is_marked[representatives[mesh.cells[c].vertex(end)]] = true;
        });
      }

      /** Visit each edge of each cell of the material. */
      template <typename Visit>
      void
      for_each_edge(const Visit &visit) const
      {
        for (unsigned int c = 0; c < mesh.cells.size(); ++c)
          for (unsigned int i = 0; i < 4 && mesh.cells[c].material == material;
               ++i)
            visit(c, i);
      }

      bool
      is_border(const unsigned int c, const unsigned int i) const
      {
        if (const HalfEdge other = neighbors[c][i]; other.cell != none)
          return mesh.cells[other.cell].material != material;
        const unsigned int curve = mesh.cells[c].curves[i];
        return curve != none &&
               mesh.curves[curve].right.value_or(material) != material;
      }

      bool
      touches(const unsigned int vertex) const
      {
        return is_marked[representatives[vertex]];
      }

      const DraftMesh                           &mesh;
      const unsigned int                         material;
      const std::vector<std::array<HalfEdge, 4>> neighbors;

    private:
      const std::vector<unsigned int> representatives;
      std::vector<bool>               is_marked;
    };

    /**
     * Cuts through the middle of the edges that span a film from border to
     * border. Each goes on through the opposite edges, to keep the mesh
     * conforming.
     */
    Cuts
    cuts_along_films(const Rind &rind, const double depth)
    {
      const DraftMesh &mesh = rind.mesh;
      Cuts             cuts;
      const auto       cut = [&](const HalfEdge edge) {
        const DraftMesh::Cell &cell = mesh.cells[edge.cell];
        return cuts
          .emplace(edge_key(cell.vertex(edge.edge), cell.vertex(edge.edge + 1)),
                   0.5)
          .second;
      };

      std::set<std::pair<unsigned int, unsigned int>> crossed;
      rind.for_each_edge([&](const unsigned int c, const unsigned int i) {
        const DraftMesh::Cell &cell = mesh.cells[c];
        if (rind.is_border(c, i) || !rind.touches(cell.vertex(i)) ||
            !rind.touches(cell.vertex(i + 1)) ||
            mesh.edge(cell, i).length() <= depth)
          return;

        for (HalfEdge entry : {HalfEdge{c, i}, rind.neighbors[c][i]})
          while (entry.cell != none &&
                 crossed.emplace(entry.cell, entry.edge % 2).second)
            {
              const HalfEdge exit{entry.cell, (entry.edge + 2) % 4};
              cut(entry);
              cut(exit);
              entry = rind.neighbors[exit.cell][exit.edge];
            }
      });
      return cuts;
    }

    /** Cuts at a depth on all edges that lead away from the border; none if all
     * are shorter. */
    Cuts
    cuts_at_depth(const Rind &rind, const double depth)
    {
      Cuts   cuts;
      double longest = 0.;
      rind.for_each_edge([&](const unsigned int c, const unsigned int i) {
        const DraftMesh::Cell &cell = rind.mesh.cells[c];
        const unsigned int     a = cell.vertex(i), b = cell.vertex(i + 1);
        if (rind.touches(a) == rind.touches(b))
          return;

        // The chord is the same bit for bit from both sides, and in both
        // periodic images.
        const double length =
          distance(rind.mesh.vertices[a], rind.mesh.vertices[b]);
        longest = std::max(longest, length);
        cuts[rind.touches(a) ? std::pair(a, b) : std::pair(b, a)] =
          std::min(largest_row_share, depth / length);
      });
      return longest > 1.3 * depth ? cuts : Cuts();
    }

    /** Let each new edge that faces an arc follow it. New vertices start at @p
     * first_new. */
    void
    bend_new_edges(DraftMesh         &mesh,
                   const unsigned int material,
                   const unsigned int first_new)
    {
      const auto neighbors = find_neighbors(mesh);
      for (unsigned int c = 0; c < mesh.cells.size(); ++c)
        for (unsigned int i = 0; i < 4 && mesh.cells[c].material == material;
             ++i)
          {
            DraftMesh::Cell   &cell     = mesh.cells[c];
            const unsigned int opposite = (i + 2) % 4;
            const unsigned int a        = cell.vertex(opposite + 1),
                               b        = cell.vertex(opposite);
            const Piece arc             = mesh.edge(cell, i);
            if (!arc.center || cell.vertex(i) >= first_new ||
                cell.curves[opposite] != none || std::min(a, b) < first_new)
              continue;

            const Vec2 chord = arc.end - arc.start, start = mesh.vertices[a],
                       end = mesh.vertices[b];
            const double sag =
              cross(chord, arc.point(0.5) - arc.start) / dot(chord, chord);
            if (const std::optional<Piece> piece = Piece::arc(
                  start, 0.5 * (start + end) + sag * left_of(end - start), end))
              {
                const HalfEdge other = neighbors[c][opposite];
                cell.curves[opposite] =
                  mesh.cells[other.cell].curves[other.edge] =
                    mesh.curves.size();
                mesh.curves.push_back(
                  {{{a, b}}, *piece, {}, {}, material, material});
              }
          }
    }
  } // namespace



  void
  add_boundary_rows(CoarseMesh                &mesh,
                    const Layout              &layout,
                    const unsigned int         material,
                    const std::vector<double> &depths)
  {
    if (depths.empty())
      return;

    DraftMesh  draft    = to_draft(mesh);
    const auto try_cuts = [&](const Cuts &cuts) {
      if (cuts.empty())
        return;
      DraftMesh finer = draft;
      split_edges(finer, cuts);
      bend_new_edges(finer, material, draft.vertices.size());
      if (measure(finer).is_valid())
        draft = std::move(finer);
    };

    try_cuts(cuts_along_films(Rind(draft, layout, material), depths.front()));
    for (auto depth = depths.rbegin(); depth != depths.rend(); ++depth)
      try_cuts(cuts_at_depth(Rind(draft, layout, material), *depth));
    mesh = to_coarse(draft);
  }
} // namespace polariton
