#include "planning/stretched_layer_design.h"

#include <polariton/base/constants.h>

#include <algorithm>
#include <numeric>

#include "planning/arrivals.h"
#include "planning/layers/guided_modes.h"
#include "planning/rules.h"

namespace polariton
{
  namespace
  {
    /**
     * Beside light, no path absorbs backward waves of about its length. Those
     * of a half-space count from this multiple of its own light's wavenumber
     * on.
     */
    constexpr double longest_beside_light = 4.;

    /** The ends of the rows, starting with zero. */
    using ComplexPath = std::vector<std::complex<double>>;

    /** A wave exp(ikz) that enters the PML. */
    struct Entering
    {
      std::complex<double> wavenumber;
      /** The logarithm of the factor by which its reflection counts less. */
      double relief     = 0.;
      bool   has_to_die = true;
      /** What is left of light adds to the incident wave, so it is resolved to
       * the end. */
      bool is_light = false;

      bool
      is_backward() const
      {
        return wavenumber.real() < 0.;
      }

      /** The same logarithm for a reflection at @p z. */
      double
      relief_at(const std::complex<double> z) const
      {
        return relief + 2. * (wavenumber * z).imag();
      }
    };



    /** Designs the path beyond one side of the box. */
    class SideDesigner
    {
    public:
      SideDesigner(const CoarseMesh     &mesh,
                   const APrioriChoices &choices,
                   const unsigned int    side)
        : choices(choices)
        , waves(*choices.waves)
        , side(side)
        , arrivals(survey_side(mesh,
                               choices.scenario.layout,
                               choices.outline,
                               waves,
                               choices.sizing(),
                               side))
        , damped_waves(find_damped_waves(choices.scenario.layout,
                                         choices.outline,
                                         waves,
                                         mesh.box,
                                         side))
        , resolution{choices.degree, design_error(choices)}
        , full_relief(-std::log(choices.layer_settings().reflection))
      {}

      /** The angle that gets past the backward waves with the fewest rows. None
       * if there are none. */
      std::optional<double>
      first_angle(const Band &band) const
      {
        const std::vector<Entering> entering = slow_waves(band);
        if (std::none_of(entering.begin(),
                         entering.end(),
                         [&](const Entering &wave) {
                           return is_a_threat(wave, 0.);
                         }))
          return std::nullopt;

        std::map<std::size_t, double> by_rows;
        for (const double share : {0., 0.1, 0.3, 0.7})
          by_rows.emplace(path(band, -share * Rules::stretch_angle).size(),
                          -share * Rules::stretch_angle);
        return by_rows.begin()->second;
      }

      ComplexPath
      path(const Band &band, const double first_angle) const
      {
        std::vector<Entering> entering = slow_waves(band);
        if (!is_filled_by_medium() ||
            std::none_of(entering.begin(),
                         entering.end(),
                         std::mem_fn(&Entering::is_backward)))
          add_light(band, entering);
        return follow(entering, band, first_angle);
      }

    private:
      static double
      design_error(const APrioriChoices &choices)
      {
        // Adaptivity lowers the error in the box, and the PML has to keep up.
        const AdaptivitySettings &adaptivity = choices.scenario.adaptivity;
        const double              error = choices.design_error(choices.scheme);
        return Rules::pml_design_share *
               (adaptivity.mode == AdaptivitySettings::Mode::converge ?
                  std::min(error,
                           Rules::converging_settling_share *
                             adaptivity.tolerance) :
                  error);
      }

      /** Its light is then among the slow waves. */
      bool
      is_filled_by_medium() const
      {
        return arrivals.is_uniform && !arrivals.media.empty();
      }

      /** Whether a wave would still matter after the rows that amplify it. */
      bool
      is_a_threat(const Entering &wave, const std::complex<double> z) const
      {
        return wave.is_backward() &&
               wave.relief_at(z) <
                 Rules::backward_gain - std::log(resolution.error);
      }

      /** Those of sheets, layers and dispersive half-spaces. */
      std::vector<Entering>
      slow_waves(const Band &band) const
      {
        std::vector<Entering> entering;
        const auto            add = [&](const double               omega,
                             const std::complex<double> k,
                             const double               relief) {
          if (omega >= band.low && omega <= band.high)
            entering.push_back({k.imag() < 0. ? -k : k, relief});
        };
        for (const auto &[mode, attenuation] : arrivals.slow_waves)
          add(mode.omega, mode.wavenumber, attenuation);
        for (const auto &[omega, k] : damped_waves)
          add(omega, k, Rules::damped_wave_relief);
        for (const auto &[omega, k] : arrivals.modes)
          if (!is_filled_by_medium())
            entering.push_back({k});

        // A hyperbolic medium carries waves of any shortness.
        for (const unsigned int material : arrivals.half_spaces)
          {
            const Medium medium = waves.media.medium(material);
            for (const double omega : waves.omegas)
              {
                const std::complex<double>
                  across = medium.permittivity_at(side / 2, omega),
                  along  = medium.permittivity_at(1 - side / 2, omega);
                const double light =
                  omega * std::sqrt(waves.media.permeability);
                for (double k =
                       (is_filled_by_medium() ? 1.5 : longest_beside_light) *
                       light * std::sqrt(std::abs(across));
                     along.real() * across.real() < 0. &&
                     k * arrivals.first_width < 2.;
                     k *= 1.5)
                  add(omega,
                      std::sqrt(along * (light * light - k * k / across)),
                      0.);
              }
          }
        return entering;
      }

      /** Across the PML, for the longest light that has a known direction. */
      double
      lowest_wavenumber(const Band &band) const
      {
        return arrivals.lowest_index * band.low *
               (side < 2 ? 1. : std::cos(choices.scenario.incidence_angle()));
      }

      bool
      is_between_closed_sides() const
      {
        const std::array<Boundary, 4> &boundaries =
          choices.scenario.layout.boundaries;
        return boundaries[side < 2 ? 2 : 0] != Boundary::pml &&
               boundaries[side < 2 ? 3 : 1] != Boundary::pml;
      }

      /** The lowest wavenumber of light that may graze along the side, or none.
       */
      std::optional<double>
      grazing_wavenumber(const Band &band) const
      {
        const unsigned int along  = 1 - side / 2;
        const double       lowest = arrivals.lowest_index * band.low;
        if (!is_between_closed_sides() ||
            choices.scenario.bloch_wavenumber[along] != 0.)
          return lowest;

        // An order of diffraction grazes at its cutoff, which lies at a quarter
        // of a wave between unlike walls, and else at half a wave or more.
        const std::array<Boundary, 4> &boundaries =
          choices.scenario.layout.boundaries;
        const double cutoff =
          (boundaries[2 * along] == boundaries[2 * along + 1] ? 1. : 0.5) *
          constants::pi / choices.box.extent()[along];
        return cutoff < 1.2 * arrivals.highest_index * band.high ?
                 std::optional(std::max(lowest, cutoff)) :
                 std::nullopt;
      }

      void
      add_light(const Band &band, std::vector<Entering> &entering) const
      {
        const double lowest = lowest_wavenumber(band);
        for (double k = arrivals.highest_index * band.high; k > lowest;
             k /= 1.2)
          entering.push_back({k, 0., true, true});
        entering.push_back({lowest, 0., true, true});

        // The power that crosses a side falls with the cosine.
        const std::optional<double> grazing = grazing_wavenumber(band);
        for (double cosine = 1.; grazing && cosine > Rules::resolved_cosine;
             cosine /= 1.2)
          entering.push_back({cosine * *grazing,
                              -2. * std::log(cosine),
                              cosine > Rules::absorbed_cosine});
      }

      /** What grazing waves need. */
      double
      least_length(const Band &band) const
      {
        const std::optional<double> k = grazing_wavenumber(band);
        if (!k)
          return 0.;
        if (is_between_closed_sides())
          return (choices.analysis == AnalysisKind::resonances ?
                    Rules::radians_for_resonances :
                    1. / resolution.error) /
                 *k;

        // The mirror image of a source has to fade over the breadth of the box.
        return std::sqrt(0.5 * full_relief *
                         choices.box.extent()[1 - side / 2] / *k);
      }

      /** It runs at the @p first_angle for as long as backward waves are a
       * threat. */
      ComplexPath
      follow(std::vector<Entering> entering,
             const Band           &band,
             const double          first_angle) const
      {
        const double length  = least_length(band),
                     grazing = grazing_wavenumber(band).value_or(0.);
        // The second run has one degree less on the same rows.
        const double phase =
          std::max(resolution.phase_per_cell(Rules::least_radians),
                   Resolution{std::max(resolution.degree, 2U) - 1,
                              2. * resolution.error}
                     .phase_for_dispersion(Rules::least_radians));
        const auto is_any = [&](const auto &property) {
          return std::any_of(entering.begin(), entering.end(), property);
        };

        ComplexPath result = {0.};
        while (result.size() <= LayerSettings::max_cells)
          {
            const std::complex<double> z             = result.back();
            const bool                 is_threatened = is_any(
              [&](const Entering &wave) { return is_a_threat(wave, z); });
            if (!is_threatened)
              entering.erase(std::remove_if(entering.begin(),
                                            entering.end(),
                                            std::mem_fn(
                                              &Entering::is_backward)),
                             entering.end());
            if (!is_threatened && std::abs(z) >= length &&
                !is_any([&](const Entering &wave) {
                  return wave.has_to_die && wave.relief_at(z) < full_relief;
                }))
              break;

            // A near field varies with the logarithm of the distance. So do
            // grazing
            // waves, which count less the further they reach. What a row
            // reflects of a wave is of order 2r.
            double width = arrivals.first_width +
                           phase * std::abs(z) *
                             std::pow(std::max(1.,
                                               Rules::resolved_cosine *
                                                 grazing * std::abs(z)),
                                      1. / resolution.degree);
            for (const Entering &wave : entering)
              if (const double relief = wave.relief_at(z);
                  relief <
                  (wave.is_light ?
                     full_relief :
                     std::log(Rules::negligible_wave_error / resolution.error)))
                width =
                  std::min(width,
                           phase * std::exp(0.5 * relief / resolution.degree) /
                             std::abs(wave.wavenumber));
            result.push_back(z + std::polar(width,
                                            is_threatened ?
                                              first_angle :
                                              Rules::stretch_angle));
          }
        return result;
      }

      const APrioriChoices                  &choices;
      const Waves                           &waves;
      const unsigned int                     side;
      const Arrivals                         arrivals;
      const std::vector<Waves::Guided::Mode> damped_waves;
      const Resolution                       resolution;
      const double                           full_relief;
    };



    /** A part of the band, with SideDesigner::first_angle() for each side. */
    struct BandPart
    {
      Band                                 band;
      std::array<std::optional<double>, 4> first_angles;
    };

    std::vector<BandPart>
    split_band(const Waves                                &waves,
               const std::map<unsigned int, SideDesigner> &designers)
    {
      std::vector<double> ends = waves.omegas;
      ends.resize(std::max<std::size_t>(ends.size(), 2));
      ends.back() = waves.band.high;

      std::vector<BandPart> parts;
      for (std::size_t i = 0; i + 1 < ends.size(); ++i)
        {
          BandPart step{{ends[i], ends[i + 1]}, {}};
          for (const auto &[side, designer] : designers)
            step.first_angles[side] = designer.first_angle(step.band);

          if (parts.empty() || step.first_angles != parts.back().first_angles)
            parts.push_back(step);
          parts.back().band.high = step.band.high;
        }
      return parts;
    }



    /** The complex widths of @p n rows along a path. */
    std::vector<std::complex<double>>
    rows_along(const ComplexPath &path, const std::size_t n)
    {
      const std::size_t                 n_steps = path.size() - 1;
      std::vector<std::complex<double>> widths(n);
      for (std::size_t part = 0; part < n_steps * n; ++part)
        widths[part / n_steps] +=
          (path[part / n + 1] - path[part / n]) / (1. * n);
      return widths;
    }
  } // namespace



  AbsorbingLayer
  design_stretched_layer(const CoarseMesh &mesh, const APrioriChoices &choices)
  {
    std::map<unsigned int, SideDesigner> designers;
    for (unsigned int side = 0; side < 4; ++side)
      if (choices.scenario.layout.boundaries[side] == Boundary::pml)
        designers.try_emplace(side, mesh, choices, side);

    AbsorbingLayer layer;
    layer.box                         = mesh.box;
    const std::vector<BandPart> parts = split_band(*choices.waves, designers);
    for (const BandPart &part : parts)
      layer.stretchings.push_back({part.band.low, {}});

    const LayerSettings settings = choices.layer_settings();
    for (const auto &[side, designer] : designers)
      {
        std::vector<ComplexPath> paths;
        std::size_t              n_rows = 1;
        for (const auto &[band, first_angles] : parts)
          n_rows =
            std::max(n_rows,
                     paths
                         .emplace_back(
                           designer.path(band, first_angles[side].value_or(0.)))
                         .size() -
                       1);
        if (!settings.n_cells.empty())
          n_rows = settings.n_cells[side];

        // The factors make up for any real widths, so these can stay modest.
        std::vector<double> &widths = layer.widths[side];
        for (const std::complex<double> width : rows_along(paths[0], n_rows))
          widths.push_back(
            std::min(std::abs(width), 0.5 * mesh.box.diameter()));
        const double sum = std::accumulate(widths.begin(), widths.end(), 0.);
        const double thickness = settings.thickness.empty() ?
                                   round_down(sum) :
                                   settings.thickness[side];
        for (double &width : widths)
          width *= thickness / sum;
        layer.profiles[side].thickness = thickness;

        for (std::size_t p = 0; p < parts.size(); ++p)
          {
            std::vector<std::complex<double>> &factors =
              layer.stretchings[p].factors[side];
            factors = rows_along(paths[p], n_rows);
            for (std::size_t row = 0; row < n_rows; ++row)
              factors[row] /= widths[row];
          }
      }
    return layer;
  }



  bool
  has_unabsorbed_waves(const APrioriChoices &choices)
  {
    const Layout &layout = choices.scenario.layout;
    const Box    &box    = choices.box;
    for (unsigned int side = 0; side < 4; ++side)
      for (const unsigned int end : {0, 1})
        {
          const unsigned int across = side / 2, along = 1 - across;
          const auto         material_at_end = [&](const unsigned int which) {
            Vec2 corner;
            corner[across] = box.side(side);
            corner[along]  = box.side(2 * along + which);
            return layout.material_at(corner);
          };
          if (layout.boundaries[side] != Boundary::pml ||
              layout.boundaries[2 * along + end] != Boundary::pml ||
              material_at_end(0) == material_at_end(1))
            continue;

          const Medium medium = choices.media.medium(material_at_end(end));
          for (const double omega : choices.waves->omegas)
            if (medium.permittivity_at(along, omega).real() < 0. &&
                medium.permittivity_at(across, omega).real() > 0.)
              return true;
        }
    return false;
  }
} // namespace polariton
