#include "simulation/harmonic/resonance_run.h"

#include <polariton/base/constants.h>
#include <polariton/monitors/fourier_axis.h>
#include <polariton/monitors/text_formats.h>
#include <polariton/monitors/vtu_series.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "frequency_domain/roughness.h"

namespace polariton
{
  namespace
  {
    /**
     * The factors by which a witness widens the band, and lowers the lowest Q.
     */
    constexpr double witness_margin  = 1.02;
    constexpr double witness_quality = 0.9;

    /** Over the accuracy: how far the PML may move a resonance without loss. */
    constexpr double layer_share = 0.002;

    /** A mode that the sizes allow for has a hundredth of this. */
    constexpr double most_roughness = 0.1;

    /**
     * For the residuals, so that a Q of millions comes out; and a witness's,
     * over the settling tolerance.
     */
    constexpr double tolerance         = 1e-9;
    constexpr double witness_tolerance = 1e-3;



    Resonances::Settings
    settings_for(const APrioriChoices &choices,
                 const BlochCondition &bloch,
                 const bool            is_witness)
    {
      const Band  &band   = choices.waves.value().band;
      const double margin = is_witness ? witness_margin : 1.;
      return {{band.low / margin, band.high * margin},
              choices.scenario.lowest_quality *
                (is_witness ? witness_quality : 1.),
              bloch.factors(0.),
              layer_share * choices.scenario.numerics.accuracy,
              is_witness ? 1. : most_roughness,
              is_witness ? witness_tolerance * choices.settling_tolerance() :
                           tolerance};
    }



    std::string
    range_of(const ComplexVector &omegas, const Units &units)
    {
      const auto [low, high] =
        std::minmax_element(omegas.begin(),
                            omegas.end(),
                            [](const Complex a, const Complex b) {
                              return a.real() < b.real();
                            });
      const auto text = [&](const Complex omega) {
        return units.pretty(omega.real() / (2. * constants::pi),
                            Dimension::frequency);
      };
      return text(*low) == text(*high) ?
               "near " + text(*low) :
               "between " + text(*low) + " and " + text(*high);
    }
  } // namespace



  ResonanceRun::ResonanceRun(const APrioriChoices &choices,
                             const Space          &mesh_space,

                             const bool is_witness)
    : HarmonicRun(choices, mesh_space, is_witness, given_condition(choices))
    , settings(settings_for(choices, bloch, is_witness))
  {}



  void
  ResonanceRun::solve()
  {
    resonances.emplace(solver, settings);
  }



  bool
  ResonanceRun::has_results(const APrioriChoices & /*first_choices*/) const
  {
    return true;
  }



  std::vector<ResonanceRun::Errors>
  ResonanceRun::differences_from(
    const std::vector<Resonances::Mode> &others) const
  {
    // The closest pairs are made first. A mode without a partner may be wholly
    // wrong.
    const std::vector<Resonances::Mode> &modes = resonances->modes;
    std::multimap<double, std::pair<std::size_t, std::size_t>> pairs;
    for (std::size_t i = 0; i < modes.size(); ++i)
      for (std::size_t j = 0; j < others.size(); ++j)
        pairs.emplace(std::abs(others[j].omega / modes[i].omega - 1.),
                      std::pair(i, j));

    std::vector<Errors> result(modes.size(), Errors{{1., 1.}});
    std::vector<bool>   is_paired(modes.size()), is_taken(others.size());
    for (const auto &[gap, pair] : pairs)
      if (const auto [i, j] = pair; !is_paired[i] && !is_taken[j])
        {
          is_paired[i] = is_taken[j] = true;
          const double ratio         = others[j].quality() / modes[i].quality();
          result[i]                  = {
                             {std::abs(others[j].omega.real() / modes[i].omega.real() - 1.),
             std::isfinite(ratio) && ratio > 0. ? std::abs(ratio - 1.) : 0.}};
        }
    return result;
  }



  double
  ResonanceRun::compare(const HarmonicRun &witness,
                        const APrioriChoices & /*first_choices*/,
                        const std::function<double(double)> &to_error)
  {
    const std::vector<Errors> differences = differences_from(
      dynamic_cast<const ResonanceRun &>(witness).resonances->modes);
    std::vector<Resonances::Mode> modes = std::exchange(resonances->modes, {});
    double                        largest = 0.;
    errors.clear();
    for (std::size_t m = 0; m < modes.size(); ++m)
      {
        // Where modes pile up, each finer mesh would bring more that it cannot
        // resolve.
        const double difference =
          std::max(differences[m][0], differences[m][1]);
        if (!resonances->crowded.empty() &&
            to_error(difference) > choices.scenario.numerics.accuracy)
          {
            resonances->unresolved.push_back(modes[m].omega);
            continue;
          }
        largest = std::max(largest, difference);
        errors.push_back(
          {{to_error(differences[m][0]), to_error(differences[m][1])}});
        resonances->modes.push_back(std::move(modes[m]));
      }
    return largest;
  }



  std::vector<double>
  ResonanceRun::indicator()
  {
    std::vector<double> sum(space.space.cells.size());
    for (std::size_t m = 0; m < resonances->modes.size(); ++m)
      {
        const Resonances::Mode &mode = resonances->modes[m];
        const Roughness         roughness(matrix,
                                  space.fields(mode.electric, mode.omega),
                                  matrix.stretching_at(mode.omega.real()));

        // Each mode counts with its own error, if that is known.
        const auto total = [&](const std::vector<double> &values) {
          return space.space.communicator.sum(
            std::accumulate(values.begin(), values.end(), 0.));
        };
        const double weight =
          errors.empty() ?
            1. / total(roughness.energies) :
            std::max(errors[m][0], errors[m][1]) / total(roughness.squares);
        for (std::size_t c = 0; c < sum.size(); ++c)
          sum[c] += weight * roughness.squares[c];
      }
    return sum;
  }



  void
  ResonanceRun::report(Log &log) const
  {
    const Units      &units = choices.scenario.units;
    const std::string where =
      range_of({settings.band.low, settings.band.high}, units) +
      " with a Q above " + brief(settings.lowest_quality);
    if (resonances->modes.empty())
      log.warn(
        "There is no resonance " + where +
        ", so resonances.csv is empty. Widen the band of Spectrum, or lower Modes/Lowest Q.");
    else
      log.say("Resonances",
              std::to_string(resonances->modes.size()) + ' ' + where);

    if (!resonances->crowded.empty())
      log.warn(
        "Modes pile up " + range_of(resonances->crowded, units) +
        ", as they do without end where a permittivity is infinite, or the negative of its neighbour's. The list is not complete there.");
    if (!resonances->unresolved.empty())
      log.warn(
        std::to_string(resonances->unresolved.size()) + " modes " +
        range_of(resonances->unresolved, units) +
        " are not resolved by the mesh, and are left out. A lower Accuracy may bring some of them in.");
  }



  ComplexFields
  ResonanceRun::fields_of(const Resonances::Mode &mode) const
  {
    const Space        &mesh_space = space.space;
    const ComplexFields unscaled   = space.fields(mode.electric, mode.omega);
    Complex             peak       = 0.;
    for (std::size_t i = 0; i < unscaled.parts[0].magnetic.size(); ++i)
      if (const Complex value(unscaled.parts[0].magnetic[i],
                              unscaled.parts[1].magnetic[i]);
          !mesh_space.cells[i / mesh_space.basis.n_magnetic].in_layer &&
          std::abs(value) > std::abs(peak))
        peak = value;

    const std::vector<double> peaks =
      mesh_space.communicator.concatenate({peak.real(), peak.imag()});
    peak = 0.;
    for (std::size_t i = 0; i < peaks.size(); i += 2)
      if (const Complex value(peaks[i], peaks[i + 1]);
          std::abs(value) > std::abs(peak))
        peak = value;

    ComplexVector scaled = mode.electric;
    for (Complex &value : scaled)
      value /= peak * choices.scenario.units.si(Dimension::magnetic_field);
    return space.fields(scaled, mode.omega);
  }



  void
  ResonanceRun::write(OutputFolder &folder) const
  {
    const Units &units = choices.scenario.units;
    CsvTable     table("frequency,Q,frequency_error,Q_error");
    VtuSeries    series("resonances", units);
    for (std::size_t m = 0; m < resonances->modes.size(); ++m)
      {
        const Resonances::Mode &mode = resonances->modes[m];
        table << to_hertz(mode.omega.real(), units) << mode.quality();
        if (errors.empty())
          table << std::string() << std::string();
        else
          table << errors[m][0] << errors[m][1];

        // ParaView would merge the two entries of a twofold frequency.
        series.add_complex(m + 1., space.space, fields_of(mode), folder);
      }
    folder.write("resonances.csv", table.str());
  }



  ComplexFields
  ResonanceRun::fields() const
  {
    return resonances->modes.empty() ?
             space.fields(ComplexVector(space.size()), 1.) :
             fields_of(resonances->modes[0]);
  }
} // namespace polariton
