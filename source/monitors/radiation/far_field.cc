#include "monitors/radiation/far_field.h"

#include <polariton/base/constants.h>

#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace polariton
{
  FarField::FarField(const Background   &background,
                     const CurveSpectra &contour,
                     const std::size_t   frequency,
                     const double        omega)
    : contour(contour)
    , frequency(frequency)
    , omega(omega)
    , stacks{{background.seen_from(2, omega), background.seen_from(3, omega)}}
    , indices{{background.far_index(2, omega), background.far_index(3, omega)}}
  {}



  Complex
  FarField::reaction(const unsigned int side, const double wavenumber) const
  {
    const HalfStack &stack = stacks[side - 2];
    const LayerWave  wave(stack, -wavenumber * left_of(stack.direction).x);
    Complex          sum = 0.;
    for (const CurveSpectra::Point &point : contour.points)
      {
        const ComplexValues values = wave(point.position);
        sum += point.electric[frequency] * values.magnetic -
               values.along(point.element) * point.magnetic[frequency];
      }
    return sum;
  }



  Complex
  FarField::amplitude(const double angle) const
  {
    const unsigned int          side  = std::cos(angle) < 0. ? 2 : 3;
    const std::optional<double> index = indices[side - 2];
    return index ? *index *
                     std::sqrt(omega /
                               (16. * constants::pi * stacks[0].permeability)) *
                     reaction(side, *index * omega * std::sin(angle)) :
                   0.;
  }



  double
  FarField::total_power(const double tolerance) const
  {
    constexpr unsigned int max_depth = 10;
    double                 total     = 0.;
    for (const unsigned int s : {0, 1})
      if (indices[s])
        {
          // The pattern has cusps where light grazes in the other half-space.
          std::vector<double> breaks = {-0.5 * constants::pi,
                                        0.5 * constants::pi};
          if (const double ratio =
                indices[1 - s].value_or(*indices[s]) / *indices[s];
              ratio < 1.)
            breaks.insert(breaks.begin() + 1,
                          {-std::asin(ratio), std::asin(ratio)});

          for (std::size_t i = 0; i + 1 < breaks.size(); ++i)
            {
              const double middle = 0.5 * (breaks[i] + breaks[i + 1]) +
                                    (s == 0 ? constants::pi : 0.),
                           half   = 0.5 * (breaks[i + 1] - breaks[i]);
              const auto smoothed = [&](const double t) {
                return std::norm(amplitude(middle + half * std::sin(t))) *
                       half * std::cos(t);
              };
              total +=
                boost::math::quadrature::gauss_kronrod<double, 21>::integrate(
                  smoothed,
                  -0.5 * constants::pi,
                  0.5 * constants::pi,
                  max_depth,
                  tolerance);
            }
        }
    return total;
  }



  double
  FarField::extinction(const Background::Incident &incident) const
  {
    Complex sum =
      std::conj(incident.wave.reflection()) * reaction(3, incident.wavenumber);
    if (indices[0] && std::abs(incident.wavenumber) < *indices[0] * omega)
      sum += std::conj(incident.wave({0., stacks[0].origin}).magnetic) *
             reaction(2, incident.wavenumber);
    return -0.5 * incident.amplitude * sum.real();
  }
} // namespace polariton
