#include <polariton/mesh/bytes.h>
#include <polariton/mesh/coarse_mesh.h>

namespace polariton
{
  namespace
  {
    template <class Archive, typename Value>
    void
    serialize_optional(Archive &archive, std::optional<Value> &optional)
    {
      bool                has_value = optional.has_value();
      Value               value     = optional.value_or(Value());
      archive &has_value &value;
      if (Archive::is_loading::value && has_value)
        optional = value;
    }
  } // namespace



  template <class Archive>
  void
  serialize(Archive          &archive,
            CoarseMesh::Cell &cell,
            const unsigned int /*version*/)
  {
    archive &cell.vertices &cell.material;
  }



  template <class Archive>
  void
  serialize(Archive          &archive,
            CoarseMesh::Edge &edge,
            const unsigned int /*version*/)
  {
    archive &edge.vertices;
    serialize_optional(archive, edge.center);
    serialize_optional(archive, edge.sheet);
  }



  template <class Archive>
  void
  serialize(Archive              &archive,
            CoarseMesh::OpenEdge &edge,
            const unsigned int /*version*/)
  {
    archive &edge.vertices &edge.material_beyond;
  }



  template <class Archive>
  void
  serialize(Archive          &archive,
            CoarseMesh::Exit &exit,
            const unsigned int /*version*/)
  {
    archive &exit.vertex &exit.sheet;
  }



  std::string
  CoarseMesh::pack() const
  {
    return meshing::to_bytes(
      box.low, box.high, vertices, cells, edges, open_edges, exits);
  }



  CoarseMesh
  CoarseMesh::unpack(const std::string &bytes)
  {
    CoarseMesh mesh;
    meshing::from_bytes(bytes,
                        mesh.box.low,
                        mesh.box.high,
                        mesh.vertices,
                        mesh.cells,
                        mesh.edges,
                        mesh.open_edges,
                        mesh.exits);
    return mesh;
  }
} // namespace polariton
