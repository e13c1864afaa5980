#include "sources/layers/scattered_field.h"

#include <algorithm>
#include <memory>

namespace polariton
{
  namespace
  {
    /** A quadrature point in the ring. */
    struct RingPoint
    {
      Vec2 position;
      /** Of the cutoff, times the area element. */
      Vec2 gradient;
      /**
       * The products of the shape functions of E with that vector, turned to
       * the left.
       */
      std::vector<double> electric;
      /** The shape functions of H. */
      std::vector<double> magnetic;
    };



    std::vector<RingPoint>
    points_of(const Space                 &space,
              const unsigned int           cell,
              const std::array<double, 4> &cutoff)
    {
      const NodalBasis &basis = space.basis;
      const CellShape  &shape = space.cells[cell].shape;
      const Nodes      &rule  = Nodes::gauss(basis.degree + 1);

      std::vector<RingPoint> points;
      for (unsigned int j = 0; j < rule.size(); ++j)
        for (unsigned int i = 0; i < rule.size(); ++i)
          {
            const Vec2     unit{rule.points[i], rule.points[j]};
            const Jacobian jacobian = shape.jacobian(unit);
            const double twist = cutoff[0] - cutoff[1] - cutoff[2] + cutoff[3];
            const Vec2   gradient =
              rule.weights[i] * rule.weights[j] * jacobian.determinant() *
              jacobian.to_real({cutoff[1] - cutoff[0] + twist * unit.y,
                                cutoff[2] - cutoff[0] + twist * unit.x});

            RingPoint &point = points.emplace_back(
              RingPoint{shape.point(unit),
                        gradient,
                        std::vector<double>(basis.n_electric),
                        std::vector<double>(basis.n_magnetic)});
            basis.magnetic_values(unit, point.magnetic.data());
            basis.electric_values(unit, point.electric.data());
            const Vec2 covariant{cross(gradient, jacobian.to_real({1., 0.})),
                                 cross(gradient, jacobian.to_real({0., 1.}))};
            for (unsigned int k = 0; k < basis.n_electric; ++k)
              point.electric[k] *= covariant[basis.component(k)];
          }
      return points;
    }
  } // namespace



  HarmonicLoads
  ScatteredField::loads() const
  {
    const Space &space = *background.space;
    auto         ring  = std::make_shared<
      std::vector<std::pair<unsigned int, std::vector<RingPoint>>>>();
    for (unsigned int c = 0; c < space.cells.size(); ++c)
      if (const std::array<double, 4> cutoff = background.cutoff(c);
          std::count(cutoff.begin(), cutoff.end(), cutoff[0]) < 4)
        ring->emplace_back(c, points_of(space, c, cutoff));

    // The currents are f = H left_of(grad c), and K = -grad c x E.
    return [*this, ring, &space](const double omega) {
      const Background::Incident incident(background, amplitude, angle, omega);
      std::vector<HarmonicLoad>  result;
      for (const auto &[cell, points] : *ring)
        {
          HarmonicLoad &load = result.emplace_back(
            HarmonicLoad{cell,
                         ComplexVector(space.basis.n_electric),
                         ComplexVector(space.basis.n_magnetic)});
          for (const RingPoint &point : points)
            {
              const ComplexValues values = incident(point.position);
              const Complex current = -values.along(left_of(point.gradient));
              for (std::size_t i = 0; i < load.electric.size(); ++i)
                load.electric[i] += point.electric[i] * values.magnetic;
              for (std::size_t k = 0; k < load.magnetic.size(); ++k)
                load.magnetic[k] += point.magnetic[k] * current;
            }
        }
      return result;
    };
  }



  KnownField
  ScatteredField::known_field() const
  {
    auto cutoffs = std::make_shared<std::vector<std::array<double, 4>>>();
    for (unsigned int c = 0; c < background.space->cells.size(); ++c)
      cutoffs->push_back(background.cutoff(c));

    return [*this, cutoffs](const double omega) {
      return [cutoffs,
              incident = std::make_shared<const Background::Incident>(
                background, amplitude, angle, omega)](const CellPoint &point,
                                                      const Vec2 position) {
        const std::array<double, 4> &c = (*cutoffs)[point.cell];
        const auto [x, y]              = point.unit;
        const double share = 1. - (1. - y) * ((1. - x) * c[0] + x * c[1]) -
                             y * ((1. - x) * c[2] + x * c[3]);
        const ComplexValues values = (*incident)(position);
        return ComplexValues{{{share * values.electric[0],
                               share * values.electric[1]}},
                             share * values.magnetic};
      };
    };
  }
} // namespace polariton
