#include <polariton/base/constants.h>
#include <polariton/base/version.h>
#include <polariton/discretization/lumped/kernels.h>
#include <polariton/monitors/text_formats.h>
#include <polariton/simulation/report.h>

#include <boost/algorithm/string/join.hpp>
#include <nlohmann/json.hpp>

#include "planning/likely_duration.h"

namespace polariton
{
  using Mode = AdaptivitySettings::Mode;

  void
  Report::describe(Log &log) const
  {
    const Units &units  = plan.scenario.units;
    const auto   length = [&](const double value) {
      return units.pretty(value, Dimension::length);
    };
    const auto time = [&](const double value) {
      return units.pretty(value, Dimension::time);
    };

    if (plan.waves)
      for (unsigned int s = 0; s < plan.waves->sheets.size() && s < 5; ++s)
        if (const Waves::Guided &sheet = plan.waves->sheets[s];
            !sheet.modes.empty())
          log.say("Plasmon",
                  "sheet '" + plan.scenario.layout.sheets[s].section.name() +
                    "': shortest wavelength " +
                    length(2. * constants::pi / sheet.wavenumber));

    if (plan.scenario.stated_box)
      log.say("Box",
              "trimmed to reach from (" + brief(plan.box.low.x, 6) + ", " +
                brief(plan.box.low.y, 6) + ") to (" +
                brief(plan.box.high.x, 6) + ", " + brief(plan.box.high.y, 6) +
                ") " + units.length_name() + ", since the rest is empty");

    const MeshSizes sizes = plan.sizing().sizes;
    log.say("Mesh",
            std::to_string(space.n_global_cells) + " cells of size " +
              length(*sizes.largest) +
              (sizes.at_sheets ?
                 ", " + length(*sizes.at_sheets) + " on sheets" :
                 "") +
              (sizes.at_tips ? ", " + length(*sizes.at_tips) + " at tips" :
                               ""));

    std::vector<std::string> sides;
    for (unsigned int side = 0; side < 4; ++side)
      if (const std::size_t n = setup.layer.widths[side].size(); n > 0)
        sides.push_back(
          std::string(std::array{"left ", "right ", "bottom ", "top "}[side]) +
          length(setup.layer.profiles[side].thickness) + " in " +
          std::to_string(n) + " cells");
    if (!sides.empty())
      log.say("Layer", boost::join(sides, ", "));

    const unsigned int n_ranks = space.communicator.size();
    log.say("Elements",
            "degree " + std::to_string(setup.degree) + ", " +
              std::to_string(space.n_global_unknowns) + " unknowns on " +
              std::to_string(n_ranks) + (n_ranks == 1 ? " rank" : " ranks"));

    const Scheme     &scheme = setup.scheme;
    const std::string kernels =
      kernels::available_kernels(
        setup.degree)[plan.scenario.numerics.kernel_options.instruction_set]
        .instruction_set;
    log.say("Scheme",
            scheme.name() + " (" + scheme.formulation() + ", " +
              scheme.mass_matrix() + " mass" +
              (scheme.mass_matrix() == "lumped" ? ", " + kernels : "") + "), " +
              plan.reason);

    const double n_steps =
      std::ceil(schedule.end_time / schedule.time_step - 1e-4);
    log.say("Step",
            time(schedule.time_step) + (schedule.has_accurate_traces ?
                                          ", for traces and spectra" :
                                          ", for spectra only"));
    if (local_steps.n_passes > 0)
      log.say("Local steps",
              std::to_string(local_steps.n_passes) + " passes over the " +
                std::to_string(local_steps.n_fine_cells) +
                " smallest cells in each step");
    const double n_likely_steps =
      schedule.ends_by_itself ?
        likely_duration(plan, scheme, schedule.time_step) / schedule.time_step :
        n_steps;
    if (schedule.ends_by_itself && extrapolates)
      log.say("End time",
              "when the rest can be extrapolated, at about " +
                time(n_likely_steps * schedule.time_step) + " (" +
                brief(std::ceil(n_likely_steps), 9) + " steps)");
    else
      log.say("End time",
              (schedule.ends_by_itself ?
                 "when the spectra have settled, at about " :
                 "") +
                time(schedule.end_time) + " (" + brief(n_steps, 9) + " steps)");

    const Costs  costs{scheme, setup.degree, 1. * space.n_global_cells};
    const double n_sweeps =
      n_likely_steps *
      (1. + local_steps.n_passes * (local_steps.n_fine_cells / costs.n_cells));
    log.say("Estimate",
            brief_duration((is_verified ? Costs::with_self_check : 1.) *
                           costs.seconds(n_sweeps) / n_ranks) +
              " of time and " + brief_memory(costs.bytes()) + " of memory" +
              (plan.scenario.adaptivity.mode == Mode::none &&
                   plan.scenario.study.n_cycles == 1 ?
                 "" :
                 " on this first mesh"));
  }



  void
  Report::for_each_choice(const double         end_time,
                          const ChoiceVisitor &visit) const
  {
    const Scenario &scenario     = plan.scenario;
    const Numerics &numerics     = scenario.numerics;
    const MeshSizes sizes        = plan.sizing().sizes;
    const auto      resolve_size = [&](const std::string           &name,
                                  const std::optional<double> &size) {
      visit(numerics.discretization,
            name,
            scenario.units.exact(size.value_or(*sizes.largest),
                                 Dimension::length));
    };
    const auto time = [&](const double value) {
      return scenario.units.exact(value, Dimension::time);
    };

    if (const std::optional<Box> &box = scenario.layout.box;
        scenario.stated_box)
      visit(scenario.layout.domain,
            "Box",
            scenario.units.exact(box->low.x, Dimension::length) + ", " +
              scenario.units.exact(box->low.y, Dimension::length) + ", " +
              scenario.units.exact(box->high.x, Dimension::length) + ", " +
              scenario.units.exact(box->high.y, Dimension::length));
    visit(numerics.discretization, "Degree", std::to_string(setup.degree));
    visit(numerics.discretization,
          "Design error",
          brief(plan.design_error(setup.scheme), 15));
    resolve_size("Mesh size", sizes.largest);
    resolve_size("Sheet mesh size", sizes.at_sheets);
    resolve_size("Tip mesh size", sizes.at_tips);
    visit(numerics.discretization,
          "Mesh type",
          setup.is_cartesian ? "cartesian" : "unstructured");

    std::vector<std::string> thicknesses;
    std::vector<std::string> n_rows;
    for (unsigned int side = 0; side < 4; ++side)
      {
        const bool is_open = !setup.layer.widths[side].empty();
        thicknesses.push_back(
          brief(is_open ? setup.layer.profiles[side].thickness : 1., 15));
        n_rows.push_back(
          std::to_string(is_open ? setup.layer.widths[side].size() : 1));
      }
    visit(numerics.layer_section, "Thickness", boost::join(thicknesses, ", "));
    visit(numerics.layer_section, "Cells", boost::join(n_rows, ", "));
    visit(scenario.adaptivity.section, "Interval", time(plan.mesh_interval()));
    visit(scenario.adaptivity.section,
          "Wave speed",
          brief(plan.wave_speed(), 15));
    visit(numerics.layer_section,
          "Reflection",
          brief(plan.layer_settings().reflection, 15));
    visit(numerics.time_stepping, "Scheme", setup.scheme.name());
    visit(numerics.time_stepping,
          "Extrapolate",
          extrapolates ? "true" : "false");
    visit(numerics.time_stepping, "Formulation", setup.scheme.formulation());
    visit(numerics.time_stepping, "Mass matrix", setup.scheme.mass_matrix());
    visit(scenario.output.section,
          "Time traces",
          plan.wants_traces ? "accurate" : "rough");

    // Where the mesh changes, no one step or end would give the same run again.
    if (scenario.adaptivity.mode != Mode::none || scenario.study.n_cycles > 1)
      return;
    visit(numerics.time_stepping, "Step", time(schedule.time_step));
    visit(numerics.time_stepping, "End time", time(end_time));
    visit(scenario.output.section,
          "Steps per sample",
          std::to_string(schedule.steps_per_sample));

    std::vector<std::string> times;
    for (const double snapshot : schedule.snapshot_times)
      times.push_back(time(snapshot));
    visit(scenario.output.section,
          "Snapshots",
          times.empty() ? "0" : boost::join(times, ", "));
  }



  void
  Report::resolve_parameters(const double end_time) const
  {
    for_each_choice(end_time,
                    [](const Section     &section,
                       const std::string &name,
                       const std::string &value) {
                      section.resolve(name, value);
                    });
  }



  std::string
  Report::resolved_parameters(const double end_time) const
  {
    std::map<std::string, std::string> choices;
    for_each_choice(end_time,
                    [&](const Section     &section,
                        const std::string &name,
                        const std::string &value) {
                      choices[section.key_of(name)] = value;
                    });
    return plan.scenario.parameters.resolved(choices);
  }



  std::string
  Report::summary(const TimeLoop                 &loop,
                  const std::vector<CycleResult> &cycles,
                  const std::vector<std::string> &warnings,
                  const double                    seconds_total,
                  const double                    seconds_stepping) const
  {
    const Scenario        &scenario = plan.scenario;
    const double           seconds  = scenario.units.si(Dimension::time);
    nlohmann::ordered_json json     = {
          {"version", version},
          {"cells", space.n_global_cells},
          {"unknowns", space.n_global_unknowns},
          {"mean_unknowns",
           loop.position.unknowns_sum / (loop.position.n_samples + 1)},
          {"mesh_changes", loop.position.n_mesh_changes},
          {"degree", setup.degree},
          {"scheme", setup.scheme.name()},
          {"formulation", setup.scheme.formulation()},
          {"mass_matrix", setup.scheme.mass_matrix()},
          {"time_step", loop.time_step() * seconds},
          {"steps", loop.position.n_steps},
          {"fine_cells", local_steps.n_fine_cells},
          {"local_passes", local_steps.n_passes},
          {"end_time", loop.time() * seconds},
          {"extrapolated", extrapolates},
          {"ranks", space.communicator.size()},
          {"seconds_total", seconds_total},
          {"seconds_stepping", seconds_stepping},
          {"seconds_verifying", seconds_verifying},
          {"refinements", plan.n_refinements},
          {"traces_accurate", schedule.has_accurate_traces},
          {"length_unit", scenario.units.length_name()},
          {"source_positions", nlohmann::ordered_json::array()}};

    const double metres = scenario.units.si(Dimension::length);
    for (const auto &source : scenario.sources)
      for (const Spot &spot : source->spots())
        json["source_positions"].push_back(
          {metres * spot.position.x, metres * spot.position.y});

    const CycleResult &last = cycles.back();
    if (plan.fit_error > 0.)
      json["fit_error"] = plan.fit_error;
    if (last.estimated_error >= 0.)
      json["estimated_error"] = last.estimated_error;
    else if (scenario.adaptivity.mode == Mode::converge)
      json["estimated_error"] = nullptr;
    if (scenario.prescribed.exact_electric)
      {
        json["error_E"] = last.electric_error;
        json["error_H"] = last.magnetic_error;
      }
    json["warnings"] = warnings;

    // A warning may quote the name of a file that is not in UTF-8.
    return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) +
           '\n';
  }



  std::string
  Report::cycle_table(const std::vector<CycleResult> &cycles) const
  {
    const bool converges = plan.scenario.adaptivity.mode == Mode::converge;
    CsvTable   table(std::string("cycle,cells,unknowns,time_step,seconds,") +
                   (converges ? "estimated_error" : "error_E,error_H"));
    for (unsigned int i = 0; i < cycles.size(); ++i)
      {
        const CycleResult &cycle = cycles[i];
        table << std::to_string(i) << std::to_string(cycle.n_cells)
              << std::to_string(cycle.n_unknowns)
              << cycle.time_step * plan.scenario.units.si(Dimension::time)
              << cycle.seconds;
        if (!converges)
          table << cycle.electric_error << cycle.magnetic_error;
        else if (cycle.estimated_error < 0.)
          table << std::string();
        else
          table << cycle.estimated_error;
      }
    return table.str();
  }
} // namespace polariton
