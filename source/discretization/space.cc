#include <polariton/discretization/space.h>

#include <algorithm>

namespace polariton
{
  unsigned int
  Space::mapping_degree() const
  {
    return std::max(basis.degree, 3U);
  }



  unsigned int
  Space::position_of(const unsigned int active_cell_index) const
  {
    return positions[active_cell_index];
  }



  std::pair<std::size_t, std::size_t>
  Space::sheet_faces_of(const unsigned int cell) const
  {
    const auto [first, end] =
      std::equal_range(sheet_faces.begin(),
                       sheet_faces.end(),
                       FaceOfCell{cell, 0},
                       [](const FaceOfCell &a, const FaceOfCell &b) {
                         return a.cell < b.cell;
                       });
    return {first - sheet_faces.begin(), end - sheet_faces.begin()};
  }



  std::size_t
  Space::global_edge(const unsigned int edge) const
  {
    return edge < n_owned_edges ? first_owned_edge + edge :
                                  ghost_edges[edge - n_owned_edges];
  }



  GhostExchange
  Space::make_edge_exchange(const unsigned int width) const
  {
    return {n_owned_edges, ghost_edges, width, communicator};
  }



  void
  Space::add_to_skeleton(const Face          &face,
                         const double        *values,
                         std::vector<double> &skeleton) const
  {
    double *edge = &skeleton[std::size_t{face.edge} * basis.degree];
    if (face.is_hanging())
      basis.to_half_edge[face.half()].Tvmult_add(edge, values);
    else
      for (unsigned int i = 0; i < basis.degree; ++i)
        edge[i] += values[i];
  }



  void
  Space::read_from_skeleton(const Face                &face,
                            const std::vector<double> &skeleton,
                            double                    *values) const
  {
    const double *edge = &skeleton[std::size_t{face.edge} * basis.degree];
    if (face.is_hanging())
      basis.to_half_edge[face.half()].vmult(values, edge);
    else
      std::copy_n(edge, basis.degree, values);
  }



  double
  Space::magnetic_density(const Cell &cell, const unsigned int node) const
  {
    return media.permeability *
           cell.shape.jacobian(basis.magnetic_node(node)).determinant();
  }



  double
  Space::damping(const Cell        &cell,
                 const unsigned int direction,
                 const double       coordinate) const
  {
    if (!cell.in_layer)
      return 0.;
    const Vec2         tangent = cell.shape.jacobian({}).tangents[direction];
    const unsigned int axis = std::abs(tangent.x) > std::abs(tangent.y) ? 0 : 1;
    return layer.damping(axis, cell.shape.point({}) + coordinate * tangent);
  }
} // namespace polariton
