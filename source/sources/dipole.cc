#include <polariton/input/values/numbers.h>
#include <polariton/input/values/text.h>
#include <polariton/input/values/value_parser.h>
#include <polariton/sources/source.h>

#include <algorithm>

namespace polariton
{
  namespace
  {
    bool
    has_loss(const Medium &medium)
    {
      const auto is_damped = [](const Pole &pole) { return pole.damping > 0.; };
      for (const unsigned int axis : {0, 1, 2})
        if (medium.remainders[axis] || std::any_of(medium.poles[axis].begin(),
                                                   medium.poles[axis].end(),
                                                   is_damped))
          return true;
      return false;
    }



    /** Lines of electric dipoles that all point in one direction. */
    class DipoleSource : public Source
    {
    public:
      explicit DipoleSource(const Section &section)
        : Source(section)
      {
        const std::vector<Vec2> positions = section.points(
          {"Positions",
           "",
           "Where the line currents or the dipoles are: `x, y; x, y; ...`."});
        const Vec2 direction = section.point(
          {"Direction", "0, 1", "Of the dipoles: `x, y` of any length."});
        const std::vector<double> amplitudes =
          read_amplitudes(positions.size());
        if (positions.empty())
          section.refuse("Positions", "a dipole needs a position `x, y`.");
        if (section.ok() && norm(direction) == 0.)
          section.refuse("Direction",
                         "it must not be zero; give one such as 0, 1.");

        const Units &units = section.units();
        for (std::size_t i = 0; i < positions.size() && section.ok(); ++i)
          lines.push_back({positions[i],
                           amplitudes[i] /
                             (units.si(Dimension::magnetic_field) *
                              units.si(Dimension::length) * norm(direction)) *
                             direction});
      }

      void
      check(const Layout &layout) const override
      {
        for (const LineDipole &line : lines)
          if (layout.is_axisymmetric && line.position.x != 0.)
            section.refuse(
              "Positions",
              "a dipole off the axis is no body of revolution. Give it x = 0.");
        if (const bool has_metres =
              section.peek("Amplitudes").value_or("").find('m') !=
              std::string::npos;
            has_unit && has_metres != layout.is_axisymmetric)
          section.refuse(
            "Amplitudes",
            "the current moment is in A for a line of dipoles, and in A m for a point on the axis.");
      }

      std::vector<Load>
      loads(const Space &space) const override
      {
        return loads_of(space, {});
      }

      Drive
      drive(const Space          &space,
            const ThirdDimension &third,
            const std::vector<double> & /*permeabilities*/) const override
      {
        return {constant_loads(loads_of(space, third))};
      }

      bool
      has_order(const unsigned int order) const override
      {
        return order < 2 && lines.front().moment[1 - order] != 0.;
      }

      std::vector<Spot>
      spots() const override
      {
        std::vector<Spot> result;
        for (const LineDipole &line : lines)
          result.push_back({line.position, section.origin("Positions")});
        return result;
      }

      std::vector<LineDipole>
      dipoles() const override
      {
        return lines;
      }

    private:
      std::vector<Load>
      loads_of(const Space &space, const ThirdDimension &third) const
      {
        std::vector<Vec2> positions;
        for (const LineDipole &line : lines)
          positions.push_back(line.position);

        // The moment of a point is in ampere metres.
        const double      depth = space.media.is_axisymmetric ?
                                    section.units().si(Dimension::length) :
                                    1.;
        std::vector<Load> result;
        bool              is_in_loss = false;
        // For each dipole, the mean of the permittivities round it, and of
        // their squares.
        std::vector<double> moments(2 * lines.size());
        for (const PointLocator::Hit &hit : PointLocator(space).find(positions))
          {
            const Space::Cell &cell = space.cells[hit.cell];
            const Vec2 moment = third.regular_part(lines[hit.point].position,
                                                   lines[hit.point].moment);
            result.push_back(
              {hit.cell,
               space.basis.electric_along(hit.unit,
                                          cell.shape.jacobian(hit.unit),
                                          -hit.share / depth * moment),
               {}});
            is_in_loss |= has_loss(space.media.medium(cell.material));
            moments[2 * hit.point] += hit.share * cell.permittivity;
            moments[2 * hit.point + 1] +=
              hit.share * cell.permittivity * cell.permittivity;
          }

        if (space.communicator.any(is_in_loss))
          throw ExcInput(
            section.origin("Positions"),
            "a dipole in or on a medium with loss gives off infinite power. Move it out, or give it a small Region without loss.");

        space.communicator.sum(moments);
        for (std::size_t i = 0; i < moments.size(); i += 2)
          if (moments[i + 1] > (1. + 1e-9) * moments[i] * moments[i])
            throw ExcInput(
              section.origin("Positions"),
              "the dipole is on the border of two media, where E jumps. Move it to the side that you mean.");
        return result;
      }

      /** In amperes. One value serves for all. */
      std::vector<double>
      read_amplitudes(const std::size_t n)
      {
        std::vector<double> values;
        section.parse(
          {"Amplitudes",
           "1",
           "That of each line current in volts, of each dipole's current moment in A (on the axis in A m), or of a plane wave's electric field in V/m."},
          "numbers in A",
          [&](const std::string &text) {
            for (const std::string &word : Text::split(text, ",;"))
              {
                const auto [value, unit] = parse_leading_number(word);
                if (value == 0. || (!unit.empty() && unit != "A" &&
                                    unit != "A m" && unit != "A*m"))
                  throw ExcInput(
                    Text::quote(word) +
                    " is no current moment; give a number that is not zero, in A for a line and in A m for a point");
                values.push_back(value);
                has_unit |= !unit.empty();
              }
            return ValueParser::spell(values);
          });

        if (values.size() == 1)
          values.resize(n, values[0]);
        if (section.ok() && values.size() != n)
          section.refuse("Amplitudes",
                         "give one for all dipoles, or one for each of the " +
                           std::to_string(n) + " positions.");
        return values;
      }

      std::vector<LineDipole> lines;
      bool                    has_unit = false;
    };

    const Registry<Source>::Add<DipoleSource> add_dipole(
      "dipole",
      "lines of electric dipoles, or points on the axis, whose emission is recorded.");
  } // namespace
} // namespace polariton
