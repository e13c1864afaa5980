#include <polariton/base/constants.h>
#include <polariton/monitors/energy_log.h>
#include <polariton/monitors/power_monitor.h>
#include <polariton/monitors/probes.h>
#include <polariton/planning/scenario.h>

#include <algorithm>

#include "planning/trimming.h"

namespace polariton
{
  namespace
  {
    std::vector<std::unique_ptr<const SheetLaw>>
    read_laws(const Layout &layout)
    {
      std::vector<std::unique_ptr<const SheetLaw>> laws;
      for (const Layout::Sheet &sheet : layout.sheets)
        laws.push_back(read_sheet_law(sheet.section));
      return laws;
    }

    std::vector<std::unique_ptr<const BulkLaw>>
    read_bulk_laws(const Layout &layout)
    {
      std::vector<std::unique_ptr<const BulkLaw>> laws;
      for (const Layout::Region &region : layout.regions)
        laws.push_back(read_bulk_law(region));
      return laws;
    }

    std::vector<std::unique_ptr<const Source>>
    read_sources(const Section &root, const Layout &layout)
    {
      std::vector<std::unique_ptr<const Source>> sources;
      for (const Section &section :
           root.named_subsections("Source", "What drives the fields."))
        {
          sources.push_back(
            Registry<Source>::create(section,
                                     {"Type", "line", "The kind of source."}));
          if (layout.domain.ok())
            sources.back()->check(layout);
        }
      return sources;
    }

    std::vector<double>
    read_spectrum(const Section &root)
    {
      const Section section = root.subsection(
        "Spectrum",
        "The frequencies at which spectra are written: equally spaced, both ends included. A wavelength or an energy serves as a frequency.");
      const auto lowest = section.optional_quantity({"Lowest frequency",
                                                     "",
                                                     "One end of the band."},
                                                    Dimension::frequency,
                                                    Range::positive());
      const auto highest =
        section.optional_quantity({"Highest frequency", "", "The other end."},
                                  Dimension::frequency,
                                  Range::positive());
      constexpr unsigned int default_count = 51;
      const unsigned int     n =
        section.integer({"Number of frequencies",
                         std::to_string(default_count),
                         "With 1, the two ends must be equal."},
                        1,
                        100000);

      if (section.is_listing() ||
          (!lowest && !highest && n == default_count && section.ok()))
        return {};
      if (section.ok() && !(lowest && highest))
        section.refuse(lowest ? "Highest frequency" : "Lowest frequency",
                       "a spectrum needs both ends of its band.");
      if (section.ok() && *highest < *lowest * (1. - 1e-12))
        section.refuse(
          "Highest frequency",
          "it is below the lowest frequency. If they are wavelengths, the lowest frequency is the longest.");
      if (section.ok() && *highest > 1e4 * *lowest)
        section.refuse(
          "Highest frequency",
          "the band spans more than four decades. Check the units, or split it into several runs.");
      if (section.ok() && n == 1 && *highest > *lowest * (1. + 1e-12))
        section.refuse(
          "Number of frequencies",
          "one frequency cannot include both ends of the band. Make them equal, or ask for more.");
      if (!section.ok())
        return {1.};

      std::vector<double> omegas;
      for (unsigned int k = 0; k < (*highest > *lowest * (1. + 1e-12) ? n : 1);
           ++k)
        omegas.push_back(
          2. * constants::pi *
          (*lowest + (k == 0 ? 0. : (*highest - *lowest) * k / (n - 1))));
      return omegas;
    }
  } // namespace



  Scenario::Scenario(const ParameterFile &parameters, const bool mesh_is_given)
    : parameters(parameters)
    , units(parameters.root().units())
    , layout(read_layout(parameters.root(), mesh_is_given))
    , laws(read_laws(layout))
    , bulk_laws(read_bulk_laws(layout))
    , sources(read_sources(parameters.root(), layout))
    , omegas(read_spectrum(parameters.root()))
    , numerics(parameters.root())
    , adaptivity(parameters.root(), numerics.global_refinements)
    , output(parameters.root())
    , prescribed(parameters.root())
    , study(parameters.root())
    , monitors(make_monitors())
  {
    if (parameters.root().is_listing())
      return;
    if (parameters.ok())
      check();
    parameters.finish();

    if (const std::optional<Box> box = trimmed_box(*this))
      stated_box = std::exchange(layout.box, box);
  }



  std::vector<std::unique_ptr<Monitor>>
  Scenario::make_monitors() const
  {
    const Section                         root = parameters.root();
    std::vector<std::unique_ptr<Monitor>> all;
    all.push_back(std::make_unique<Probes>(root, omegas));
    all.push_back(std::make_unique<EnergyLog>(units));
    all.push_back(
      std::make_unique<PowerMonitor>(root, layout, omegas, incident_field()));
    for (const Section &section :
         root.named_subsections("Monitor", "A further recorder of the fields."))
      all.push_back(Registry<Monitor>::create(
        section, {"Type", "field map", "The kind of monitor."}));
    return all;
  }



  bool
  Scenario::has_pulse() const
  {
    return std::any_of(sources.begin(), sources.end(), [](const auto &source) {
      return source->waveform.kind() == Waveform::Kind::pulse;
    });
  }



  bool
  Scenario::rings_down() const
  {
    return !prescribed.excites() &&
           std::all_of(sources.begin(), sources.end(), [](const auto &source) {
             return source->waveform.kind() == Waveform::Kind::pulse;
           });
  }



  bool
  Scenario::has_band() const
  {
    return !omegas.empty() ||
           std::any_of(monitors.begin(),
                       monitors.end(),
                       [](const auto &monitor) {
                         return !monitor->frequencies().empty();
                       });
  }



  bool
  Scenario::wants_traces() const
  {
    return output.wants_traces.value_or(!has_band() || !rings_down() ||
                                        output.n_snapshots.value_or(0) > 0 ||
                                        !output.snapshot_times.empty());
  }



  std::string
  Scenario::obstacle_to_extrapolation() const
  {
    if (!rings_down())
      return "only pulses leave the fields to ring down";
    if (adaptivity.mode == AdaptivitySettings::Mode::follow_waves)
      return "the mesh must not change during the run";
    if (!std::all_of(monitors.begin(), monitors.end(), [](const auto &monitor) {
          return monitor->fourier_sums().has_value();
        }))
      return "a monitor has to see all of the ring-down";
    return "";
  }



  std::optional<double>
  Scenario::incident_field() const
  {
    std::optional<double> sum;
    for (const auto &source : sources)
      if (const std::optional<double> field = source->incident_field())
        sum = sum.value_or(0.) + *field;
    return sum;
  }



  void
  Scenario::check() const
  {
    const Section root = parameters.root();
    if (sources.empty() && !prescribed.excites())
      root.refuse("",
                  "nothing sets the fields going. Add a subsection Source.");
    for (const auto &source : sources)
      {
        if (source->waveform.kind() == Waveform::Kind::pulse && !has_band())
          source->section.refuse(
            "Waveform",
            "a pulse covers the band of the subsection Spectrum, and the file has none. Add one, or take a sine.");
        if (source->waveform.kind() == Waveform::Kind::expression &&
            !numerics.end_time)
          source->section.refuse(
            "Waveform", "with an expression, set Time stepping/End time.");
      }
    if (prescribed.excites() && !numerics.end_time)
      numerics.time_stepping.refuse(
        "End time",
        "with prescribed fields there is no automatic end; set a time.");
    if (numerics.end_time && !output.snapshot_times.empty() &&
        output.snapshot_times.back() > *numerics.end_time * (1. + 1e-9))
      output.section.refuse("Snapshots",
                            "the last snapshot is after the end time, " +
                              units.pretty(*numerics.end_time,
                                           Dimension::time) +
                              ".");

    if (const std::string obstacle = obstacle_to_extrapolation();
        numerics.extrapolates.value_or(false) && !obstacle.empty())
      numerics.time_stepping.refuse("Extrapolate",
                                    obstacle + ". Set Extrapolate = auto.");

    if (study.n_cycles > 1 && !prescribed.exact_electric)
      study.section.refuse(
        "Cycles",
        "a convergence study needs Prescribed fields/Exact E and Exact H.");
    if (study.n_cycles > 1 && adaptivity.mode != AdaptivitySettings::Mode::none)
      study.section.refuse(
        "Cycles",
        "a convergence study refines uniformly; set Adaptivity/Mode = none.");
    if (adaptivity.mode == AdaptivitySettings::Mode::converge)
      {
        const bool has_probes = !monitors[0]->spots().empty() ||
                                !root.named_subsections("Flux", "").empty();
        if (omegas.empty() || !rings_down() ||
            !(has_probes || incident_field()))
          adaptivity.section.refuse(
            "Mode",
            "`converge` aims at spectra. It needs a subsection Spectrum, pulsed sources only, and a probe, a flux or a plane wave.");
      }
  }
} // namespace polariton
