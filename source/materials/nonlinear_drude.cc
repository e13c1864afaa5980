#include <polariton/base/constants.h>

#include <algorithm>
#include <cmath>

#include "materials/drude.h"

namespace polariton
{
  namespace
  {
    /** Below this square of q, or of 1/q, the elliptic integrals cancel. */
    constexpr double reach_of_series = 0.5;

    /**
     * The sum of a_n m^n / divisor(n), with the coefficients of 2F1(1/2, -1/2;
     * 2; m).
     */
    template <typename Divisor>
    double
    disc_series(const double m, const Divisor &divisor)
    {
      double sum = 0., term = 1.;
      for (double n = 0.; std::abs(term) > 1e-17; ++n)
        {
          sum += term / divisor(n);
          term *= m * (n * n - 0.25) / ((n + 1.) * (n + 2.));
        }
      return sum;
    }

    /** E(k), and (1 - k^2) K(k), which has the limit zero at k = 1. */
    std::pair<double, double>
    elliptic_integrals(const double k)
    {
      return k < 1. ? std::pair(std::comp_ellint_2(k),
                                (1. - k * k) * std::comp_ellint_1(k)) :
                      std::pair(1., 0.);
    }

    /**
     * The field displaces the Fermi disc by q times its radius. The carriers of
     * graphene all have one speed, so the current saturates.
     */
    class NonlinearDrude : public Drude
    {
    public:
      explicit NonlinearDrude(const Section &sheet)
        : Drude(sheet)
        , volts_per_frequency(
            constants::hbar /
            (constants::elementary_charge * sheet.units().si(Dimension::time) *
             sheet.units().si(Dimension::voltage)))
        , fermi_velocity(sheet.quantity(
            {"Fermi velocity",
             "1e6 m/s",
             "The speed of the carriers, which bounds the current."},
            Dimension::speed,
            {0., 1., true}))
      {}

      const ActiveLaw *
      active() const override
      {
        return this;
      }

      Carriers
      carriers(const Vec2 position, const double time) const override
      {
        const Graphene graphene = doping.at(position, time);
        const double   weight   = graphene.drude_weight();
        return {weight,
                1. / graphene.relaxation_time,
                weight * graphene.carrier_energy() * volts_per_frequency /
                  fermi_velocity};
      }

      /** The mean cosine of the carriers' direction. */
      double
      velocity(const double q) const override
      {
        const double k = std::min(std::abs(q), 1. / std::abs(q)), m = k * k;
        const double factor = std::clamp(q, -1., 1.);
        if (m < reach_of_series)
          return factor * disc_series(m, [](double) { return 1.; });
        const auto [second, first] = elliptic_integrals(k);
        return factor * 4. / (3. * constants::pi * m) *
               ((1. + m) * second - first);
      }

      /** The mean modulus of their momenta, less that at rest. */
      double
      kinetic_energy(const double q) const override
      {
        constexpr double at_rest = 2. / 3., factor = 4. / (9. * constants::pi);
        const double     a = std::abs(q), k = std::min(a, 1. / a), m = k * k;
        if (m < reach_of_series)
          return a < 1. ?
                   m * disc_series(m,
                                   [](const double n) { return 2. * n + 2.; }) :
                   a * disc_series(m,
                                   [](const double n) { return 1. - 2. * n; }) -
                     at_rest;
        const auto [second, first] = elliptic_integrals(k);
        return factor * (a < 1. ?
                           (m + 7.) * second - 4. * first :
                           a * ((a * a + 7.) * second - (a * a + 3.) * first)) -
               at_rest;
      }

    private:
      /** hbar/e in the program's units. */
      const double volts_per_frequency;
      const double fermi_velocity;
    };

    const Registry<SheetLaw>::Add<NonlinearDrude> add_nonlinear_drude(
      "nonlinear drude",
      "The intraband term in a strong field, where the current saturates. It needs the time domain.");
  } // namespace
} // namespace polariton
