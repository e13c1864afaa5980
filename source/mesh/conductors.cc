#include <polariton/mesh/draft_mesh.h>

namespace polariton
{
  void
  remove_conductors(CoarseMesh &mesh, const Layout &layout)
  {
    const auto is_conductor = [&](const CoarseMesh::Cell &cell) {
      return layout.is_conductor(cell.material);
    };
    const auto first =
      std::find_if(mesh.cells.begin(), mesh.cells.end(), is_conductor);
    if (first == mesh.cells.end())
      return;

    const Origin origin =
      layout.regions[first->material - 1].section.origin("Material");
    mesh.cells.erase(std::remove_if(first, mesh.cells.end(), is_conductor),
                     mesh.cells.end());
    if (std::none_of(mesh.cells.begin(),
                     mesh.cells.end(),
                     [&](const CoarseMesh::Cell &cell) {
                       return mesh.box.contains(
                         0.5 * (mesh.vertices[cell.vertices[0]] +
                                mesh.vertices[cell.vertices[2]]));
                     }))
      throw ExcInput(origin, "perfect conductors fill the whole box.");

    // A triangulation must have no vertex without a cell.
    std::vector<unsigned int> numbers(mesh.vertices.size(), meshing::none);
    std::vector<Vec2>         vertices;
    for (CoarseMesh::Cell &cell : mesh.cells)
      for (unsigned int &v : cell.vertices)
        {
          if (numbers[v] == meshing::none)
            {
              numbers[v] = vertices.size();
              vertices.push_back(mesh.vertices[v]);
            }
          v = numbers[v];
        }
    mesh.vertices = std::move(vertices);

    std::vector<CoarseMesh::Edge> edges;
    for (CoarseMesh::Edge edge : mesh.edges)
      if (edge.vertices = {{numbers[edge.vertices[0]],
                            numbers[edge.vertices[1]]}};
          std::max(edge.vertices[0], edge.vertices[1]) != meshing::none)
        edges.push_back(edge);
    mesh.edges = std::move(edges);
    mesh.open_edges.clear();
    mesh.exits.clear();
  }
} // namespace polariton
