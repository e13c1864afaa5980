#include <polariton/monitors/harmonic_response.h>
#include <polariton/monitors/probes.h>
#include <polariton/monitors/text_formats.h>

namespace polariton
{
  namespace
  {
    constexpr Dimension channel_dimensions[] = {Dimension::electric_field,
                                                Dimension::electric_field,
                                                Dimension::magnetic_field};
  } // namespace



  Probes::Probes(const Section &root, std::vector<double> omegas)
    : units(root.units())
    , omegas(std::move(omegas))
  {
    for (const Section &probe :
         root.named_subsections("Probe",
                                "A point at which the fields are recorded."))
      {
        names.push_back(probe.name());
        positions.push_back({probe.point({"Position", Entry::required, "x, y"}),
                             probe.origin("Position")});
      }
  }



  std::vector<Spot>
  Probes::spots() const
  {
    return positions;
  }



  void
  Probes::start(const Space &space)
  {
    std::vector<PointSpectra::Channel> channels;
    for (const Spot &spot : positions)
      for (const Vec2 direction : {Vec2{1., 0.}, Vec2{0., 1.}, Vec2{}})
        channels.push_back({spot.position, direction});
    recorder     = PointSpectra(channels, omegas);
    communicator = space.communicator;
    traces.clear();
    has_traces = true;
    dual.clear();
  }



  void
  Probes::attach(const Space &space)
  {
    recorder.attach(space);
  }



  void
  Probes::measure(const HarmonicResponse &response)
  {
    start(response.get_space());
    OrderSpectra spectra = OrderSpectra::in_plane(
      response.spectra_by_order(recorder.channels, omegas));
    recorder.completed = std::move(spectra.plane);
    dual               = std::move(spectra.dual);
    has_traces         = false;
  }



  void
  Probes::sample(const Sample &sample)
  {
    std::vector<double> values = recorder.sample(sample);
    communicator.sum(values);
    if (communicator.is_root())
      {
        traces.push_back(sample.time);
        traces.insert(traces.end(), values.begin(), values.end());
      }
  }



  std::array<std::vector<std::complex<double>>, 2>
  Probes::fields_at(const std::size_t                        probe,
                    const std::vector<std::complex<double>> &spectra) const
  {
    std::array<std::vector<std::complex<double>>, 2> fields;
    const auto append = [&](const std::vector<std::complex<double>> &values,
                            const std::size_t of_vector) {
      const auto start = [&](const std::size_t channel) {
        return values.begin() + (3 * probe + channel) * omegas.size();
      };
      fields[of_vector].insert(fields[of_vector].end(), start(0), start(2));
      fields[1 - of_vector].insert(fields[1 - of_vector].end(),
                                   start(2),
                                   start(3));
    };
    append(spectra, 0);
    if (!dual.empty())
      append(dual, 1);
    return fields;
  }



  std::vector<Observable>
  Probes::observables() const
  {
    // On a line of symmetry H may vanish; then E gives the scale.
    const std::vector<std::complex<double>> spectra = recorder.spectra();
    std::vector<Observable>                 result;
    for (std::size_t p = 0; p < names.size() && !omegas.empty(); ++p)
      {
        const auto [electric, magnetic] = fields_at(p, spectra);
        const double scale =
          std::max(norm_of(magnetic), 1e-3 * norm_of(electric));
        result.push_back({magnetic,
                          scale,
                          {positions[p].position},
                          scale > 0. ? std::sqrt(omegas.size()) / scale : 0.});
      }
    return result;
  }



  std::vector<Observable>
  Probes::verified_results(
    const std::function<bool(Vec2)> & /*is_near_source*/) const
  {
    std::vector<Observable>                 results = observables();
    const std::vector<std::complex<double>> spectra = recorder.spectra();
    for (std::size_t p = 0; p < names.size() && !omegas.empty(); ++p)
      {
        // On a line of symmetry E may vanish; then H gives the scale.
        Observable electric{fields_at(p, spectra)[0], 0., {}};
        electric.scale =
          std::max(norm_of(electric.values), 0.1 * results[p].scale);
        results.push_back(std::move(electric));
      }
    return results;
  }



  void
  Probes::write(OutputFolder &folder) const
  {
    CsvTable table("time,probe,Ex,Ey,Hz");
    for (std::size_t row = 0; row < traces.size(); row += 1 + 3 * names.size())
      for (std::size_t p = 0; p < names.size(); ++p)
        {
          table << traces[row] * units.si(Dimension::time) << names[p];
          for (unsigned int c = 0; c < 3; ++c)
            table << traces[row + 1 + 3 * p + c] *
                       units.si(channel_dimensions[c]);
        }
    if (has_traces)
      folder.write("probes.csv", table.str());
    if (!omegas.empty())
      folder.write("spectra.csv", table_of(omegas, recorder.spectra()));
  }



  const std::vector<double> &
  Probes::get_traces() const
  {
    return traces;
  }



  std::string
  Probes::table_of(const std::vector<double>               &frequencies,
                   const std::vector<std::complex<double>> &values) const
  {
    CsvTable table(
      std::string("frequency,probe,Ex_re,Ex_im,Ey_re,Ey_im,Hz_re,Hz_im") +
      (dual.empty() ? "" : ",Hx_re,Hx_im,Hy_re,Hy_im,Ez_re,Ez_im"));
    for (std::size_t k = 0; k < frequencies.size(); ++k)
      for (std::size_t p = 0; p < names.size(); ++p)
        {
          table << to_hertz(frequencies[k], units) << names[p];
          for (unsigned int c = 0; c < 3; ++c)
            table << values[(3 * p + c) * frequencies.size() + k] *
                       units.si(channel_dimensions[c]);
          for (unsigned int c = 0; c < 3 && !dual.empty(); ++c)
            table << dual[(3 * p + c) * frequencies.size() + k] *
                       (c < 2 ? units.si(Dimension::magnetic_field) :
                                -units.si(Dimension::electric_field));
        }
    return table.str();
  }



  void
  Probes::save(ByteWriter &out) const
  {
    out << traces;
    recorder.save(out);
  }



  void
  Probes::load(ByteReader &in)
  {
    in >> traces;
    recorder.load(in, communicator);
  }



  std::optional<FourierSums>
  Probes::fourier_sums()
  {
    return FourierSums{{&recorder}, {}};
  }
} // namespace polariton
