#include "monitors/harmonics.h"

#include <polariton/base/constants.h>

#include <algorithm>
#include <cmath>

namespace polariton
{
  namespace
  {
    /** The window's sidelobes fall like the exponential of this. */
    constexpr double window_sharpness = 22.;
    constexpr double window_share     = 2. / 3.;

    /**
     * An amplitude may vanish by symmetry. So it counts as at least these
     * shares of the strongest at its probe, of the strongest at its frequency,
     * and of the other field.
     */
    constexpr double share_of_probe       = 1e-5;
    constexpr double share_of_frequency   = 1e-2;
    constexpr double share_of_other_field = 1e-2;

    /**
     * The exponential of a semicircle, which is as good as Kaiser's. It lives
     * on (-1, 1).
     */
    double
    window_at(const double u)
    {
      return std::abs(u) < 1. ?
               std::exp(window_sharpness * (std::sqrt(1. - u * u) - 1.)) :
               0.;
    }
  } // namespace



  Section
  Harmonics::section_of(const Section &root)
  {
    return root.subsection(
      "Harmonics",
      "The steady amplitudes at the probes, under sources that are sines. The run ends when they have settled.");
  }



  std::vector<double>
  Harmonics::read_frequencies(const Section &root)
  {
    constexpr std::size_t most    = 1000;
    const Section         section = section_of(root);
    std::vector<double>   omegas  = section.quantities(
      {"Frequencies",
          "",
          "Such as the sine's own, its multiples and its sidebands, separated by commas."},
      Dimension::frequency,
      Range::positive());
    std::sort(omegas.begin(), omegas.end());
    omegas.erase(std::unique(omegas.begin(), omegas.end()), omegas.end());
    for (double &omega : omegas)
      omega *= 2. * constants::pi;
    if (omegas.size() > most)
      section.refuse("Frequencies",
                     "there may be at most " + std::to_string(most) + ".");
    return omegas;
  }



  const Harmonics *
  Harmonics::find_in(const std::vector<Monitor *> &monitors)
  {
    for (const Monitor *monitor : monitors)
      if (const auto *const harmonics =
            dynamic_cast<const Harmonics *>(monitor))
        return harmonics;
    return nullptr;
  }



  Harmonics::Harmonics(const Probes &probes, std::vector<double> omegas)
    : probes(probes)
    , omegas(std::move(omegas))
    , n_probes(probes.spots().size())
  {}



  void
  Harmonics::start(const Space &space)
  {
    communicator = space.communicator;
  }



  std::vector<std::complex<double>>
  Harmonics::amplitudes() const
  {
    const std::vector<double> &traces     = probes.get_traces();
    const std::size_t          n_channels = 3 * n_probes, n = omegas.size();
    std::vector<std::complex<double>> sums(n_channels * n);

    const double end =
      traces.empty() ? 0. : traces[traces.size() - 1 - n_channels];
    double total = 0.;
    for (std::size_t row = 0; row < traces.size() && end > 0.;
         row += 1 + n_channels)
      {
        const double time = traces[row],
                     weight =
                       window_at(1. - 2. * (end - time) / (window_share * end));
        total += weight;
        for (std::size_t k = 0; k < n && weight > 0.; ++k)
          {
            const std::complex<double> factor =
              std::polar(2. * weight, omegas[k] * time);
            for (std::size_t c = 0; c < n_channels; ++c)
              sums[c * n + k] += factor * traces[row + 1 + c];
          }
      }
    for (std::complex<double> &sum : sums)
      sum = total > 0. ? sum / total : 0.;
    communicator.sum(sums);
    return sums;
  }



  std::vector<Observable>
  Harmonics::observables() const
  {
    const std::vector<std::complex<double>> values = amplitudes();
    const std::size_t                       n      = omegas.size();

    // By probe and frequency: first E, then H.
    std::vector<Observable> results;
    for (std::size_t p = 0; p < n_probes; ++p)
      for (std::size_t k = 0; k < n; ++k)
        {
          const auto channel = [&](const std::size_t c) {
            return values[(3 * p + c) * n + k];
          };
          results.push_back({{channel(0), channel(1)}, 0., {}});
          results.push_back({{channel(2)}, 0., {}});
        }

    std::vector<double> at_probe(n_probes), at_frequency(n);
    for (std::size_t i = 0; i < results.size(); ++i)
      for (double *largest : {&at_probe[i / 2 / n], &at_frequency[i / 2 % n]})
        *largest = std::max(*largest, norm_of(results[i].values));
    for (std::size_t i = 0; i < results.size(); ++i)
      results[i].scale =
        std::max({norm_of(results[i].values),
                  share_of_other_field * norm_of(results[i ^ 1].values),
                  share_of_probe * at_probe[i / 2 / n],
                  share_of_frequency * at_frequency[i / 2 % n]});
    return results;
  }



  void
  Harmonics::write(OutputFolder &folder) const
  {
    folder.write("harmonics.csv", probes.table_of(omegas, amplitudes()));
  }
} // namespace polariton
