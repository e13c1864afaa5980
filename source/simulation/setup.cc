#include <polariton/simulation/setup.h>

namespace polariton
{
  namespace
  {
    /** Each rank holds all coarse cells. Larger meshes come from refinement. */
    constexpr double max_coarse_cells = 3e6;

    bool
    is_cartesian(const CoarseMesh &mesh)
    {
      for (const CoarseMesh::Cell &cell : mesh.cells)
        for (unsigned int v = 0; v < 4; ++v)
          if (const Vec2 side = mesh.vertices[cell.vertices[v]] -
                                mesh.vertices[cell.vertices[(v + 1) % 4]];
              side.x * side.y != 0.)
            return false;
      return true;
    }

    void
    save_mesh(const CoarseMesh &mesh, ByteWriter &out)
    {
      out << mesh.box << mesh.vertices << mesh.cells
          << std::uint64_t{mesh.edges.size()};
      for (const CoarseMesh::Edge &edge : mesh.edges)
        out << edge.vertices << edge.center.has_value()
            << edge.center.value_or(Vec2{}) << edge.sheet.has_value()
            << edge.sheet.value_or(0);
    }

    void
    load_mesh(CoarseMesh &mesh, ByteReader &in)
    {
      std::uint64_t n_edges = 0;
      in >> mesh.box >> mesh.vertices >> mesh.cells >> n_edges;
      mesh.edges.resize(n_edges);
      for (CoarseMesh::Edge &edge : mesh.edges)
        {
          bool is_curved = false;
          bool has_sheet = false;
          in >> edge.vertices >> is_curved >> edge.center.emplace() >>
            has_sheet >> edge.sheet.emplace();
          if (!is_curved)
            edge.center.reset();
          if (!has_sheet)
            edge.sheet.reset();
        }
    }
  } // namespace



  void
  Setup::save(ByteWriter &out) const
  {
    out << degree << scheme << is_cartesian << media.permittivities
        << media.permeability << media.sheets << layer.box << layer.profiles;
    for (const std::vector<double> &widths : layer.widths)
      out << widths;
    save_mesh(mesh, out);
  }



  void
  Setup::load(ByteReader &in)
  {
    in >> degree >> scheme >> is_cartesian >> media.permittivities >>
      media.permeability >> media.sheets >> layer.box >> layer.profiles;
    for (std::vector<double> &widths : layer.widths)
      in >> widths;
    load_mesh(mesh, in);
  }



  CoarseMesh
  load_mesh_file(const Layout &layout, const Communicator &communicator)
  {
    std::string bytes;
    communicator.on_root(
      [&] { bytes = read_mesh_file(layout, max_coarse_cells).pack(); });
    return CoarseMesh::unpack(communicator.broadcast(bytes));
  }



  SheetOutline
  outline_of(const CoarseMesh &mesh, const Layout &layout)
  {
    SheetOutline outline;
    outline.paths.resize(layout.sheets.size());
    for (const CoarseMesh::Edge &edge : mesh.edges)
      if (edge.sheet)
        {
          Piece piece = Piece::segment(mesh.vertices[edge.vertices[0]],
                                       mesh.vertices[edge.vertices[1]]);
          if ((piece.center = edge.center))
            {
              const Vec2 from = piece.start - *piece.center;
              const Vec2 to   = piece.end - *piece.center;
              piece.sweep     = std::atan2(cross(from, to), dot(from, to));
            }
          outline.paths[*edge.sheet].push_back(piece);
        }

    CoarseMesh copy = mesh;
    grade_into_singular_points(
      copy,
      layout,
      [&](const SingularPoint &point, double) {
        outline.singular_points.push_back(point);
        return 0U;
      },
      Sizing::grading_ratio);
    return outline;
  }



  Setup
  make_setup(const Plan                      &plan,
             const std::optional<CoarseMesh> &given,
             const Communicator              &communicator)
  {
    const Layout   &layout   = plan.scenario.layout;
    const Numerics &numerics = plan.scenario.numerics;
    const Origin    origin   = numerics.discretization.origin(
      numerics.global_refinements > 0 ? "Global refinements" : "Mesh size");
    const bool    follows_sizes = !given || numerics.fits_given_mesh;
    const Sizing &sizing        = plan.sizing();

    const auto check_size = [&](const double n_coarse_cells) {
      const StudySettings &study    = plan.scenario.study;
      const double         n_splits = numerics.global_refinements +
                              (study.refines_mesh ? study.n_cycles - 1. : 0.);
      Costs{plan.scheme, plan.degree, n_coarse_cells * std::pow(4., n_splits)}
        .check_size(communicator, origin);
    };
    if (follows_sizes)
      check_size(sizing.n_cells());

    Setup      setup{plan.degree, plan.scheme, plan.media, {}, {}};
    ByteWriter out;
    communicator.on_root([&] {
      CoarseMesh &mesh   = setup.mesh;
      mesh               = given ? *given :
                                   generate_mesh(layout,
                                   {std::cref(sizing),
                                                  sizing.fine_spots(),
                                                  numerics.mesh_type,
                                                  !plan.scheme.is_implicit,
                                                  max_coarse_cells,
                                                  origin});
      setup.is_cartesian = is_cartesian(mesh);
      if (follows_sizes)
        grade_into_singular_points(
          mesh,
          layout,
          [&](const SingularPoint &point, const double size) {
            return sizing.n_levels(point, size);
          },
          Sizing::grading_ratio);

      setup.layer.box = mesh.box;
      if (plan.waves)
        setup.layer =
          design_layer(mesh,
                       layout,
                       plan.outline,
                       *plan.waves,
                       sizing,
                       {plan.degree, 0.5 * plan.design_error(plan.scheme)},
                       plan.layer_settings());
      add_layer(mesh, setup.layer.widths);
      orient_cells(mesh, layout);
      setup.save(out);
    });

    const std::string bytes = communicator.broadcast(out.bytes);
    ByteReader        in(bytes);
    setup.load(in);
    check_size(setup.mesh.cells.size());
    return setup;
  }
} // namespace polariton
