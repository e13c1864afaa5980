#include <polariton/geometry/plane_geometry.h>
#include <polariton/mesh/draft_mesh.h>

#include <algorithm>

namespace polariton
{
  namespace
  {
    using namespace meshing;

    /** An edge on a side, with the domain on its left. */
    struct RimEdge
    {
      std::array<unsigned int, 2> vertices;
      unsigned int                material_inside;
      unsigned int                material_beyond;
    };

    using Rim = std::vector<RimEdge>;

    /** For each vertex of a rim, that vertex and those behind it. */
    using Columns = std::map<unsigned int, std::vector<unsigned int>>;

    /** Add rows of rectangles of the given widths behind a rim. */
    Columns
    extrude(CoarseMesh                &mesh,
            const Rim                 &rim,
            const unsigned int         side,
            const std::vector<double> &widths)
    {
      Columns columns;
      for (const RimEdge &edge : rim)
        {
          for (const unsigned int v : edge.vertices)
            if (columns.try_emplace(v, 1, v).second)
              for (const double width : widths)
                {
                  mesh.vertices.push_back(mesh.vertices[columns[v].back()] +
                                          width * outward_normal(side));
                  columns[v].push_back(mesh.vertices.size() - 1);
                }

          const std::vector<unsigned int> &a = columns[edge.vertices[0]];
          const std::vector<unsigned int> &b = columns[edge.vertices[1]];
          for (unsigned int row = 0; row < widths.size(); ++row)
            mesh.cells.push_back({{{b[row], a[row], a[row + 1], b[row + 1]}},
                                  edge.material_beyond});
        }

      for (const CoarseMesh::Exit &exit : mesh.exits)
        if (const auto column = columns.find(exit.vertex);
            column != columns.end())
          for (unsigned int row = 0; row < widths.size(); ++row)
            mesh.edges.push_back(
              {{{column->second[row], column->second[row + 1]}},
               std::nullopt,
               exit.sheet});
      return columns;
    }

    /**
     * The material in the corner of the layer between two edges. A border that
     * runs along one of their sides goes straight on.
     */
    unsigned int
    corner_material(const RimEdge &a, const RimEdge &b)
    {
      if (a.material_beyond == a.material_inside)
        return b.material_beyond;
      if (b.material_beyond == b.material_inside)
        return a.material_beyond;
      return std::max(a.material_beyond, b.material_beyond);
    }
  } // namespace



  void
  add_layer(CoarseMesh &mesh, const std::array<std::vector<double>, 4> &widths)
  {
    std::array<Rim, 4> rims;
    for (const Curve &curve : to_draft(mesh).curves)
      if (curve.side && !widths[*curve.side].empty())
        rims[*curve.side].push_back(
          {curve.vertices, curve.left, curve.right.value_or(curve.left)});

    // The layers in x lengthen the rims in y, whose layers thus fill the
    // corners.
    const std::array<Rim, 4> box_rims = rims;
    for (unsigned int x_side = 0; x_side < 2; ++x_side)
      {
        const Columns columns =
          extrude(mesh, rims[x_side], x_side, widths[x_side]);
        for (unsigned int y_side = 2; y_side < 4; ++y_side)
          {
            // The end of the edge in y that can be the corner.
            const unsigned int end = x_side == y_side - 2 ? 0 : 1;
            for (const RimEdge &y_edge : box_rims[y_side])
              if (const auto column = columns.find(y_edge.vertices[end]);
                  column != columns.end())
                {
                  const RimEdge &x_edge =
                    *std::find_if(rims[x_side].begin(),
                                  rims[x_side].end(),
                                  [&](const RimEdge &edge) {
                                    return edge.vertices[1 - end] ==
                                           column->first;
                                  });
                  for (unsigned int row = 0; row < widths[x_side].size(); ++row)
                    rims[y_side].push_back({{{column->second[row + 1 - end],
                                              column->second[row + end]}},
                                            x_edge.material_beyond,
                                            corner_material(x_edge, y_edge)});
                }
          }
      }
    for (unsigned int y_side = 2; y_side < 4; ++y_side)
      extrude(mesh, rims[y_side], y_side, widths[y_side]);
  }
} // namespace polariton
