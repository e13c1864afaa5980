#include <polariton/base/constants.h>
#include <polariton/geometry/plane_geometry.h>
#include <polariton/planning/absorbing_layer_design.h>

#include <algorithm>

#include "planning/rules.h"

namespace polariton
{
  namespace
  {
    /** What arrives at one side of the box. */
    struct Arrivals
    {
      /** The scale on which the near field varies there. */
      double first_width = std::numeric_limits<double>::max();

      double lowest_index = std::numeric_limits<double>::max();
      std::vector<Waves::Guided::Mode> modes;
    };

    Arrivals
    survey_side(const CoarseMesh   &mesh,
                const Layout       &layout,
                const SheetOutline &outline,
                const Waves        &waves,
                const Sizing       &sizing,
                const unsigned int  side)
    {
      const auto is_on_side = [&](const Vec2 p) {
        return p[side / 2] == mesh.box.side(side);
      };
      const bool has_tip =
        std::any_of(outline.singular_points.begin(),
                    outline.singular_points.end(),
                    [&](const SingularPoint &point) {
                      return point.kind == SingularPoint::Kind::tip &&
                             std::abs(point.position[side / 2] -
                                      mesh.box.side(side)) <
                               1e-9 * mesh.box.diameter();
                    });

      Arrivals arrivals;
      double   highest_index = 0.;
      for (const CoarseMesh::OpenEdge &edge : mesh.open_edges)
        {
          const Vec2 a = mesh.vertices[edge.vertices[0]];
          const Vec2 b = mesh.vertices[edge.vertices[1]];
          if (!is_on_side(a) || !is_on_side(b))
            continue;
          arrivals.first_width =
            std::min({arrivals.first_width, sizing(a), sizing(0.5 * (a + b))});
          if (has_tip)
            arrivals.first_width =
              std::min(arrivals.first_width, distance(a, b));

          const double index = std::sqrt(
            layout.permeability * layout.permittivity_of(edge.material_beyond));
          arrivals.lowest_index = std::min(arrivals.lowest_index, index);
          highest_index         = std::max(highest_index, index);
        }

      for (const double index : {arrivals.lowest_index, highest_index})
        for (const double omega : {waves.band.high, waves.highest_light})
          arrivals.modes.push_back({omega, index * omega});
      for (const CoarseMesh::Exit &exit : mesh.exits)
        if (is_on_side(mesh.vertices[exit.vertex]))
          arrivals.modes.insert(arrivals.modes.end(),
                                waves.sheets[exit.sheet].modes.begin(),
                                waves.sheets[exit.sheet].modes.end());
      return arrivals;
    }

    /** The empty space between a side and all that scatters or is recorded. */
    double
    clearance_of(const unsigned int  side,
                 const Box          &box,
                 const SheetOutline &outline,
                 const Sizing       &sizing)
    {
      double     clearance     = box.extent()[side / 2];
      const auto keep_clear_of = [&](const Box &bounds) {
        clearance =
          std::min(clearance, std::abs(bounds.side(side) - box.side(side)));
      };
      for (const Vec2 p : sizing.fine_spots())
        keep_clear_of({p, p});
      for (const Path &path : outline.paths)
        for (const Piece &piece : path)
          keep_clear_of(meshing::bounding_box(piece));
      for (const SheetOutline::Border &border : outline.borders)
        keep_clear_of(meshing::bounding_box(border.piece));
      return clearance;
    }

    std::vector<double>
    choose_widths(const AbsorbingLayer::Profile &profile,
                  const Arrivals                &arrivals,
                  const Band                    &band,
                  const Resolution              &resolution)
    {
      const auto stretched = [&](const double depth, const double omega) {
        return std::complex(depth, profile.attenuation(depth) / omega);
      };
      const double phase = resolution.phase_per_cell(Rules::least_radians);

      const auto is_resolved = [&](const double from, const double to) {
        for (const auto &[omega, k] : arrivals.modes)
          {
            // What a cell reflects is damped on the way in and out, and is of
            // order 2r.
            const double allowance = std::exp(
              std::min((k * stretched(from, omega)).imag() / resolution.degree,
                       50.));
            if (std::abs(k * (stretched(to, omega) - stretched(from, omega))) >
                phase * allowance)
              return false;
          }
        return std::abs(stretched(to, band.low) - stretched(from, band.low)) <=
               arrivals.first_width +
                 phase * std::abs(stretched(from, band.low));
      };

      std::vector<double> widths;
      double              depth = 0.;
      while (depth < profile.thickness &&
             widths.size() < LayerSettings::max_cells)
        {
          double width = profile.thickness;
          while (!is_resolved(depth, depth + width))
            width *= 0.95;
          widths.push_back(width);
          depth += width;
        }
      for (double &width : widths)
        width *= profile.thickness / depth;
      return widths;
    }

    /** Another number of rows, with the same grading. */
    std::vector<double>
    redivide(const std::vector<double> &widths, const unsigned int n)
    {
      std::vector<double> result(n);
      for (std::size_t part = 0; part < widths.size() * n; ++part)
        result[part / widths.size()] += widths[part / n] / n;
      return result;
    }
  } // namespace



  AbsorbingLayer
  design_layer(const CoarseMesh    &mesh,
               const Layout        &layout,
               const SheetOutline  &outline,
               const Waves         &waves,
               const Sizing        &sizing,
               const Resolution    &resolution,
               const LayerSettings &settings)
  {
    AbsorbingLayer layer;
    layer.box = mesh.box;
    for (unsigned int side = 0; side < 4; ++side)
      if (layout.boundaries[side] == Boundary::pml)
        {
          const Arrivals arrivals =
            survey_side(mesh, layout, outline, waves, sizing, side);

          // The metal behind the layer must be far from the near field, which
          // the layer does not damp. But a plasmon has to be resolved until it
          // is damped.
          double thickness =
            std::max(mesh.box.extent()[1 - side / 2],
                     Rules::least_pml_cells * arrivals.first_width);
          const double clearance =
            clearance_of(side, mesh.box, outline, sizing);
          for (const auto &[omega, k] : arrivals.modes)
            {
              const double wavelength = 2. * constants::pi / k.real();
              thickness =
                std::min(thickness,
                         std::max(Rules::least_pml_wavelengths * wavelength,
                                  Rules::most_pml_wavelengths * wavelength -
                                    clearance));
            }

          AbsorbingLayer::Profile &profile = layer.profiles[side];
          profile.thickness                = settings.thickness.empty() ?
                                               round_down(thickness) :
                                               settings.thickness[side];
          profile.exponent                 = settings.exponent;
          profile.strength                 = -(profile.exponent + 1.) *
                             std::log(settings.reflection) /
                             (2. * arrivals.lowest_index * profile.thickness);

          layer.widths[side] =
            choose_widths(profile, arrivals, waves.band, resolution);
          if (!settings.n_cells.empty() &&
              settings.n_cells[side] != layer.widths[side].size())
            layer.widths[side] =
              redivide(layer.widths[side], settings.n_cells[side]);
        }
    return layer;
  }
} // namespace polariton
