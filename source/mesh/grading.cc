#include <polariton/mesh/singular_points.h>
#include <polariton/mesh/splitting.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace polariton
{
  namespace
  {
    using namespace meshing;

    /** The cells at each singular point, as the edges that leave the point. */
    std::vector<std::vector<HalfEdge>>
    find_fans(const DraftMesh &mesh, const std::vector<SingularVertex> &points)
    {
      std::vector<unsigned int> point_at(mesh.vertices.size(), none);
      for (unsigned int p = 0; p < points.size(); ++p)
        for (const unsigned int v : points[p].vertices)
          point_at[v] = p;

      std::vector<std::vector<HalfEdge>> fans(points.size());
      for (unsigned int c = 0; c < mesh.cells.size(); ++c)
        for (unsigned int i = 0; i < 4; ++i)
          if (const unsigned int p = point_at[mesh.cells[c].vertices[i]];
              p != none)
            fans[p].push_back({c, i});
      return fans;
    }

    double
    longest_edge(const DraftMesh &mesh, const std::vector<HalfEdge> &fan)
    {
      double length = 0.;
      for (const auto &[c, i] : fan)
        length = std::max({length,
                           mesh.edge(mesh.cells[c], i).length(),
                           mesh.edge(mesh.cells[c], (i + 3) % 4).length()});
      return length;
    }
  } // namespace



  void
  grade_into_singular_points(
    CoarseMesh                                                       &mesh,
    const Layout                                                     &layout,
    const std::function<unsigned int(const SingularPoint &, double)> &n_levels,
    const double                                                      ratio)
  {
    DraftMesh                         draft = to_draft(mesh);
    const std::vector<SingularVertex> points =
      find_singular_vertices(draft, layout);

    std::vector<std::vector<HalfEdge>> fans = find_fans(draft, points);
    std::vector<unsigned int>          levels_left(points.size());
    for (unsigned int p = 0; p < points.size(); ++p)
      levels_left[p] = n_levels(points[p].point, longest_edge(draft, fans[p]));

    // Each round grades points that share no cell by one level.
    while (std::accumulate(levels_left.begin(), levels_left.end(), 0u) > 0)
      {
        Cuts                   cuts;
        std::set<unsigned int> taken;
        for (unsigned int p = 0; p < points.size(); ++p)
          if (levels_left[p] > 0 &&
              std::none_of(fans[p].begin(),
                           fans[p].end(),
                           [&](const HalfEdge edge) {
                             return taken.count(edge.cell) > 0;
                           }))
            {
              --levels_left[p];
              for (const auto &[c, i] : fans[p])
                {
                  const DraftMesh::Cell &cell                = draft.cells[c];
                  cuts[{cell.vertex(i), cell.vertex(i + 1)}] = ratio;
                  cuts[{cell.vertex(i), cell.vertex(i + 3)}] = ratio;
                  taken.insert(c);
                }
            }
        split_edges(draft, cuts);
        fans = find_fans(draft, points);
      }
    mesh = to_coarse(draft);
  }
} // namespace polariton
