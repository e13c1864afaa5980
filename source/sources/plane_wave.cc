#include <polariton/base/constants.h>
#include <polariton/sources/source.h>

#include "sources/layers/scattered_field.h"

namespace polariton
{
  namespace
  {
    /**
     * A uniform electric current on the top of the box. The wave that it sends
     * upward is lost in the layer, and scattered fields pass through it. The
     * jump that it gives H lies on faces, where the spaces represent it
     * exactly.
     */
    class PlaneWave : public Source
    {
    public:
      explicit PlaneWave(const Section &section)
        : Source(section)
      {
        const std::vector<double> amplitudes = section.quantities(
          {"Amplitudes",
           "1",
           "That of each line current in volts, of each dipole's current moment per depth in amperes, or of a plane wave's electric field in V/m."},
          Dimension::electric_field);
        if (amplitudes.size() == 1 && amplitudes[0] != 0.)
          amplitude = amplitudes[0];
        else
          section.refuse("Amplitudes",
                         "a plane wave has one amplitude, which is not zero.");

        incidence = section.quantity(
          {"Angle",
           "0 deg",
           "Of a plane wave from the downward normal, positive toward +x. Any but zero needs the frequency domain."},
          Dimension::angle);
        if (std::abs(incidence) >= 0.5 * constants::pi * (1. - 1e-12))
          section.refuse(
            "Angle",
            "a wave at 90 degrees or more from the downward normal does not come down into the box. Give an angle between -90 deg and 90 deg.");
      }

      void
      check(const Layout &layout) const override
      {
        if (layout.boundaries[3] != Boundary::pml)
          section.refuse(
            "Type",
            "a plane wave comes from above, so the high side of Domain/Boundary y must be pml.");
        if (incidence != 0. && (layout.boundaries[0] != layout.boundaries[1] ||
                                layout.boundaries[0] == Boundary::pec ||
                                layout.boundaries[0] == Boundary::pmc))
          section.refuse(
            "Angle",
            "an oblique wave is not its own mirror image, so it cannot run between walls. Draw the whole device, and set Domain/Boundary x to periodic or pml.");
        else if (layout.boundaries[0] == Boundary::pmc ||
                 layout.boundaries[1] == Boundary::pmc)
          section.refuse(
            "Type",
            "a plane wave with E along x cannot run along a pmc wall. For a mirror plane, set Domain/Boundary x = pec.");
      }

      std::vector<Load>
      loads(const Space &space) const override
      {
        return plane_wave_loads(space, amplitude, permittivity_in(space));
      }

      HarmonicLoads
      harmonic_loads(const Space &space) const override
      {
        const double permittivity = permittivity_in(space);
        if (const std::optional<ScatteredField> field = scattered_field(space))
          return field->loads();
        return oblique_wave_loads(space,
                                  amplitude,
                                  permittivity,
                                  std::sqrt(permittivity *
                                            space.media.permeability) *
                                    std::sin(incidence));
      }

      KnownField
      known_field(const Space &space) const override
      {
        const std::optional<ScatteredField> field = scattered_field(space);
        return field ? field->known_field() : KnownField();
      }

      std::optional<double>
      incident_field() const override
      {
        return amplitude;
      }

      double
      angle() const override
      {
        return incidence;
      }

    private:
      double
      permittivity_in(const Space &space) const
      {
        const std::optional<double> permittivity = permittivity_above(space);
        if (!permittivity)
          throw ExcInput(
            section.origin("Type"),
            "a plane wave needs one permittivity, lossless and isotropic, all along the top of the box. Make the box taller than the regions.");
        return *permittivity;
      }

      std::optional<ScatteredField>
      scattered_field(const Space &space) const
      {
        if (const std::optional<Background> background =
              Background::find(space))
          return ScatteredField{*background, amplitude, incidence};
        if (incidence != 0. && !space.layer.widths[0].empty())
          throw ExcInput(
            section.origin("Angle"),
            "with open sides, an oblique wave needs a background whose field is known: " +
              Background::requirement +
              ". Enlarge the box, or let the layers run beyond it.");
        return std::nullopt;
      }

      double amplitude = 1.;
      double incidence = 0.;
    };

    const Registry<Source>::Add<PlaneWave> add_plane_wave(
      "plane wave",
      "from above, with E in the plane and phase zero at x = 0 on the top of the box.");
  } // namespace



  std::optional<Medium>
  medium_beyond(const Space &space, const unsigned int side)
  {
    const Box          &box = space.layer.box;
    std::vector<double> lengths(space.media.permittivities.size());
    double              width = 0.;
    for (const auto &[c, face] : faces_beyond(space, side))
      {
        const Space::Cell &cell = space.cells[c];
        lengths[cell.material] += length_element(cell, face, 0.5);
        if (const double x = cell.shape.center().x;
            x > box.low.x && x < box.high.x)
          width += length_element(cell, face, 0.5);
      }
    space.communicator.sum(lengths);
    if (space.communicator.sum(width) < (1. - 1e-9) * box.extent().x)
      return std::nullopt;

    std::optional<Medium> result;
    for (unsigned int material = 0; material < lengths.size(); ++material)
      if (const Medium medium = space.media.medium(material);
          lengths[material] > 0.)
        {
          if (result && (result->is_dispersive() || medium.is_dispersive() ||
                         result->permittivity != medium.permittivity))
            return std::nullopt;
          result = medium;
        }
    return result;
  }



  std::optional<double>
  permittivity_above(const Space &space)
  {
    const std::optional<Medium> medium = medium_beyond(space, 3);
    if (!medium || medium->is_dispersive() || !medium->is_isotropic())
      return std::nullopt;
    return medium->permittivity[0];
  }



  std::vector<Load>
  plane_wave_loads(const Space       &space,
                   const double       amplitude,
                   const double       permittivity,
                   const unsigned int side)
  {
    const NodalBasis &basis = space.basis;
    const double      strength =
      2. * amplitude * std::sqrt(permittivity / space.media.permeability);

    std::vector<Load> loads;
    for (const auto &[cell, face] : faces_beyond(space, side))
      {
        const Vec2 along =
          space.cells[cell].shape.jacobian({}).tangents[direction_along(face)];
        std::vector<double> values(basis.n_electric);
        for (unsigned int i = 0; i < basis.degree; ++i)
          values[basis.face_index(face) + i] =
            (along.x > 0. ? 1. : -1.) * strength * basis.gauss.weights[i];
        loads.push_back({cell, std::move(values), {}});
      }
    return loads;
  }



  HarmonicLoads
  oblique_wave_loads(const Space       &space,
                     const double       amplitude,
                     const double       permittivity,
                     const double       slowness,
                     const unsigned int side)
  {
    // The current is twice the wave's H, whose modulus does not depend on the
    // angle.
    return [&space,
            slowness,
            at_normal_incidence = constant_loads(
              plane_wave_loads(space, amplitude, permittivity, side))](
             const double omega) {
      std::vector<HarmonicLoad> loads = at_normal_incidence(omega);
      for (HarmonicLoad &load : loads)
        for (unsigned int i = 0; i < load.electric.size(); ++i)
          if (load.electric[i] != 0.)
            load.electric[i] *=
              std::polar(1.,
                         omega * slowness *
                           space.cells[load.cell]
                             .shape.point(space.basis.electric_node(i))
                             .x);
      return loads;
    };
  }
} // namespace polariton
