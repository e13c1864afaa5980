#include "sources/layers/background.h"

#include <polariton/mesh/grid.h>

#include <algorithm>

namespace polariton
{
  namespace
  {
    /**
     * Light goes on for some tens of wavelengths in a medium with this loss
     * tangent.
     */
    constexpr double clear_loss_tangent = 0.01;
  } // namespace



  const std::string Background::requirement =
    "Domain/Boundary x must be pml, the same flat layers and sheets must reach both of these sides, and all else must keep clear of the open sides";



  Background::Background(const Space &space, CrossSection section)
    : space(&space)
    , section(std::move(section))
  {}



  std::optional<Background>
  Background::find(const Space &space)
  {
    const bool is_round = space.media.is_axisymmetric;
    if ((!is_round && space.layer.widths[0].empty()) ||
        space.layer.widths[1].empty())
      return std::nullopt;

    Background background(space, CrossSection(space, is_round ? 1 : 0));
    const bool is_layered =
      (is_round ? background.is_uniaxial() :
                  background.section.is_like(CrossSection(space, 1))) &&
      background.mark_object();
    return is_layered ? std::optional(background) : std::nullopt;
  }



  bool
  Background::mark_object()
  {
    // Every rank has the whole coarse mesh.
    const Grid  &grid      = space->grid;
    const Box   &box       = space->layer.box;
    const double tolerance = section.tolerance;
    bool         is_clear  = true;
    is_on_object.assign(grid.triangulation.n_vertices(), false);
    const auto mark = [&](const auto &part) {
      for (const unsigned int v : part->vertex_indices())
        {
          is_on_object[part->vertex_index(v)] = true;
          for (unsigned int side = 0; side < 4; ++side)
            is_clear &= space->layer.widths[side].empty() ||
                        (side % 2 == 0 ? 1. : -1.) *
                            (part->vertex(v)[side / 2] - box.side(side)) >
                          tolerance;
        }
    };

    for (const auto &cell : grid.triangulation.cell_iterators_on_level(0))
      {
        const auto [low, high] = cell->bounding_box().get_boundary_points();
        const std::optional<std::size_t> l = section.layer_at(low[1], 1);
        if (!l || l != section.layer_at(high[1], 0) ||
            !section.are_same_media(cell->material_id(),
                                    section.layers[*l].material))
          {
            mark(cell);
            continue;
          }

        const CrossSection::Layer &layer = section.layers[*l];
        for (const auto &face : cell->face_iterators())
          {
            const auto lies_at = [&](const double y) {
              return std::max(std::abs(face->vertex(0)[1] - y),
                              std::abs(face->vertex(1)[1] - y)) < tolerance;
            };
            const unsigned int end = lies_at(layer.low) ? 0 : 1;
            const bool is_border   = lies_at(layer.low) || lies_at(layer.high);
            const bool is_in_box =
              box.contains({face->center()[0], face->center()[1]}, tolerance) &&
              !(space->media.is_axisymmetric && face->center()[0] < tolerance);
            const bool is_metal =
              face->at_boundary() && grid.wall_at(face) == Boundary::pec;
            const auto has_other_sheet_at = [&](const dealii::Point<2> &p) {
              return !section.are_same_sheets(grid.sheet_on(face),
                                              {p[0], p[1]},
                                              is_border ? layer.sheets[end] :
                                                          std::nullopt,
                                              section.point_of(layer, end));
            };
            if (is_in_box &&
                (face->at_boundary() != (is_border && layer.walls[end]) ||
                 (!is_metal && (has_other_sheet_at(face->center()) ||
                                has_other_sheet_at(face->vertex(0)) ||
                                has_other_sheet_at(face->vertex(1))))))
              mark(face);
          }
      }
    return is_clear;
  }



  std::array<double, 4>
  Background::cutoff(const unsigned int cell) const
  {
    const CellKey                                &key = space->cells[cell].key;
    const dealii::Triangulation<2>::cell_iterator coarse(
      &space->grid.triangulation, 0, key.coarse_cell);

    std::array<double, 4> values{};
    for (unsigned int v = 0; v < 4; ++v)
      {
        // The bits of a vertex's number, and of a child's, are its coordinates.
        const auto corner = [](const std::uint64_t bits) {
          return Vec2{1. * (bits & 1), 1. * (bits >> 1 & 1)};
        };
        Vec2 unit = corner(v);
        for (unsigned int level = 0; level < key.level; ++level)
          unit = 0.5 * (unit + corner(key.path >> 2 * level));
        for (unsigned int w = 0; w < 4; ++w)
          if (is_on_object[coarse->vertex_index(w)])
            values[v] +=
              dealii::GeometryInfo<2>::d_linear_shape_function({unit.x, unit.y},
                                                               w);
      }
    return values;
  }



  HalfStack
  Background::seen_from(const unsigned int side, const double omega) const
  {
    // A layer may end on the box's side, so start a little outside.
    const double margin = (side == 2 ? -4. : 4.) * section.tolerance;
    return {section,
            space->layer.box.side(side) + margin,
            side == 2 ? 1U : 0U,
            omega};
  }



  std::optional<double>
  Background::far_index(const unsigned int side, const double omega) const
  {
    const CrossSection::Layer &outer =
      side == 2 ? section.layers.front() : section.layers.back();
    const Medium  medium       = space->media.medium(outer.material);
    const Complex permittivity = medium.permittivity_at(0, omega);
    if (std::isfinite(side == 2 ? outer.low : outer.high) ||
        !medium.is_isotropic() ||
        !(permittivity.imag() < clear_loss_tangent * permittivity.real()))
      return std::nullopt;
    return std::sqrt(space->media.permeability * permittivity.real());
  }



  bool
  Background::has_object() const
  {
    return std::find(is_on_object.begin(), is_on_object.end(), true) !=
           is_on_object.end();
  }



  bool
  Background::is_lossless(const double omega) const
  {
    return std::all_of(
      section.layers.begin(),
      section.layers.end(),
      [&](const CrossSection::Layer &layer) {
        const Medium medium   = space->media.medium(layer.material);
        const auto   has_loss = [&](const unsigned int end) {
          return section.conductivity_at(layer, end, omega).real() > 0.;
        };
        return medium.permittivity_at(0, omega).imag() <= 0. &&
               medium.permittivity_at(1, omega).imag() <= 0. &&
               medium.permittivity_at(2, omega).imag() <= 0. && !has_loss(0) &&
               !has_loss(1);
      });
  }



  bool
  Background::is_uniaxial() const
  {
    return std::all_of(
      section.layers.begin(),
      section.layers.end(),
      [&](const CrossSection::Layer &layer) {
        return space->media.medium(layer.material).is_uniaxial();
      });
  }



  bool
  Background::may_guide(const double omega) const
  {
    // Light in a half-space that is clear is in the far field.
    return std::any_of(
      section.layers.begin(),
      section.layers.end(),
      [&](const CrossSection::Layer &layer) {
        return layer.sheets[0] || layer.sheets[1] ||
               !((std::isinf(layer.low) && far_index(2, omega)) ||
                 (std::isinf(layer.high) && far_index(3, omega)));
      });
  }



  Background::Incident::Incident(const Background     &background,
                                 const IncidentWave   &incident,
                                 const ThirdDimension &third,
                                 const double          omega)
    : stack(background.seen_from(3, omega))
    , intensity(0.5 * incident.amplitude * incident.amplitude *
                background.far_index(3, omega).value() / stack.permeability)
    , amplitude(incident.is_s_polarized ? -incident.amplitude :
                                          2. * intensity / incident.amplitude)
    , wave(stack,
           {omega * background.far_index(3, omega).value() *
              std::sin(incident.angle),
            incident.azimuth,
            third.kind == ThirdDimension::Kind::round ?
              std::optional<int>(third.order) :
              std::nullopt},
           incident.is_s_polarized)
  {}



  SpatialValues
  Background::Incident::operator()(const Vec2 p) const
  {
    SpatialValues values;
    values.add(amplitude, wave(p));
    return values;
  }
} // namespace polariton
