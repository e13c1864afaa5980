#include "sheets.h"

namespace polariton::test_sheets
{
  using constants::pi;

  TEST(Interband, AbsorbsPiAlphaFarAboveTheEdge)
  {
    const Graphene graphene{0.2 * eV, 300. * kelvin, ps};
    EXPECT_LT(std::abs(graphene.interband(1e6 * eV) - pi / 137.035999), 1e-8);
  }

  TEST(Interband, HasItsClosedFormAtZeroTemperature)
  {
    const Graphene graphene{1., 0., ps};
    for (const double omega : {1e-4, 0.5, 0.999, 1.001, 3., 1e3})
      {
        const std::complex<double> exact(
          omega > 1. ? 1. : 0.,
          std::log(std::abs(omega - 1.) / (omega + 1.)) / pi);
        EXPECT_LT(std::abs(graphene.interband(omega) /
                             Graphene::universal_conductivity -
                           exact),
                  1e-8)
          << omega;
      }
  }

  // The principal value by the midpoint rule, on a grid that is symmetric about
  // the singularity, with the occupation in its textbook form.
  TEST(Interband, ObeysTheKramersKronigRelation)
  {
    constexpr double       kT = 0.05, h = 2e-4, end = 8.;
    constexpr unsigned int n = 40000;

    for (const double mu : {0., 0.1, 0.5})
      for (const double omega : {0.02, 0.4, 1., 2.5})
        {
          const auto g = [&](const double x) {
            return std::sinh(x / (2. * kT)) /
                   (std::cosh(mu / kT) + std::cosh(x / (2. * kT)));
          };
          double integral = -std::atanh(omega / end) / omega;
          for (unsigned int i = 0; i < n; ++i)
            {
              const double x = (i + 0.5) * h;
              integral += h * g(x) / (omega * omega - x * x);
            }

          const auto sigma = Graphene{2. * mu, kT, ps}.interband(omega) /
                             Graphene::universal_conductivity;
          EXPECT_NEAR(sigma.real(), g(omega), 1e-14);
          EXPECT_NEAR(sigma.imag(), 2. * omega / pi * integral, 1e-6)
            << mu << ' ' << omega;
        }
  }
} // namespace polariton::test_sheets
