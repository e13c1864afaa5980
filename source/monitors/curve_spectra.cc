#include "monitors/curve_spectra.h"

#include <algorithm>

namespace polariton
{
  CurveSpectra::CurveSpectra(const std::vector<PointSpectra::Channel> &channels,
                             const OrderSpectra                       &spectra,
                             const std::size_t                         begin,
                             const std::size_t                         end)
    : third(spectra.third)
    , n_frequencies(channels.empty() ? 0 :
                                       spectra.plane.size() / channels.size())
  {
    for (std::size_t i = begin; i < end; i += 2)
      {
        Point &point = points.emplace_back(
          Point{channels[i].position, channels[i].direction, {}});
        for (const auto *const values : {&spectra.plane, &spectra.dual})
          if (!values->empty())
            {
              const auto start = [&](const std::size_t channel) {
                return values->begin() + channel * n_frequencies;
              };
              point.traces.push_back(
                {{start(i), start(i + 1)}, {start(i + 1), start(i + 2)}});
            }
      }
  }



  void
  CurveSpectra::subtract(const std::size_t                         frequency,
                         const std::function<SpatialValues(Vec2)> &field)
  {
    for (Point &point : points)
      {
        const SpatialValues all = field(point.position);
        for (std::size_t t = 0; t < point.traces.size(); ++t)
          {
            const ComplexValues &values = t == 0 ? all.plane : all.dual;
            point.traces[t].electric[frequency] -= values.along(point.element);
            point.traces[t].magnetic[frequency] -= values.magnetic;
          }
      }
  }



  std::vector<double>
  CurveSpectra::power() const
  {
    std::vector<double> result(n_frequencies);
    for (const Point &point : points)
      for (const auto &[electric, magnetic] : point.traces)
        for (std::size_t k = 0; k < n_frequencies; ++k)
          result[k] += 0.5 * third.multiplicity() *
                       third.measure(point.position) *
                       std::real(electric[k] * std::conj(magnetic[k]));
    return result;
  }



  std::vector<double>
  power_of(const std::vector<CurveSpectra> &orders)
  {
    std::vector<double> sum(orders.at(0).n_frequencies);
    for (const CurveSpectra &order : orders)
      {
        const std::vector<double> part = order.power();
        std::transform(
          part.begin(), part.end(), sum.begin(), sum.begin(), std::plus<>());
      }
    return sum;
  }
} // namespace polariton
