#include <polariton/monitors/harmonic_response.h>
#include <polariton/monitors/monitor.h>

namespace polariton
{
  bool
  Monitor::can_measure()
  {
    const std::optional<FourierSums> sums = fourier_sums();
    return sums && sums->others.empty();
  }



  void
  Monitor::measure(const HarmonicResponse &response)
  {
    start(response.get_space());
    attach(response.get_space());
    const FourierSums sums = fourier_sums().value();
    for (PointSpectra *recorder : sums.at_points)
      recorder->completed =
        response.spectra(recorder->channels, recorder->axis.omegas);
  }



  double
  norm_of(const std::vector<std::complex<double>> &values)
  {
    double square = 0.;
    for (const std::complex<double> value : values)
      square += std::norm(value);
    return std::sqrt(square);
  }



  double
  difference(const std::vector<Observable> &a, const std::vector<Observable> &b)
  {
    AssertDimension(a.size(), b.size());
    double largest = 0.;
    for (std::size_t i = 0; i < a.size(); ++i)
      {
        AssertDimension(a[i].values.size(), b[i].values.size());
        double square = 0.;
        double peak   = 0.;
        for (std::size_t k = 0; k < a[i].values.size(); ++k)
          {
            const double gap = std::norm(a[i].values[k] - b[i].values[k]);
            square += gap;
            peak = std::max(peak, gap);
          }
        largest = std::max(largest,
                           a[i].scale > 0. ? std::sqrt(square) / a[i].scale :
                                             std::sqrt(peak));
      }
    return largest;
  }



  std::vector<Observable>
  observables_of(const std::vector<Monitor *> &monitors)
  {
    std::vector<Observable> all;
    for (const Monitor *monitor : monitors)
      for (Observable &observable : monitor->observables())
        all.push_back(std::move(observable));
    return all;
  }



  std::vector<Monitor *>
  pointers_to(const std::vector<std::unique_ptr<Monitor>> &monitors)
  {
    std::vector<Monitor *> pointers;
    pointers.reserve(monitors.size());
    for (const auto &monitor : monitors)
      pointers.push_back(monitor.get());
    return pointers;
  }
} // namespace polariton
