#ifndef polariton_monitors_curve_spectra_h
#define polariton_monitors_curve_spectra_h

#include <polariton/monitors/point_spectra.h>

namespace polariton
{
  /** The fields at the quadrature points of a curve, over a band. */
  struct CurveSpectra
  {
    struct Point
    {
      Vec2 position;
      /** The tangent times the weight. */
      Vec2 element;
      /** The product of E with that, and H, at each frequency. */
      std::vector<std::complex<double>> electric;
      std::vector<std::complex<double>> magnetic;
    };

    /**
     * From the @p spectra of the @p channels between @p begin and @p end, which
     * are those of E and of H in turn.
     */
    CurveSpectra(const std::vector<PointSpectra::Channel> &channels,
                 const std::vector<std::complex<double>>  &spectra,
                 const std::size_t                         begin,
                 const std::size_t                         end)
      : n_frequencies(channels.empty() ? 0 : spectra.size() / channels.size())
    {
      const auto start = [&](const std::size_t channel) {
        return spectra.begin() + channel * n_frequencies;
      };
      for (std::size_t i = begin; i < end; i += 2)
        points.push_back({channels[i].position,
                          channels[i].direction,
                          {start(i), start(i + 1)},
                          {start(i + 1), start(i + 2)}});
    }

    /** The mean power toward the right of the curve, at each frequency. */
    std::vector<double>
    power() const
    {
      std::vector<double> result(n_frequencies);
      for (const Point &point : points)
        for (std::size_t k = 0; k < n_frequencies; ++k)
          result[k] +=
            0.5 * std::real(point.electric[k] * std::conj(point.magnetic[k]));
      return result;
    }

    std::size_t        n_frequencies;
    std::vector<Point> points;
  };
} // namespace polariton

#endif
