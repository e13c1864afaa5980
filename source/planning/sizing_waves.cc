#include <polariton/planning/sizing_waves.h>

#include <algorithm>

#include "planning/rules.h"

namespace polariton
{
  namespace
  {
    /**
     * The permittivities on the two sides of a sheet, where their sum is
     * largest.
     */
    std::array<double, 2>
    surroundings(const Layout &layout, const Path &path, const double highest)
    {
      // Without shapes we do not know which region a sheet lies in.
      if (!layout.box)
        return {
          {highest, layout.regions.size() > 1 ? highest : layout.permittivity}};

      std::array<double, 2> densest{};
      for (const Piece &piece : path)
        for (unsigned int i = 0; i < 16; ++i)
          {
            const double s = (i + 0.5) / 16.;
            const Vec2   aside =
              1e-4 * piece.length() * left_of(piece.tangent(s));
            const double left = layout.permittivity_of(
              layout.material_at(piece.point(s) + aside));
            const double right = layout.permittivity_of(
              layout.material_at(piece.point(s) - aside));
            if (left + right > densest[0] + densest[1])
              densest = {{left, right}};
          }
      return densest;
    }
  } // namespace



  Waves::Waves(const Layout                         &layout,
               const SheetOutline                   &outline,
               const std::vector<std::vector<Pole>> &poles,
               const Band                           &band)
    : band(band)
    , highest_light(band.high)
  {
    double lowest  = layout.permittivity;
    double highest = layout.permittivity;
    for (const Layout::Region &region : layout.regions)
      {
        lowest  = std::min(lowest, region.permittivity);
        highest = std::max(highest, region.permittivity);
      }
    lowest_index  = std::sqrt(lowest * layout.permeability);
    highest_index = std::sqrt(highest * layout.permeability);
    slowest_speed = 1. / highest_index;
    fastest_speed = 0.;

    constexpr unsigned int n_samples = 24;
    for (unsigned int s = 0; s < poles.size(); ++s)
      {
        Guided &sheet    = sheets.emplace_back();
        sheet.wavenumber = lowest_index * band.high;
        for (const Piece &piece : outline.paths[s])
          sheet.length += piece.length();
        if (sheet.length == 0.)
          continue;

        const std::array<double, 2> sides =
          surroundings(layout, outline.paths[s], highest);
        const auto wavenumber = [&](const double omega) {
          const double mu = layout.permeability;
          return plasmon_wavenumber(mu * conductivity(poles[s], omega),
                                    omega,
                                    mu * sides[0],
                                    mu * sides[1]);
        };

        for (unsigned int i = 0; i <= n_samples; ++i)
          {
            const double omega =
              band.low * std::pow(band.high / band.low, 1. * i / n_samples);
            const auto k       = wavenumber(omega);
            const auto k_above = wavenumber(1.001 * omega);


            if (!k || !k_above ||
                k->imag() > Rules::max_plasmon_damping * k->real())
              continue;
            sheet.modes.push_back({omega, *k});
            sheet.wavenumber = std::max(sheet.wavenumber, k->real());

            const std::complex<double> sigma = conductivity(poles[s], omega);
            const double               quality =
              sigma.imag() /
              std::max(sigma.real(), sigma.imag() / Rules::max_quality);
            sheet.quality = std::max(sheet.quality, quality);
            lifetime      = std::max(lifetime, 2. * quality / omega);
            if (const double speed =
                  0.001 * omega / (k_above->real() - k->real());
                speed > 0. && quality > Rules::least_quality_of_wave)
              {
                slowest_speed = std::min(slowest_speed, speed);
                fastest_speed = std::max(fastest_speed, speed);
              }
          }
      }
    if (fastest_speed == 0.)
      fastest_speed = 1. / lowest_index;
  }



  void
  Waves::allow_for_overtones(const Box &box)
  {
    // Overtones that coarse cells reflect stay in the box for good, and spoil
    // the traces by several per cent. Their share falls like 1/frequency, and
    // they thin out in a box of many wavelengths, where to resolve them would
    // cost the most.
    constexpr double overtones    = 3.;
    constexpr double most_radians = 40.;
    highest_light = std::clamp(most_radians / (lowest_index * box.diameter()),
                               band.high,
                               overtones * band.high);
  }



  bool
  Waves::has_lossless_sheet() const
  {
    return std::any_of(sheets.begin(), sheets.end(), [](const Guided &sheet) {
      return sheet.quality > 0.999 * Rules::max_quality;
    });
  }
} // namespace polariton
