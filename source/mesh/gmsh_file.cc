#include <polariton/mesh/bytes.h>
#include <polariton/mesh/child_process.h>
#include <polariton/mesh/gmsh_backend.h>
#include <polariton/mesh/gmsh_file.h>
#include <polariton/mesh/plane_geometry.h>
#include <polariton/mesh/size_field.h>

#include <boost/algorithm/string.hpp>
#include <gmsh.h>

#include <algorithm>
#include <fstream>
#include <unordered_map>

namespace polariton::meshing
{
  template <class Archive>
  void
  serialize(Archive           &archive,
            GmshFile::Element &element,
            const unsigned int /*version*/)
  {
    archive &element.corners &element.edge_nodes &element.entity;
  }



  template <class Archive>
  void
  serialize(Archive                 &archive,
            GmshFile::PhysicalGroup &group,
            const unsigned int /*version*/)
  {
    archive &group.dimension &group.number &group.name &group.entities;
  }



  namespace
  {
    namespace model = gmsh::model;

    /** Drives Gmsh, and so lives in the child process only. */
    class Loader
    {
    public:
      Loader(const double max_cells, Origin origin)
        : max_cells(max_cells)
        , origin(std::move(origin))
      {}

      GmshFile
      load(const std::filesystem::path &file, const bool is_script)
      {
        start_gmsh();
        gmsh::logger::start();
        call("cannot read the file", [&] { gmsh::open(file.string()); });

        gmsh::vectorpair volumes;
        model::getEntities(volumes, 3);
        if (!volumes.empty())
          throw ExcInput(
            origin,
            "the file has volumes, but only a two-dimensional mesh can be used.");
        if (is_script)
          call("cannot mesh the geometry", [&] { mesh_geometry(); });

        read_nodes();
        result.cells = read_elements(2);
        result.lines = read_elements(1);
        read_groups();
        return result;
      }

    private:
      /** Gmsh reports some errors by exceptions, and others only in its log. */
      void
      call(const std::string           &failure,
           const std::function<void()> &action) const
      {
        std::string error;
        try
          {
            action();
          }
        catch (const ExcInput &)
          {
            throw;
          }
        catch (...)
          {
            error = "it is damaged";
          }

        std::vector<std::string> log;
        gmsh::logger::get(log);
        const std::string mark = "Error: ";
        const auto        first =
          std::find_if(log.begin(), log.end(), [&](const std::string &line) {
            return boost::starts_with(line, mark);
          });
        if (first != log.end())
          error = first->substr(mark.size());
        if (!error.empty())
          throw ExcInput(origin, "Gmsh " + failure + ": " + error);
      }

      void
      mesh_geometry()
      {
        // The script may have meshed its geometry itself.
        std::vector<int> types;
        model::mesh::getElementTypes(types, 2);
        if (types.empty())
          {
            check_mesh_size();
            model::mesh::generate(2);
          }
        model::mesh::setOrder(2);
      }

      /**
       * Notice a size in the wrong unit before it takes the time and the
       * memory: mesh only the curves, far too coarsely at first, and
       * extrapolate from their longest edge once the number of edges follows
       * the size.
       */
      void
      check_mesh_size()
      {
        constexpr double step       = 32.;
        double           own_factor = 1.;
        gmsh::option::getNumber("Mesh.MeshSizeFactor", own_factor);

        std::size_t n_before = 0;
        for (double factor = std::pow(step, 5); factor >= 1.; factor /= step)
          {
            gmsh::option::setNumber("Mesh.MeshSizeFactor", factor * own_factor);
            model::mesh::generate(1);
            read_nodes();
            const std::vector<GmshFile::Element> lines = read_elements(1);
            model::mesh::clear();

            if (n_before > 0 && lines.size() > 8 * n_before)
              {
                Box    box     = {result.nodes[lines[0].corners[0]],
                                  result.nodes[lines[0].corners[0]]};
                double longest = 0.;
                for (const GmshFile::Element &line : lines)
                  {
                    box     = extended(box, result.nodes[line.corners[0]]);
                    longest = std::max(longest,
                                       distance(result.nodes[line.corners[0]],
                                                result.nodes[line.corners[1]]));
                  }
                const double size = longest / factor;
                check_cell_count(box.extent().x / size * box.extent().y / size,
                                 max_cells,
                                 origin);
              }
            n_before = lines.size();
          }
      }

      void
      read_nodes()
      {
        std::vector<std::size_t> tags;
        std::vector<double>      coordinates, unused;
        model::mesh::getNodes(tags, coordinates, unused, -1, -1, false, false);

        result.nodes.clear();
        node_of.clear();
        double width = 0., height = 0.;
        for (unsigned int i = 0; i < tags.size(); ++i)
          {
            node_of[tags[i]] = i;
            result.nodes.push_back(
              {coordinates[3 * i], coordinates[3 * i + 1]});
            if (!std::isfinite(norm(result.nodes[i]) + coordinates[3 * i + 2]))
              throw ExcInput(
                origin,
                "the file is damaged: a coordinate is not a finite number.");
            width = std::max(width, distance(result.nodes[i], result.nodes[0]));
            height =
              std::max(height,
                       std::abs(coordinates[3 * i + 2] - coordinates[2]));
          }
        if (height > 1e-7 * width)
          throw ExcInput(
            origin,
            "the mesh does not lie in a plane of constant z, but only a two-dimensional mesh can be used.");
      }

      std::vector<GmshFile::Element>
      read_elements(const int dimension) const
      {
        std::vector<GmshFile::Element> elements;
        gmsh::vectorpair               entities;
        model::getEntities(entities, dimension);
        for (const auto &[unused_dimension, entity] : entities)
          {
            std::vector<int>                      types;
            std::vector<std::vector<std::size_t>> element_tags, node_tags;
            model::mesh::getElements(
              types, element_tags, node_tags, dimension, entity);
            for (unsigned int t = 0; t < types.size(); ++t)
              {
                std::string         name;
                std::vector<double> reference_nodes;
                int type_dimension = 0, order = 0, n_nodes = 0, n_corners = 0;
                model::mesh::getElementProperties(types[t],
                                                  name,
                                                  type_dimension,
                                                  order,
                                                  n_nodes,
                                                  reference_nodes,
                                                  n_corners);
                if (n_corners <= dimension || n_corners > 4)
                  throw ExcInput(origin,
                                 "elements of the type \"" + name +
                                   "\" cannot be used.");

                // The corners come first, then order - 1 nodes for each edge.
                for (auto tag = node_tags[t].begin(); tag != node_tags[t].end();
                     tag += n_nodes)
                  {
                    GmshFile::Element element = {{{none, none, none, none}},
                                                 {{none, none, none, none}},
                                                 entity};
                    for (int i = 0; i < n_corners; ++i)
                      {
                        element.corners[i] = node_of.at(tag[i]);
                        if (dimension == 2 && order > 1)
                          element.edge_nodes[i] = node_of.at(
                            tag[n_corners + i * (order - 1) + (order - 1) / 2]);
                      }
                    elements.push_back(element);
                  }
              }
          }
        return elements;
      }

      void
      read_groups()
      {
        gmsh::vectorpair groups;
        model::getPhysicalGroups(groups);
        for (const auto &[dimension, number] : groups)
          {
            GmshFile::PhysicalGroup group = {dimension, number, {}, {}};
            model::getPhysicalName(dimension, number, group.name);
            model::getEntitiesForPhysicalGroup(dimension,
                                               number,
                                               group.entities);
            std::sort(group.entities.begin(), group.entities.end());
            result.groups.push_back(group);
          }
      }

      const double                                  max_cells;
      const Origin                                  origin;
      GmshFile                                      result;
      std::unordered_map<std::size_t, unsigned int> node_of;
    };
  } // namespace



  GmshFile
  load_gmsh_file(const std::filesystem::path &file,
                 const double                 max_cells,
                 const Origin                &origin)
  {
    const std::string extension =
      boost::to_lower_copy(file.extension().string());
    const bool is_script = extension == ".geo";
    if (!is_script && extension != ".msh")
      throw ExcInput(origin,
                     "the name of a mesh file must end in .msh or .geo.");

    // Gmsh would run as a script whatever it does not recognize.
    const std::string mark = "$MeshFormat";
    std::string       start(mark.size(), '\0');
    std::ifstream     stream(file, std::ios::binary);
    if (!stream.read(start.data(), start.size()) && stream.gcount() == 0)
      throw ExcInput(origin, "the file is empty, or cannot be read.");
    if (!is_script && start != mark)
      throw ExcInput(
        origin,
        "this is no Gmsh mesh of version 2.2 or 4.1: it does not start with " +
          mark + ".");

    GmshFile    content;
    std::string refusal;
    const auto  work = [&] {
      try
        {
          content = Loader(max_cells, origin).load(file, is_script);
        }
      catch (const ExcInput &exception)
        {
          refusal = exception.what();
        }
      return to_bytes(
        refusal, content.nodes, content.lines, content.cells, content.groups);
    };
    const std::optional<std::string> bytes =
      run_in_child_process(work, 10. + 5e-5 * std::min(max_cells, 1e8));
    if (!bytes)
      throw ExcInput(
        origin,
        "Gmsh crashed, quit or ran out of time on this file. It may be damaged; "
        "open it in the gmsh program to find out more.");

    from_bytes(*bytes,
               refusal,
               content.nodes,
               content.lines,
               content.cells,
               content.groups);
    if (!refusal.empty())
      throw ExcInput(refusal);
    if (content.cells.empty())
      throw ExcInput(
        origin,
        is_script ?
          "the geometry has no surface to mesh." :
          "the file has no triangles or quadrilaterals. Gmsh saves only what is in a "
          "physical group, so put every surface into a Physical Surface.");
    return content;
  }
} // namespace polariton::meshing
