#include <polariton/discretization/point_locator.h>
#include <polariton/monitors/harmonic_response.h>
#include <polariton/monitors/text_formats.h>
#include <polariton/monitors/vtu_series.h>

#include <deal.II/base/data_out_base.h>

namespace polariton
{
  using namespace dealii;

  namespace
  {
    /** Patches of one dimension, and the names of their data. */
    template <int dim>
    class Picture
    {
    public:
      Picture(const unsigned int n_subdivisions, const double metres)
        : n_subdivisions(n_subdivisions)
        , metres(metres)
      {}

      void
      declare_scalar(const std::string &name)
      {
        names.push_back(name);
      }

      void
      declare_vector(const std::string &name)
      {
        vectors.emplace_back(
          names.size(),
          names.size() + 1,
          name,
          DataComponentInterpretation::component_is_part_of_vector);
        names.insert(names.end(), 2, name);
      }

      /**
       * Add a patch. @p evaluate appends the data at a point of the unit patch
       * to a list, and returns where that point lies.
       */
      template <typename Evaluate>
      void
      add_patch(const Evaluate &evaluate)
      {
        const unsigned int          n     = n_subdivisions + 1;
        DataOutBase::Patch<dim, 2> &patch = patches.emplace_back();
        patch.patch_index                 = patches.size() - 1;
        patch.n_subdivisions              = n_subdivisions;
        patch.reference_cell       = ReferenceCells::get_hypercube<dim>();
        patch.points_are_available = true;
        patch.data.reinit(names.size() + 2, dim == 1 ? n : n * n);

        std::vector<double> row;
        for (unsigned int q = 0; q < patch.data.n_cols(); ++q)
          {
            row.clear();
            const unsigned int line = q / n;
            const Vec2         p = evaluate(Vec2{1. * (q % n) / n_subdivisions,
                                         1. * line / n_subdivisions},
                                    row);
            row.insert(row.end(), {metres * p.x, metres * p.y});
            for (unsigned int i = 0; i < row.size(); ++i)
              patch.data(i, q) = row[i];
          }
      }

      bool
      empty() const
      {
        return patches.empty();
      }

      std::string
      vtu() const
      {
        DataOutBase::VtkFlags flags;
        flags.print_date_and_time = false;
        // Its type has moved between the versions of deal.II.
        flags.compression_level = decltype(flags.compression_level)::best_speed;
        std::ostringstream out;
        DataOutBase::write_vtu_header(out, flags);
        DataOutBase::write_vtu_main(patches, names, vectors, flags, out);
        DataOutBase::write_vtu_footer(out);
        return out.str();
      }

    private:
      const unsigned int       n_subdivisions;
      const double             metres;
      std::vector<std::string> names;
      std::vector<
        std::tuple<unsigned int,
                   unsigned int,
                   std::string,
                   DataComponentInterpretation::DataComponentInterpretation>>
                                              vectors;
      std::vector<DataOutBase::Patch<dim, 2>> patches;
    };

    Picture<2>
    draw_cells(const Space                               &space,
               const Units                               &units,
               const std::vector<VtuSeries::NamedFields> &all_fields,
               const std::vector<double>                 &indicator,
               const bool                                 has_indicator)
    {
      Picture<2> picture(space.basis.degree + 1, units.si(Dimension::length));
      for (const auto &[suffix, fields, currents] : all_fields)
        {
          picture.declare_vector("E" + suffix);
          picture.declare_scalar("Hz" + suffix);
        }
      for (const char *name : {"material_id", "permittivity", "level"})
        picture.declare_scalar(name);
      if (has_indicator)
        picture.declare_scalar("indicator");

      const double electric = units.si(Dimension::electric_field);
      const double magnetic = units.si(Dimension::magnetic_field);
      for (unsigned int c = 0; c < space.cells.size(); ++c)
        if (const Space::Cell &cell = space.cells[c]; !cell.in_layer)
          picture.add_patch([&](const Vec2 unit, std::vector<double> &row) {
            const PointEvaluator evaluate(space, {c, unit});
            for (const VtuSeries::NamedFields &named : all_fields)
              {
                const FieldValues values = evaluate(*named.fields);
                row.insert(row.end(),
                           {electric * values.electric.x,
                            electric * values.electric.y,
                            magnetic * values.magnetic});
              }
            row.insert(row.end(),
                       {1. * cell.material,
                        cell.permittivity,
                        1. * cell.key.level});
            if (has_indicator)
              row.push_back(indicator[c]);
            return cell.shape.point(unit);
          });
      return picture;
    }

    /**
     * Of the two cells at a sheet, the one that faces a fixed, odd direction
     * draws it.
     */
    bool
    is_drawn(const Space::Cell &cell, const unsigned int face)
    {
      const Vec2 tangent = cell.shape.jacobian(unit_face_point(face, 0.5))
                             .tangents[direction_along(face)];
      return cell.faces[face].kind == Space::Face::Kind::pmc ||
             (dot(tangent, {1., 0.1234}) > 0.) == (face == 1 || face == 2);
    }

    Picture<1>
    draw_sheets(const Space                               &space,
                const Units                               &units,
                const std::vector<VtuSeries::NamedFields> &all_fields)
    {
      const NodalBasis &basis = space.basis;
      Picture<1>        picture(basis.degree + 1, units.si(Dimension::length));
      for (const auto &[suffix, fields, currents] : all_fields)
        picture.declare_vector("J" + suffix);
      picture.declare_scalar("sheet_id");

      for (const Space::SheetFace &face : space.sheet_faces)
        if (const Space::Cell &cell = space.cells[face.cell];
            !cell.in_layer && is_drawn(cell, face.face))
          picture.add_patch([&](const Vec2 along, std::vector<double> &row) {
            const Vec2 unit = unit_face_point(face.face, along.x);
            const Vec2 tangent =
              cell.shape.jacobian(unit).tangents[direction_along(face.face)];
            double shapes[NodalBasis::max_degree];
            basis.gauss.values(along.x, shapes);
            for (const VtuSeries::NamedFields &named : all_fields)
              {
                double nodal[NodalBasis::max_degree];
                if (named.sheet_currents != nullptr)
                  std::copy_n(
                    &(*named
                         .sheet_currents)[(&face - space.sheet_faces.data()) *
                                          basis.degree],
                    basis.degree,
                    nodal);
                else
                  sum_over_poles(
                    space, *named.fields, face, SheetQuantity::current, nodal);
                const Vec2 current =
                  std::inner_product(shapes, shapes + basis.degree, nodal, 0.) *
                  units.si(Dimension::magnetic_field) / dot(tangent, tangent) *
                  tangent;
                row.insert(row.end(), {current.x, current.y});
              }
            row.push_back(face.sheet);
            return cell.shape.point(unit);
          });
      return picture;
    }
  } // namespace



  VtuSeries::VtuSeries(std::string stem, Units units)
    : stem(std::move(stem))
    , units(std::move(units))
  {}



  void
  VtuSeries::add(const double                    label,
                 const Space                    &space,
                 const std::vector<NamedFields> &fields,
                 const std::vector<double>      &indicator,
                 OutputFolder                   &folder)
  {
    const std::string number =
      '-' +
      Utilities::int_to_string(
        entries.size(), std::max(4U, Utilities::needed_digits(entries.size())));
    std::string  lines;
    unsigned int n_parts = 0;
    const auto   write   = [&](const auto        &picture,
                           const std::string &kind,
                           const std::string &name) {
      const std::vector<double> has_piece =
        space.communicator.concatenate({picture.empty() ? 0. : 1.});
      if (std::count(has_piece.begin(), has_piece.end(), 1.) == 0)
        return;
      const std::vector<std::string> files =
        folder.write_pieces(name + number, ".vtu", picture.vtu());
      for (unsigned int rank = 0; rank < files.size(); ++rank)
        if (has_piece[rank] != 0.)
          lines += "    <DataSet timestep=\"" + format_number(label) +
                   "\" part=\"" + std::to_string(n_parts++) + "\" name=\"" +
                   kind + "\" file=\"" + files[rank] + "\"/>\n";
    };
    write(draw_cells(space,
                     units,
                     fields,
                     indicator,
                     space.communicator.any(!indicator.empty())),
          "cells",
          stem);
    write(draw_sheets(space, units, fields), "sheets", stem + "-sheets");
    entries.push_back(lines);

    folder.write(
      stem + ".pvd",
      std::accumulate(
        entries.begin(),
        entries.end(),
        std::string(
          "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n")) +
        "  </Collection>\n</VTKFile>\n");
  }



  void
  VtuSeries::add_complex(const double         label,
                         const Space         &space,
                         const ComplexFields &fields,
                         OutputFolder        &folder)
  {
    add(label,
        space,
        {{"_re", &fields.parts[0], &fields.sheet_currents[0]},
         {"_im", &fields.parts[1], &fields.sheet_currents[1]}},
        {},
        folder);
  }



  std::size_t
  VtuSeries::size() const
  {
    return entries.size();
  }



  void
  VtuSeries::save(ByteWriter &out) const
  {
    out << entries;
  }



  void
  VtuSeries::load(ByteReader &in)
  {
    in >> entries;
  }
} // namespace polariton
