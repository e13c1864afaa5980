#include "planning/pml/stretched_layer_design.h"

#include <algorithm>
#include <numeric>

#include "planning/pml/entering_waves.h"
#include "planning/rules.h"

namespace polariton
{
  namespace
  {
    /** The ends of the rows, starting with zero. */
    using ComplexPath = std::vector<std::complex<double>>;

    /** Lays out rows that meet the demands of a side. */
    class PathFinder
    {
    public:
      explicit PathFinder(const APrioriChoices &choices)
        : resolution{choices.degree, layer_error(choices)}
        , full_relief(-std::log(choices.layer_settings().reflection))
        // The second run has one degree less on the same rows.
        , phase(std::max(resolution.phase_per_cell(Rules::least_radians),
                         Resolution{std::max(choices.degree, 2U) - 1,
                                    2. * resolution.error}
                           .phase_for_dispersion(Rules::least_radians)))
      {}

      /**
       * The angle that gets past the backward waves with the fewest rows, if
       * there are any.
       */
      std::optional<double>
      first_angle(const SideDemands &demands) const
      {
        if (!is_threatened(demands.waves, 0.))
          return std::nullopt;

        std::map<std::size_t, double> by_rows;
        for (const double share : {0., 0.1, 0.3, 0.7})
          by_rows.emplace(path(demands, -share * Rules::stretch_angle).size(),
                          -share * Rules::stretch_angle);
        return by_rows.begin()->second;
      }

      /**
       * It runs at the @p early_angle for as long as backward waves are a
       * threat.
       */
      ComplexPath
      path(SideDemands demands, const double early_angle) const
      {
        std::vector<Entering> &waves = demands.waves;
        ComplexPath            ends  = {0.};
        while (ends.size() <= LayerSettings::max_cells &&
               is_threatened(waves, ends.back()))
          ends.push_back(ends.back() +
                         row_at(ends.back(), early_angle, demands));
        waves.erase(std::remove_if(waves.begin(),
                                   waves.end(),
                                   std::mem_fn(&Entering::is_backward)),
                    waves.end());

        const auto is_alive = [&](const Entering &wave) {
          return wave.has_to_die && wave.relief_at(ends.back()) < full_relief;
        };
        while (ends.size() <= LayerSettings::max_cells &&
               (std::abs(ends.back()) < demands.least_length ||
                std::any_of(waves.begin(), waves.end(), is_alive)))
          {
            const std::complex<double> z = ends.back();
            const bool                 is_real =
              std::abs(z) + 0.5 * widest_at(z, demands) < demands.real_length;
            ends.push_back(
              z + row_at(z, is_real ? 0. : Rules::stretch_angle, demands));
          }

        constexpr double coarse_tail_factor = 3.;
        for (std::complex<double> z = ends.back();
             z.real() < demands.tail_length;
             z = ends.back())
          ends.push_back(z +
                         std::min(std::abs(z) > demands.coarse_tail_depth ?
                                    coarse_tail_factor * widest_at(z, demands) :
                                    widest_at(z, demands),
                                  demands.tail_length));
        return ends;
      }

    private:
      /**
       * Whether a backward wave would still matter after the rows that amplify
       * it.
       */
      bool
      is_threatened(const std::vector<Entering> &waves,
                    const std::complex<double>   z) const
      {
        return std::any_of(waves.begin(),
                           waves.end(),
                           [&](const Entering &wave) {
                             return wave.is_backward() &&
                                    wave.relief_at(z) <
                                      Rules::backward_gain -
                                        std::log(resolution.error);
                           });
      }

      /**
       * A near field varies with the logarithm of the distance. So do grazing
       * waves, which count less the further they reach.
       */
      double
      widest_at(const std::complex<double> z, const SideDemands &demands) const
      {
        const double relief =
          std::max(1., Rules::resolved_cosine * demands.grazing * std::abs(z));
        return demands.first_width +
               phase * std::abs(z) * std::pow(relief, 1. / resolution.degree);
      }

      /**
       * The complex width of a row. What it reflects of a wave is of order 2r.
       */
      std::complex<double>
      row_at(const std::complex<double> z,
             const double               angle,
             const SideDemands         &demands) const
      {
        double width = widest_at(z, demands);
        for (const Entering &wave : demands.waves)
          {
            const double relief = wave.relief_at(z);
            const bool   is_harmless =
              (angle == 0. && wave.wavenumber.real() == 0.) ||
              relief >
                (wave.is_light ?
                   full_relief :
                   std::log(Rules::negligible_wave_error / resolution.error));
            if (!is_harmless)
              width =
                std::min(width,
                         phase * std::exp(0.5 * relief / resolution.degree) /
                           std::abs(wave.wavenumber));
          }
        return std::polar(width, angle);
      }

      const Resolution resolution;
      const double     full_relief;
      /** The radians of a wave that a row may span. */
      const double phase;
    };



    /** A part of the band, with PathFinder::first_angle() for each side. */
    struct BandPart
    {
      Band                                 band;
      std::array<std::optional<double>, 4> first_angles;
    };

    std::vector<BandPart>
    split_band(const Waves                              &waves,
               const PathFinder                         &finder,
               const std::map<unsigned int, SideSurvey> &surveys)
    {
      std::vector<double> ends = waves.omegas;
      ends.resize(std::max<std::size_t>(ends.size(), 2));
      ends.back() = waves.band.high;

      std::vector<BandPart> parts;
      for (std::size_t i = 0; i + 1 < ends.size(); ++i)
        {
          BandPart step{{ends[i], ends[i + 1]}, {}};
          for (const auto &[side, survey] : surveys)
            step.first_angles[side] =
              finder.first_angle(survey.demands(step.band));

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
    std::map<unsigned int, SideSurvey> surveys;
    for (unsigned int side = 0; side < 4; ++side)
      if (choices.scenario.layout.boundaries[side] == Boundary::pml)
        surveys.try_emplace(side, mesh, choices, side);

    AbsorbingLayer layer;
    layer.box = mesh.box;
    const PathFinder            finder(choices);
    const std::vector<BandPart> parts =
      split_band(*choices.waves, finder, surveys);
    for (const BandPart &part : parts)
      layer.stretchings.push_back({part.band.low, {}});

    const LayerSettings settings = choices.layer_settings();
    for (const auto &[side, survey] : surveys)
      {
        std::vector<ComplexPath> paths;
        std::size_t              n_rows = 1;
        for (const auto &[band, first_angles] : parts)
          {
            paths.push_back(finder.path(survey.demands(band),
                                        first_angles[side].value_or(0.)));
            n_rows = std::max(n_rows, paths.back().size() - 1);
          }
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
