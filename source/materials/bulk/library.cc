#include <polariton/base/constants.h>
#include <polariton/input/values/numbers.h>
#include <polariton/materials/bulk_law.h>

#include "materials/data/measured_law.h"

namespace polariton
{
  namespace
  {
    /** A Pole with its rates in cm^-1, and the root of its weight for that. */
    struct Line
    {
      double plasma;
      double width;
      double resonance;
    };

    constexpr double per_electron_volt =
      constants::elementary_charge /
      (constants::planck * 100. * constants::speed_of_light);

    Line
    free_carriers(const double electron_volts, const double seconds)
    {
      return {electron_volts * per_electron_volt,
              1. / (200. * constants::pi * constants::speed_of_light * seconds),
              0.};
    }

    Line
    phonon(const double permittivity,
           const double transverse,
           const double longitudinal,
           const double width)
    {
      return {std::sqrt(permittivity * (longitudinal * longitudinal -
                                        transverse * transverse)),
              width,
              transverse};
    }

    Line
    oscillator(const double strength,
               const double electron_volts,
               const double relative_width)
    {
      const double resonance = electron_volts * per_electron_volt;
      return {std::sqrt(strength) * resonance,
              relative_width * resonance,
              resonance};
    }

    struct Axis
    {
      double            permittivity;
      std::vector<Line> lines;
    };

    struct LibraryEntry
    {
      std::string name;
      std::string model;
      std::string source;

      /** Where the model may be used, in THz. */
      Band range;

      /** A crystal has its axis along y. */
      Axis                in_plane;
      std::optional<Axis> along_axis = {};
    };

    const std::array<LibraryEntry, 6> library = {
      {{"gold",
        "Drude: 8.45 eV, 14 fs",
        "Olmon et al., Phys. Rev. B 86, 235147",
        {0.01, 300.},
        {1., {free_carriers(8.45, 14e-15)}}},
       {"silver",
        "Drude: 8.9 eV, 17 fs, with ε∞ = 5",
        "Yang et al., Phys. Rev. B 91, 235137",
        {0.01, 720.},
        {5., {free_carriers(8.9, 17e-15)}}},
       {"silica",
        "three phonon lines, with ε∞ = 2.04",
        "Czapla and Narayanaswamy, J. Quant. Spectrosc. Radiat. Transf. 227, 4",
        {1., 100.},
        {2.03843,
         {oscillator(0.93752, 0.05624, 0.09906),
          oscillator(0.0505, 0.09952, 0.05511),
          oscillator(0.60642, 0.13355, 0.05246)}}},
       {"silicon",
        "undoped and lossless: the main term of Sellmeier's formula",
        "Salzberg and Villa, J. Opt. Soc. Am. 47, 244",
        {0.01, 220.},
        {1.003, {oscillator(10.6684, 4.11202, 0.)}}},
       {"hBN",
        "a phonon line in the plane, and one along the c axis, which is y",
        "Caldwell et al., arXiv:1404.0494",
        {0.1, 120.},
        {4.9, {phonon(4.9, 1360., 1614., 7.)}},
        Axis{2.95, {phonon(2.95, 760., 825., 2.)}}},
       {"SiC",
        "a phonon line, with ε∞ = 6.7",
        "Palik, Handbook of Optical Constants of Solids",
        {0.1, 100.},
        {6.7, {phonon(6.7, 793., 969., 4.76)}}}}};

    std::string
    range_of(const LibraryEntry &entry)
    {
      return format_number(entry.range.low, 3) + " to " +
             format_number(entry.range.high, 3) + " THz";
    }

    template <std::size_t index>
    class LibraryLaw : public BulkLaw
    {
    public:
      explicit LibraryLaw(const Section &region)
        : origin(region.origin("Material"))
        , units(region.units())
      {}

      BulkResponse
      response(const std::optional<Band> &band,
               const double /*tolerance*/) const override
      {
        const LibraryEntry &entry = library[index];
        const double        per_hertz =
          2. * constants::pi / units.si(Dimension::frequency);
        if (band)
          check_range(*band,
                      {1e12 * per_hertz * entry.range.low,
                       1e12 * per_hertz * entry.range.high},
                      "the model of " + entry.name + " holds",
                      "Narrow the band, or give a Material file.",
                      origin,
                      units);

        const double scale = 100. * constants::speed_of_light * per_hertz;
        BulkResponse result;
        for (unsigned int d = 0; d < 3; ++d)
          {
            const Axis &axis =
              d == 1 && entry.along_axis ? *entry.along_axis : entry.in_plane;
            result.medium.permittivity[d] = axis.permittivity;
            for (const Line &line : axis.lines)
              result.medium.poles[d].push_back(
                {std::pow(scale * line.plasma, 2),
                 scale * line.width,
                 scale * line.resonance});
          }
        return result;
      }

    private:
      const Origin origin;
      const Units  units;
    };

    template <std::size_t... indices>
    auto
    register_library(std::index_sequence<indices...>)
    {
      return std::tuple(Registry<BulkLaw>::Add<LibraryLaw<indices>>(
        library[indices].name, range_of(library[indices]) + '.')...);
    }

    const auto add_library = register_library(
      std::make_index_sequence<std::tuple_size_v<decltype(library)>>());
  } // namespace



  std::string
  material_library()
  {
    std::string table =
      "| `Material` | Model | Range | Source |\n|---|---|---|---|\n";
    for (const LibraryEntry &entry : library)
      table += "| `" + entry.name + "` | " + entry.model + " | " +
               range_of(entry) + " | " + entry.source + " |\n";
    return table;
  }
} // namespace polariton
