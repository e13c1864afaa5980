#include "monitors/diffraction.h"

#include <polariton/base/constants.h>

namespace polariton
{
  double
  Diffraction::wavenumber(const double omega) const
  {
    return omega * std::sqrt(permittivity * permeability) * std::sin(angle);
  }



  double
  Diffraction::incident_power() const
  {
    return 0.5 * std::sqrt(permittivity / permeability) * amplitude *
           amplitude * width * std::cos(angle);
  }



  CurveSpectra
  Diffraction::less_incident(CurveSpectra top) const
  {
    const double slowness = wavenumber(1.), along_x = std::cos(angle),
                 admittance = std::sqrt(permittivity / permeability);
    for (CurveSpectra::Point &point : top.points)
      for (std::size_t k = 0; k < omegas.size(); ++k)
        {
          const std::complex<double> field =
            amplitude * std::polar(1., omegas[k] * slowness * point.position.x);
          point.electric[k] -= along_x * point.element.x * field;
          point.magnetic[k] -= admittance * field;
        }
    return top;
  }



  std::vector<double>
  Diffraction::fraction(const CurveSpectra &side, const bool is_reflected) const
  {
    std::vector<double> fractions = side.power();
    for (double &fraction : fractions)
      fraction /= is_reflected ? -incident_power() : incident_power();
    return fractions;
  }



  void
  Diffraction::add_orders(const CurveSpectra &side,
                          const bool          is_reflected,
                          const Medium       &medium,
                          std::vector<Order> &orders) const
  {
    const double spacing = 2. * constants::pi / width;
    for (std::size_t k = 0; k < omegas.size(); ++k)
      {
        const double               omega  = omegas[k];
        const std::complex<double> along  = medium.permittivity_at(0, omega),
                                   across = medium.permittivity_at(1, omega);
        const double cutoff =
          omega * std::sqrt(permeability * std::max(across.real(), 0.));

        // A lossy medium takes some of the order zero even if that cannot
        // travel.
        const int first =
          std::min(0., std::ceil((-cutoff - wavenumber(omega)) / spacing));
        const int last =
          std::max(0., std::floor((cutoff - wavenumber(omega)) / spacing));
        for (int number = first; number <= last; ++number)
          {
            const double k_x = wavenumber(omega) + number * spacing;
            const std::complex<double> k_y = std::sqrt(
              along * (permeability * omega * omega - k_x * k_x / across));
            if (k_y.real() == 0.)
              continue;

            std::complex<double> electric = 0., magnetic = 0.;
            for (const CurveSpectra::Point &point : side.points)
              {
                const std::complex<double> phase =
                  std::polar(1., -k_x * point.position.x);
                electric += phase * point.electric[k];
                magnetic += phase * point.magnetic[k] * point.element.x;
              }
            orders.push_back({omega,
                              is_reflected,
                              number,
                              std::atan2(k_x, k_y.real()),
                              (is_reflected ? -0.5 : 0.5) *
                                std::real(electric * std::conj(magnetic)) /
                                (width * incident_power())});
          }
      }
  }
} // namespace polariton
