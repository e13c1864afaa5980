#include <polariton/monitors/point_spectra.h>

#include "base/lanes.h"

namespace polariton
{
  PointSpectra::PointSpectra(std::vector<Channel>       all_channels,
                             const std::vector<double> &omegas)
    : channels(std::move(all_channels))
    , axis(omegas)
    , sums(2 * channels.size() * omegas.size())
  {}



  void
  PointSpectra::attach(const Space &space)
  {
    communicator = space.communicator;
    readers.clear();
    if (channels.empty())
      return;

    std::vector<Vec2>         points;
    std::vector<unsigned int> first_channels;
    for (unsigned int i = 0; i < channels.size(); ++i)
      if (points.empty() || distance(points.back(), channels[i].position) > 0.)
        {
          points.push_back(channels[i].position);
          first_channels.push_back(i);
        }
    first_channels.push_back(channels.size());

    for (const PointLocator::Hit &hit : PointLocator(space).find(points))
      readers.push_back({PointEvaluator(space, hit),
                         hit.share,
                         first_channels[hit.point],
                         first_channels[hit.point + 1]});
  }



  const std::vector<double> &
  PointSpectra::sample(const Sample &sample)
  {
    values.assign(channels.size(), 0.);
    if (channels.empty())
      return values;
    for (const Reader &reader : readers)
      {
        const FieldValues fields = reader.evaluate(sample.fields);
        for (unsigned int i = reader.begin; i < reader.end; ++i)
          values[i] +=
            reader.share * (channels[i].is_magnetic() ?
                              fields.magnetic :
                              dot(fields.electric, channels[i].direction));
      }

    axis.advance(sample);
    constexpr std::size_t max_pending = 16;
    pending.push_back(
      {values, {{axis.electric_weights, axis.magnetic_weights}}});
    if (pending.size() == max_pending)
      add_pending();
    return values;
  }



  double
  PointSpectra::peak_bytes(const std::size_t n_channels,
                           const std::size_t n_frequencies)
  {
    // Seven copies of the sums, and two of a full window of samples.
    return n_channels * (7. * sizeof(std::complex<double>) * n_frequencies +
                         1024. * sizeof(double));
  }



  void
  PointSpectra::add_pending() const
  {
    // A block of sums stays in registers while all samples are added to it.
    constexpr std::size_t n_vectors = 6, block = n_vectors * n_lanes;
    const std::size_t     n = 2 * axis.size();
    vectorized([&] {
      for (std::size_t i = 0; i < channels.size(); ++i)
        {
          const unsigned int kind       = channels[i].is_magnetic() ? 1 : 0;
          const auto         weights_of = [&](const Pending &sample) {
            return reinterpret_cast<const double *>(
              sample.weights[kind].data());
          };
          double *__restrict const of_channel = sums.data() + i * n;

          std::size_t first = 0;
          for (; first + block <= n; first += block)
            {
              Lanes totals[n_vectors];
              std::memcpy(totals, of_channel + first, sizeof(totals));
              for (const Pending &sample : pending)
                for (std::size_t v = 0; v < n_vectors; ++v)
                  {
                    Lanes weight;
                    std::memcpy(&weight,
                                weights_of(sample) + first + v * n_lanes,
                                sizeof(weight));
                    totals[v] += sample.values[i] * weight;
                  }
              std::memcpy(of_channel + first, totals, sizeof(totals));
            }

          for (const Pending &sample : pending)
            for (std::size_t k = first; k < n; ++k)
              of_channel[k] += sample.values[i] * weights_of(sample)[k];
        }
    });
    pending.clear();
  }



  std::vector<double>
  PointSpectra::total_sums() const
  {
    add_pending();
    std::vector<double> total = sums;
    communicator.sum(total);
    return total;
  }



  const std::vector<double> &
  PointSpectra::last_values() const
  {
    return values;
  }



  void
  PointSpectra::complete(const std::vector<std::complex<double>> &rest)
  {
    AssertDimension(rest.size(), channels.size() * axis.size());
    const auto *const   parts = reinterpret_cast<const double *>(rest.data());
    std::vector<double> total(parts, parts + 2 * rest.size());
    communicator.sum(total);

    completed = spectra_so_far();
    for (std::size_t k = 0; k < axis.size(); ++k)
      {
        const std::complex<double> electric =
          axis.normalization(k) * axis.electric_weights[k];
        const std::complex<double> magnetic =
          axis.normalization(k) * axis.magnetic_weights[k];
        for (std::size_t i = 0; i < channels.size(); ++i)
          {
            const std::size_t place = i * axis.size() + k;
            completed[place] +=
              (channels[i].is_magnetic() ? magnetic : electric) *
              std::complex(total[2 * place], total[2 * place + 1]);
          }
      }
  }



  std::vector<std::complex<double>>
  PointSpectra::spectra() const
  {
    return completed.empty() ? spectra_so_far() : completed;
  }



  std::vector<std::complex<double>>
  PointSpectra::spectra_so_far() const
  {
    const std::vector<double>         total = total_sums();
    std::vector<std::complex<double>> result(total.size() / 2);
    for (std::size_t k = 0; k < axis.size(); ++k)
      {
        const std::complex<double> factor = axis.normalization(k);
        for (std::size_t i = k; i < result.size(); i += axis.size())
          result[i] = factor * std::complex(total[2 * i], total[2 * i + 1]);
      }
    return result;
  }



  void
  PointSpectra::save(ByteWriter &out) const
  {
    out << channels << total_sums();
    axis.save(out);
  }



  void
  PointSpectra::load(ByteReader &in, const Communicator &new_communicator)
  {
    in >> channels >> sums;
    pending.clear();
    axis.load(in);
    if (!new_communicator.is_root())
      std::fill(sums.begin(), sums.end(), 0.);
  }
} // namespace polariton
