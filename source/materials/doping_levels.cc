#include "materials/doping_levels.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace polariton
{
  namespace
  {
    constexpr std::size_t  most_levels        = 48;
    constexpr unsigned int n_test_frequencies = 24;

    /** The dopings between two levels. */
    struct Interval
    {
      double low;
      double high;

      /** Of those that occur on the sheet, the nearest to the middle. */
      double middle = 0.;

      /**
       * The square of the error there, times the interval's share of the sheet.
       */
      double square = 0.;
    };

    /** @p edges are those at all points, in ascending order. */
    Interval
    assess(Interval                   interval,
           const Doping              &doping,
           const std::vector<double> &edges,
           const Band                &band)
    {
      const auto first =
                   std::upper_bound(edges.begin(), edges.end(), interval.low),
                 end = std::lower_bound(first, edges.end(), interval.high);
      if (first == end)
        return interval;

      const double center = 0.5 * (interval.low + interval.high);
      interval.middle =
        *std::min_element(first, end, [&](const double a, const double b) {
          return std::abs(a - center) < std::abs(b - center);
        });
      const double s =
        (interval.middle - interval.low) / (interval.high - interval.low);
      for (unsigned int k = 0; k <= n_test_frequencies; ++k)
        {
          const double omega = band.low * std::pow(band.high / band.low,
                                                   1. * k / n_test_frequencies);
          const auto   sigma = [&](const double edge) {
            const Graphene graphene = doping.with_edge(edge);
            return conductivity(graphene.intraband(), omega) +
                   graphene.interband(omega);
          };
          const std::complex<double> exact = sigma(interval.middle);
          const double               error =
            std::abs((1. - s) * sigma(interval.low) + s * sigma(interval.high) -
                     exact) /
            std::max(std::abs(exact), negligible_conductivity());
          interval.square =
            std::max(interval.square,
                     error * error * (end - first) / edges.size());
        }
      return interval;
    }
  } // namespace



  DopingLevels::DopingLevels(const Doping            &doping,
                             const std::vector<Vec2> &points,
                             const Band              &band,
                             const double             tolerance)
  {
    std::vector<double> all;
    all.reserve(points.size() + 1);
    for (const Vec2 p : points)
      all.push_back(doping.chemical_potential(p));
    if (const auto [low, high] = std::minmax_element(all.begin(), all.end());
        *low * *high < 0.)
      all.push_back(0.);
    for (double &value : all)
      value = 2. * std::abs(value);
    std::sort(all.begin(), all.end());

    std::vector<Interval> intervals = {
      assess({all.front(), all.back()}, doping, all, band)};
    const auto measure = [&] {
      return std::sqrt(
        std::accumulate(intervals.begin(),
                        intervals.end(),
                        0.,
                        [](const double sum, const Interval &interval) {
                          return sum + interval.square;
                        }));
    };
    while (measure() > tolerance && intervals.size() + 1 < most_levels)
      {
        const auto worst =
          std::max_element(intervals.begin(),
                           intervals.end(),
                           [](const Interval &a, const Interval &b) {
                             return a.square < b.square;
                           });
        const Interval whole = *worst;
        *worst = assess({whole.middle, whole.high}, doping, all, band);
        intervals.insert(worst,
                         assess({whole.low, whole.middle}, doping, all, band));
      }

    error = measure();
    edges = {all.front()};
    for (const Interval &interval : intervals)
      if (interval.high > interval.low)
        edges.push_back(interval.high);
  }



  double
  DopingLevels::share_of(const std::size_t level, const double edge) const
  {
    const bool is_above = edge > edges[level];
    if (level == (is_above ? edges.size() - 1 : 0))
      return 1.;
    const double neighbor = edges[is_above ? level + 1 : level - 1];
    return std::max(0., (edge - neighbor) / (edges[level] - neighbor));
  }



  double
  negligible_conductivity()
  {
    return 0.1 * Graphene::universal_conductivity;
  }
} // namespace polariton
