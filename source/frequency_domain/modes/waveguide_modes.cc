#include "frequency_domain/modes/waveguide_modes.h"

#include <set>

#include "frequency_domain/harmonic_fields.h"
#include "frequency_domain/ports/port_mode.h"
#include "frequency_domain/roughness.h"

namespace polariton
{
  namespace
  {
    /**
     * A wave whose k has a larger imaginary part than this share of the real
     * one is no mode.
     */
    constexpr double most_modal_damping = 0.5;

    /**
     * A mode has less than these shares of its energy in the PML, and in its
     * last rows.
     */
    constexpr double most_modal_energy_in_layer   = 0.95;
    constexpr double most_modal_energy_at_the_end = 0.01;

    /**
     * Over its damping: the derivative of a mode's k by the logarithm of the
     * PML's width.
     */
    constexpr double most_sensitivity = 0.02;

    /** How far above the highest index that is expected a search starts. */
    constexpr double above_last_mode = 1.05;
    constexpr double above_light     = 0.05;

    /**
     * The modes of the last frequency tell nothing beyond this multiple of it.
     */
    constexpr double longest_stride = 1.2;
  } // namespace



  WaveguideModes::WaveguideModes(HarmonicOperator &matrix,
                                 HarmonicSolver   &solver,
                                 const Settings   &settings)
    : matrix(matrix)
    , solver(solver)
    , settings(settings)
  {
    for (const HarmonicOperator::Term &term : matrix.terms)
      coefficients.push_back(term.coefficient);
  }



  std::vector<double>
  WaveguideModes::light_lines(const double omega) const
  {
    const Space        &space = matrix.space.space;
    std::vector<double> in_layer(space.media.permittivities.size());
    for (const Space::Cell &cell : space.cells)
      in_layer[cell.material] += cell.in_layer ? 1. : 0.;
    space.communicator.sum(in_layer);

    std::set<double, std::greater<>> indices;
    for (unsigned int material = 0; material < in_layer.size(); ++material)
      if (const double square =
            space.media.permeability *
            space.media.medium(material).permittivity_at(0, omega).real();
          in_layer[material] > 0. && square > 0.)
        indices.insert(std::sqrt(square));
    for (unsigned int side = 0; side < 4; ++side)
      if (!space.layer.widths[side].empty())
        {
          const CrossSection section(space, side);
          for (const CrossSection::Layer &layer : section.layers)
            if (const auto plasmon =
                  layer.sheets[0] ? PortMode::find(section, layer.low, omega) :
                                    nullptr)
              indices.insert(std::abs(plasmon->wavenumber.real()) / omega);
        }
    return indices.empty() ? std::vector{0.} :
                             std::vector(indices.begin(), indices.end());
  }



  double
  WaveguideModes::first_index(const double omega, const double lowest) const
  {
    const Media &media     = matrix.space.space.media;
    double       densest   = 0.;
    bool         has_metal = false;
    for (unsigned int material = 0; material < media.permittivities.size();
         ++material)
      for (const unsigned int axis : {0, 1, 2})
        {
          const Complex permittivity =
            media.permeability *
            media.medium(material).permittivity_at(axis, omega);
          densest = std::max(densest, std::sqrt(permittivity).real());
          has_metal |= permittivity.real() < 0.;
        }
    const double light = densest + above_light * (densest - lowest);
    if (!has_metal && settings.shortest_wave == 0.)
      return light;

    // The index of a Drude plasmon rises like the frequency, and a little
    // faster as it draws back into a denser medium. No new one comes in above
    // it.
    const bool is_plain =
      std::all_of(coefficients.begin(),
                  coefficients.end(),
                  [](const HarmonicOperator::Coefficient &of_term) {
                    return !of_term.conductivity.function;
                  }) &&
      std::none_of(media.bulk.begin(),
                   media.bulk.end(),
                   std::mem_fn(&Medium::is_dispersive));
    if (is_plain && last && omega < longest_stride * last->first)
      return std::max(light,
                      above_last_mode * last->second *
                        std::pow(omega / last->first, 1.5));

    // On a part of size d that is far below the plasmon's wavelength, k grows
    // like the root of 1/d.
    double smallest = std::numeric_limits<double>::max();
    for (const Space::Cell &cell : matrix.space.space.cells)
      smallest = std::min(smallest, cell.shape.diameter());
    smallest          = matrix.space.space.communicator.min(smallest);
    const double wave = std::max(settings.shortest_wave, light * omega);
    return 2. * std::max(wave, std::sqrt(wave / smallest)) / omega;
  }



  ComplexFields
  WaveguideModes::fields(const Mode &mode, const double omega) const
  {
    return fields_of(matrix.space,
                     mode.electric,
                     omega,
                     {},
                     mode.index * omega * matrix.space.third.length);
  }



  bool
  WaveguideModes::is_guided(const EigenvalueSearch::Eigenpair &pair,
                            const double                       omega)
  {
    const Complex      k          = pair.omega;
    const unsigned int stretching = matrix.stretching_at(omega),
                       detuned    = stretching + matrix.stretchings.size() / 2;
    const Roughness::Shares shares =
      Roughness(matrix, fields({k / omega, pair.electric}, omega), stretching)
        .shares();
    if (shares.in_layer > most_modal_energy_in_layer ||
        shares.at_the_end > most_modal_energy_at_the_end)
      return false;

    // The matrix is symmetric, so a mode is its own adjoint. The denominator is
    // its power, which unlike the plain square cannot vanish for a twofold one.
    const auto change_to = [&](ComplexVector factors) {
      const ComplexVector own = matrix.coefficients(k, stretching);
      std::transform(factors.begin(),
                     factors.end(),
                     own.begin(),
                     factors.begin(),
                     std::minus<>());
      return factors;
    };
    ComplexVector conjugate = pair.electric;
    for (Complex &value : conjugate)
      value = std::conj(value);
    const double relative_shift = std::abs(
      matrix.form(pair.electric,
                  change_to(matrix.coefficients(k, detuned)),
                  pair.electric) /
      matrix.form(conjugate,
                  change_to(matrix.coefficients(detuning * k, stretching)),
                  pair.electric));
    if (!(relative_shift * k.real() <=
          std::max(most_sensitivity * std::abs(k.imag()),
                   settings.limits.layer_error * k.real())))
      return false;

    is_incomplete |= shares.rough > settings.limits.most_roughness;
    return shares.rough <= settings.limits.most_roughness;
  }



  std::vector<WaveguideModes::Mode>
  WaveguideModes::find(const double                omega,
                       const std::size_t           count,
                       const std::optional<double> given_top)
  {
    for (std::size_t t = 0; t < coefficients.size(); ++t)
      if (!matrix.terms[t].is_of_kappa)
        matrix.terms[t].coefficient = {coefficients[t](omega)};

    // Below a light line, modes leak. They are sought only if none is above it.
    EigenvalueSearch          search(solver,
                            matrix.stretching_at(omega),
                            {{1., 1.}},
                            settings.limits.tolerance,
                            [&](const EigenvalueSearch::Eigenpair &pair) {
                              return is_guided(pair, omega);
                            });
    const std::vector<double> lines = light_lines(omega);
    double top = given_top ? *given_top : first_index(omega, lines.back());
    for (const double line : lines)
      if (search.found.empty() && line < top)
        {
          search.find_highest({line * omega, top * omega},
                              settings.highest_index * omega,
                              0.5 / most_modal_damping,
                              count);
          top = line - above_light *
                         (line - *std::find_if(lines.begin(),
                                               lines.end() - 1,
                                               [&](const double lower) {
                                                 return lower < 0.999 * line;
                                               }));
        }
    is_incomplete |= !search.crowded.empty();

    std::vector<Mode> modes;
    modes.reserve(search.found.size());
    for (EigenvalueSearch::Eigenpair &pair : search.found)
      modes.push_back({pair.omega / omega, std::move(pair.electric)});
    std::sort(modes.begin(), modes.end(), [](const Mode &a, const Mode &b) {
      return a.index.real() > b.index.real();
    });
    last = modes.empty() ?
             std::nullopt :
             std::optional(std::pair(omega, modes[0].index.real()));
    return modes;
  }
} // namespace polariton
