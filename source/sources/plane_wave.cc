#include <polariton/sources/source.h>

namespace polariton
{
  namespace
  {
    /**
     * The faces of the layer that lie on the line of a horizontal side of the
     * box.
     */
    std::vector<Space::FaceOfCell>
    faces_beyond(const Space &space, const unsigned int side)
    {
      const double                   level = space.layer.box.side(side);
      std::vector<Space::FaceOfCell> faces;
      for (unsigned int c = 0; c < space.cells.size(); ++c)
        if (const CellShape &shape = space.cells[c].shape;
            space.cells[c].in_layer &&
            (shape.center().y > level) == (side == 3))
          for (unsigned int f = 0; f < 4; ++f)
            if (std::abs(shape.point(unit_face_point(f, 0.5)).y - level) <
                1e-3 * std::abs(shape.center().y - level))
              faces.push_back({c, f});
      return faces;
    }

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
           "The amplitude A of each line current in volts, or that of a plane wave's electric field in V/m."},
          Dimension::electric_field);
        if (amplitudes.size() == 1 && amplitudes[0] != 0.)
          amplitude = amplitudes[0];
        else
          section.refuse("Amplitudes",
                         "a plane wave has one amplitude, which is not zero.");
      }

      void
      check(const Layout &layout) const override
      {
        if (layout.boundaries[3] != Boundary::pml)
          section.refuse(
            "Type",
            "a plane wave comes from above, so the high side of Domain/Boundary y must be pml.");
        if (layout.boundaries[0] == Boundary::pmc ||
            layout.boundaries[1] == Boundary::pmc)
          section.refuse(
            "Type",
            "a plane wave with E along x cannot run along a pmc wall. For a mirror plane, set Domain/Boundary x = pec.");
      }

      std::vector<Load>
      loads(const Space &space) const override
      {
        const std::optional<double> permittivity = permittivity_above(space);
        if (!permittivity)
          throw ExcInput(
            section.origin("Type"),
            "a plane wave needs one permittivity, lossless and isotropic, all along the top of the box. Make the box taller than the regions.");
        return plane_wave_loads(space, amplitude, *permittivity);
      }

      std::optional<double>
      incident_field() const override
      {
        return amplitude;
      }

    private:
      double amplitude = 1.;
    };

    const Registry<Source>::Add<PlaneWave> add_plane_wave(
      "plane wave",
      "from above, at normal incidence, with E along x and phase zero at the top of the box.");
  } // namespace



  std::optional<double>
  permittivity_above(const Space &space)
  {
    double lowest  = std::numeric_limits<double>::max();
    double highest = 0.;
    double width   = 0.;
    for (const auto &[c, face] : faces_beyond(space, 3))
      if (const Space::Cell &cell = space.cells[c];
          cell.is_isotropic && space.bulk_currents.range_of(c).second == 0)
        {
          lowest  = std::min(lowest, cell.permittivity);
          highest = std::max(highest, cell.permittivity);
          if (const double x = cell.shape.center().x;
              x > space.layer.box.low.x && x < space.layer.box.high.x)
            width += length_element(cell, face, 0.5);
        }
    if (space.communicator.sum(width) <
        (1. - 1e-9) * space.layer.box.extent().x)
      return std::nullopt;

    lowest = space.communicator.min(lowest);
    return lowest == space.communicator.max(highest) ? std::optional(lowest) :
                                                       std::nullopt;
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
} // namespace polariton
