#include <polariton/base/constants.h>
#include <polariton/geometry/plane_geometry.h>
#include <polariton/planning/absorbing_layer_design.h>

#include <algorithm>
#include <map>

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

      /** The dispersive materials beyond it, and the length that each fills. */
      std::map<unsigned int, double> media;

      /** Whether a border, a sheet or a crystal may guide backward waves into
       * it. */
      bool may_have_backward_waves = false;

      /** Waves that mostly die by their own loss. They set the rows, but not
       * the thickness. */
      std::vector<Sizing::Leaving> slow_waves;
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

      Arrivals                       arrivals;
      double                         highest_index = 0.;
      std::map<unsigned int, double> materials;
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

          materials[edge.material_beyond] += distance(a, b);
        }

      for (const auto &[material, length] : materials)
        {
          const Medium medium = waves.media.medium(material);
          if (medium.is_dispersive())
            arrivals.media[material] = length;
          arrivals.may_have_backward_waves |=
            medium.is_dispersive() &&
            (materials.size() > 1 || !medium.is_isotropic());
          if (layout.is_conductor(material))
            continue;

          // What the layer leaves of light in a lossy medium, that takes
          // itself.
          double least =
            std::min(medium.permittivity[0], medium.permittivity[1]);
          for (const double omega : waves.omegas)
            for (unsigned int axis = 0; axis < 2 && medium.is_dispersive();
                 ++axis)
              least = std::max(
                0.25,
                std::min(least, std::abs(medium.permittivity_at(axis, omega))));
          arrivals.lowest_index =
            std::min(arrivals.lowest_index,
                     std::sqrt(layout.permeability * least));
          highest_index =
            std::max(highest_index,
                     std::sqrt(layout.permeability *
                               waves.bulk[material].permittivity));
        }
      if (highest_index == 0.)
        arrivals.lowest_index = highest_index = waves.lowest_index;

      for (const double index : {arrivals.lowest_index, highest_index})
        for (const double omega : {waves.band.high, waves.highest_light})
          arrivals.modes.push_back({omega, index * omega});

      // Light that is damped within a skin depth enters only a side that its
      // medium fills.
      arrivals.slow_waves = sizing.leaving[side];
      if (materials.size() == 1 && !arrivals.media.empty())
        for (const double omega : waves.omegas)
          {
            const std::complex<double> permittivity =
              waves.media.medium(materials.begin()->first)
                .permittivity_at(1 - side / 2, omega);
            arrivals.slow_waves.push_back(
              {{omega,
                omega * std::sqrt(layout.permeability * permittivity),
                0.,
                0.,
                1.,
                0.},
               0.});
          }

      for (const CoarseMesh::Exit &exit : mesh.exits)
        if (is_on_side(mesh.vertices[exit.vertex]))
          {
            // Beside a medium, the sheet's plasmon is among the slow waves.
            arrivals.may_have_backward_waves |= !arrivals.media.empty();
            if (arrivals.media.empty())
              arrivals.modes.insert(arrivals.modes.end(),
                                    waves.sheets[exit.sheet].modes.begin(),
                                    waves.sheets[exit.sheet].modes.end());
          }
      return arrivals;
    }

    /**
     * The thickness at which the growing damping of the poles reflects light
     * by no more than @p error. A permittivity that changes by the share d over
     * a phase p, as the square of the depth, reflects d/(8 p^2).
     */
    double
    adiabatic_thickness(const Arrivals &arrivals,
                        const Waves    &waves,
                        const double    total_damping,
                        const double    error)
    {
      double thickness = 0.;
      for (const auto &[material, length] : arrivals.media)
        {
          const Medium       medium = waves.media.medium(material);
          const BulkCurrents poles(1, {medium});
          for (const BulkCurrents::Group &group : poles.groups)
            for (const double omega : waves.omegas)
              {
                // The change of the permittivity with sigma/omega.
                std::complex<double> change = 0.;
                for (std::size_t p = 0; p < group.poles.size(); ++p)
                  change += group.layer_factors[p] *
                            std::pow(conductivity({group.poles[p]}, omega), 2) /
                            group.poles[p].weight;

                // Little light enters a medium that is much denser, or a film
                // that is much thinner than its wavelength.
                const double modulus =
                  std::max(1.,
                           std::abs(medium.permittivity_at(
                             group.axes.x > 0. ? 0 : 1, omega)));
                const double share =
                  std::min(1., std::abs(change) / modulus) *
                  std::min({1., 4. / modulus, omega * length});
                thickness =
                  std::max(thickness,
                           std::cbrt(share * total_damping / (8. * error)) /
                             (arrivals.lowest_index * omega));
              }
        }
      return std::min(thickness,
                      Rules::most_adiabatic_wavelengths * 2. * constants::pi /
                        (arrivals.lowest_index * waves.band.high));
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
        for (const auto &[mode, attenuation] : arrivals.slow_waves)
          {
            const std::complex<double> k     = mode.wavenumber,
                                       depth = stretched(from, mode.omega);
            const double decay =
              std::abs(k.imag()) * depth.real() +
              (k.imag() < 0. ? Rules::backward_decay_share : 1.) * k.real() *
                depth.imag();
            const double relief = std::min(attenuation + 2. * decay, 100.);
            if (resolution.error * std::exp(relief) <
                  Rules::negligible_wave_error &&
                std::abs(k * (stretched(to, mode.omega) - depth)) >
                  phase * std::exp(0.5 * relief / resolution.degree))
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

          // This is sigma at the far end times the thickness, for an index of
          // one.
          const double total_damping =
            -0.5 * (settings.exponent + 1.) * std::log(settings.reflection);
          layer.damps_poles[side] = arrivals.may_have_backward_waves;
          if (layer.damps_poles[side])
            thickness = std::max(thickness,
                                 adiabatic_thickness(arrivals,
                                                     waves,
                                                     total_damping,
                                                     Rules::adiabatic_error *
                                                       resolution.error));

          AbsorbingLayer::Profile &profile = layer.profiles[side];
          profile.thickness                = settings.thickness.empty() ?
                                               round_down(thickness) :
                                               settings.thickness[side];
          profile.exponent                 = settings.exponent;
          profile.strength =
            total_damping / (arrivals.lowest_index * profile.thickness);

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
