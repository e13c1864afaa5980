#include <polariton/base/constants.h>
#include <polariton/discretization/lumped/step_filter.h>

#include <cmath>

namespace polariton
{
  using constants::pi;

  namespace
  {
    /**
     * T_p(x(-4)) is the cosh of this. It keeps Psi above a fifth of
     * 1/(1 + z/4), and takes 5 % more passes than a Psi that touches zero.
     */
    constexpr double stabilization = 1.;

    /** The series with @p n terms that interpolates a function of z. */
    template <typename Function>
    StepFilter::Series
    chebyshev_series(const Function    &function,
                     const double       range,
                     const unsigned int n)
    {
      StepFilter::Series series(n);
      for (unsigned int j = 0; j < n; ++j)
        {
          const double angle = pi * (j + 0.5) / n;
          const double value =
            function(range * std::pow(std::sin(0.5 * angle), 2));
          for (unsigned int k = 0; k < n; ++k)
            series[k] += (k == 0 ? 1. : 2.) / n * value * std::cos(k * angle);
        }
      return series;
    }
  } // namespace



  StepFilter::StepFilter(const double ratio)
  {
    while (range() < 4. * ratio * ratio)
      ++p;
  }



  unsigned int
  StepFilter::n_passes() const
  {
    return p - 1;
  }



  double
  StepFilter::slope() const
  {
    return 0.25 * (std::cosh(stabilization / p) - std::cos(pi / p));
  }



  double
  StepFilter::range() const
  {
    return (1. + std::cos(pi / p)) / slope();
  }



  double
  StepFilter::q(const double z) const
  {
    const double angle = std::acos(std::cos(pi / p) - slope() * z);
    return std::pow(std::cos(0.5 * p * angle) / std::cosh(0.5 * stabilization),
                    2);
  }



  StepFilter::Series
  StepFilter::correction() const
  {
    return chebyshev_series(
      [this](const double z) { return (0.25 + q(z) / z) / (1. + 0.25 * z); },
      range(),
      n_passes());
  }



  StepFilter::Series
  StepFilter::added_mass() const
  {
    // Its poles make the terms fall like exp(-k stabilization / p).
    return chebyshev_series(
      [this](const double z) { return (0.25 + q(z) / z) / (1. - q(z)); },
      range(),
      std::lround(30. * p / stabilization));
  }
} // namespace polariton
