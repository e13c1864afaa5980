#include "monitors/radiation/radiation.h"

#include <polariton/monitors/fourier_axis.h>
#include <polariton/monitors/text_formats.h>

#include <algorithm>

namespace polariton
{
  Radiation::Spectrum
  Radiation::radiated() const
  {
    Spectrum shares = are_emitters_alone ? far_power : Spectrum();
    for (std::size_t k = 0; k < shares.size(); ++k)
      {
        double total = 0.;
        for (const Emitter &emitter : emitters)
          total += emitter.power[k];
        shares[k] /= total;
      }
    return shares;
  }



  std::vector<Observable>
  Radiation::verified_results() const
  {
    std::vector<Observable> results;
    const auto              add = [&](const Spectrum &values) -> Observable              &{
      return results.emplace_back(
        Observable{{values.begin(), values.end()}, 0., {}});
    };

    // A cross section counts as at least a hundredth of the extinction.
    if (!absorption.empty())
      {
        Spectrum extinction = absorption;
        std::transform(absorption.begin(),
                       absorption.end(),
                       scattering.begin(),
                       extinction.begin(),
                       std::plus<>());
        const double least =
          0.01 * norm_of({extinction.begin(), extinction.end()});
        for (const Spectrum &values : {absorption, scattering, extinction})
          {
            Observable &result = add(values);
            result.scale       = std::max(norm_of(result.values), least);
          }
      }

    // The difference of two of these is the relative one of a Purcell factor,
    // unless that is tiny.
    for (const Emitter &emitter : emitters)
      {
        Spectrum logarithms = emitter.power;
        for (std::size_t k = 0; k < logarithms.size(); ++k)
          logarithms[k] =
            std::asinh(1e3 * emitter.power[k] / emitter.free_power[k]);
        add(logarithms);
      }
    add(radiated());
    return results;
  }



  void
  Radiation::write(const std::vector<double> &omegas,
                   const Units               &units,
                   const double               depth,
                   OutputFolder              &folder) const
  {
    if (!absorption.empty())
      {
        const double metres = units.si(Dimension::length) * depth;
        CsvTable     table("frequency,absorption,scattering,extinction");
        for (std::size_t k = 0; k < omegas.size(); ++k)
          table << to_hertz(omegas[k], units) << metres * absorption[k]
                << metres * scattering[k]
                << metres * (absorption[k] + scattering[k]);
        folder.write("cross_sections.csv", table.str());
      }

    if (!emitters.empty())
      {
        const Spectrum shares = radiated();
        CsvTable       table("frequency,source,power,purcell,radiated");
        for (std::size_t k = 0; k < omegas.size(); ++k)
          for (const auto &[name, power, free_power] : emitters)
            {
              table << to_hertz(omegas[k], units) << name
                    << power[k] * units.si(Dimension::power_per_depth) * depth
                    << power[k] / free_power[k];
              if (shares.empty())
                table << std::string();
              else
                table << shares[k];
            }
        folder.write("emission.csv", table.str());
      }
  }
} // namespace polariton
