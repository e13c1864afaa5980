#include <polariton/mesh/draft_mesh.h>

#include <algorithm>

namespace polariton
{
  namespace
  {
    using namespace meshing;

    /** As find_neighbors(), but also across periodic sides. */
    std::vector<std::array<HalfEdge, 4>>
    find_periodic_neighbors(const CoarseMesh &mesh, const Layout &layout)
    {
      DraftMesh draft;
      draft.vertices = mesh.vertices;
      for (const CoarseMesh::Cell &cell : mesh.cells)
        draft.cells.push_back({cell.vertices});
      auto neighbors = find_neighbors(draft);

      for (unsigned int d = 0; d < 2; ++d)
        if (layout.boundaries[2 * d] == Boundary::periodic)
          {
            std::map<double, HalfEdge> first_at;
            for (unsigned int c = 0; c < draft.cells.size(); ++c)
              for (unsigned int i = 0; i < 4; ++i)
                {
                  const Vec2 a = mesh.vertices[draft.cells[c].vertex(i)];
                  const Vec2 b = mesh.vertices[draft.cells[c].vertex(i + 1)];
                  if (a[d] != b[d] ||
                      (a[d] != mesh.box.low[d] && a[d] != mesh.box.high[d]))
                    continue;
                  const auto [entry, is_first] =
                    first_at.try_emplace(std::min(a[1 - d], b[1 - d]),
                                         HalfEdge{c, i});
                  if (!is_first)
                    {
                      neighbors[c][i] = entry->second;
                      neighbors[entry->second.cell][entry->second.edge] = {c,
                                                                           i};
                    }
                }
          }
      return neighbors;
    }
  } // namespace



  void
  orient_cells(CoarseMesh &mesh, const Layout &layout)
  {
    // Opposite edges of a cell are parallel, so one edge decides the direction
    // of a whole ribbon of cells. On an orientable surface no ribbon
    // contradicts itself. Keep, for each cell and each pair of opposite edges,
    // the one of the two that runs counterclockwise.
    const auto neighbors = find_periodic_neighbors(mesh, layout);
    std::vector<std::array<unsigned int, 2>> forward(mesh.cells.size(),
                                                     {{none, none}});

    const auto follow = [&](HalfEdge exit, const bool exit_is_forward) {
      for (HalfEdge entry = neighbors[exit.cell][exit.edge];
           entry.cell != none && forward[entry.cell][entry.edge % 2] == none;
           entry = neighbors[exit.cell][exit.edge])
        {
          exit = {entry.cell, (entry.edge + 2) % 4};
          forward[entry.cell][entry.edge % 2] =
            exit_is_forward ? exit.edge : entry.edge;
        }
    };

    for (unsigned int c = 0; c < mesh.cells.size(); ++c)
      for (unsigned int i = 0; i < 2; ++i)
        if (forward[c][i] == none)
          {
            // Prefer the directions of the axes, so that rectangles come out
            // alike.
            const auto &vertices = mesh.cells[c].vertices;
            const Vec2  along =
              mesh.vertices[vertices[i + 1]] - mesh.vertices[vertices[i]];
            forward[c][i] = along.x + along.y > 0. ? i : i + 2;
            follow({c, forward[c][i]}, true);
            follow({c, (forward[c][i] + 2) % 4}, false);
          }

    for (unsigned int c = 0; c < mesh.cells.size(); ++c)
      {
        const auto [even, odd] = forward[c];
        auto &vertices         = mesh.cells[c].vertices;
        std::rotate(vertices.begin(),
                    vertices.begin() + (odd == even + 1 ? even : odd),
                    vertices.end());
      }
  }
} // namespace polariton
