#include <polariton/mesh/reconnector.h>

#include <algorithm>

namespace polariton::meshing
{
  bool
  Reconnector::collapse(const unsigned int c, const unsigned int i)
  {
    const unsigned int gone = mesh.cells[c].vertex(i),
                       kept = mesh.cells[c].vertex(i + 2);
    if (!smoother.is_free(gone) || (smoother.is_free(kept) && i >= 2))
      return false;

    const List        old_cells = smoother.cells_at(gone);
    std::vector<Quad> quads;
    for (const unsigned int other : old_cells)
      if (other != c)
        {
          const unsigned int next = after(other, gone, 1);
          if (has(mesh.cells[other].vertices, kept) ||
              (!has(mesh.cells[c].vertices, next) && are_linked(next, kept)))
            return false;
          quads.push_back(mesh.cells[other].vertices);
          std::replace(quads.back().begin(), quads.back().end(), gone, kept);
        }
    const Vec2 middle = 0.5 * (mesh.vertices[gone] + mesh.vertices[kept]);
    return attempt(old_cells,
                   quads,
                   {{kept,
                     smoother.is_free(kept) && old_cells.size() > 2 ?
                       middle :
                       mesh.vertices[kept]}});
  }



  bool
  Reconnector::turn_edge(const unsigned int c, const unsigned int i)
  {
    const Cell         cell = mesh.cells[c];
    const unsigned int a = cell.vertex(i), b = cell.vertex(i + 1);
    if (cell.curves[i] != none)
      return false;
    const unsigned int other = cell_with_edge(b, a);

    const std::array<unsigned int, 6> ring = {{b,
                                               cell.vertex(i + 2),
                                               cell.vertex(i + 3),
                                               a,
                                               after(other, a, 1),
                                               after(other, a, 2)}};
    if (has(cell.vertices, ring[4]) || has(cell.vertices, ring[5]))
      return false;
    for (unsigned int k = 1; k < 3; ++k)
      if (!are_linked(ring[k], ring[k + 3]) &&
          attempt(
            {c, other},
            {{{ring[k], ring[k + 1], ring[k + 2], ring[k + 3]}},
             {{ring[k + 3], ring[(k + 4) % 6], ring[(k + 5) % 6], ring[k]}}},
            {}))
        return true;
    return false;
  }



  bool
  Reconnector::open_vertex(const unsigned int c, const unsigned int i)
  {
    const unsigned int v = mesh.cells[c].vertex(i);
    if (smoother.is_free(v) && smoother.cells_at(v).size() < 5)
      return false;

    List fan = {c};
    while (fan.size() < 3)
      {
        const Cell         last = mesh.cells[fan.back()];
        const unsigned int k    = (position(fan.back(), v) + 3) % 4;
        if (last.curves[k] != none ||
            fan.size() + 2 >
              smoother.cells_at(v).size() + (smoother.is_free(v) ? 0 : 1))
          return false;
        fan.push_back(cell_with_edge(v, last.vertex(k)));

        const unsigned int twin  = smoother.duplicate(v);
        std::vector<Quad>  quads = {
           {{v, after(c, v, 1), twin, after(fan.back(), v, 3)}}};
        if (quads[0][1] == quads[0][3])
          return false;
        Vec2 inwards;
        for (const unsigned int member : fan)
          {
            inwards =
              inwards + (mesh.vertices[after(member, v, 2)] - mesh.vertices[v]);
            quads.push_back(mesh.cells[member].vertices);
            std::replace(quads.back().begin(), quads.back().end(), v, twin);
          }
        if (attempt(fan,
                    quads,
                    {{twin, mesh.vertices[v] + (0.45 / fan.size()) * inwards}}))
          return true;
      }
    return false;
  }



  bool
  Reconnector::frame(const unsigned int c)
  {
    const Quad outer  = mesh.cells[c].vertices;
    const Vec2 center = mesh.map(mesh.cells[c], {0.5, 0.5});

    Quad                                       inner;
    std::vector<std::pair<unsigned int, Vec2>> moves;
    for (unsigned int i = 0; i < 4; ++i)
      {
        inner[i] = smoother.duplicate(outer[i]);
        moves.emplace_back(inner[i], 0.5 * (center + mesh.vertices[outer[i]]));
      }
    std::vector<Quad> quads = {inner};
    for (unsigned int i = 0; i < 4; ++i)
      quads.push_back(
        {{outer[i], outer[(i + 1) % 4], inner[(i + 1) % 4], inner[i]}});
    return attempt({c}, quads, moves);
  }
} // namespace polariton::meshing
