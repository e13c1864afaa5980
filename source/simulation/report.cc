#include <polariton/base/constants.h>
#include <polariton/base/version.h>
#include <polariton/discretization/lumped/kernels.h>
#include <polariton/monitors/text_formats.h>
#include <polariton/simulation/report.h>

#include <boost/algorithm/string/join.hpp>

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
    log.say("End time",
            (schedule.ends_by_itself ?
               "when the spectra have settled, at about " :
               "") +
              time(schedule.end_time) + " (" + brief(n_steps, 9) + " steps)");

    const Costs  costs{scheme, setup.degree, 1. * space.n_global_cells};
    const double n_sweeps =
      n_steps *
      (1. + local_steps.n_passes * (local_steps.n_fine_cells / costs.n_cells));
    log.say("Estimate",
            brief_duration(costs.seconds(n_sweeps) / n_ranks) +
              " of time and " + brief_memory(costs.bytes()) + " of memory" +
              (plan.scenario.adaptivity.mode == Mode::none &&
                   plan.scenario.study.n_cycles == 1 ?
                 "" :
                 " on this first mesh"));
  }



  void
  Report::resolve_parameters(const double end_time) const
  {
    const Scenario &scenario     = plan.scenario;
    const Numerics &numerics     = scenario.numerics;
    const MeshSizes sizes        = plan.sizing().sizes;
    const auto      resolve_size = [&](const std::string           &name,
                                  const std::optional<double> &size) {
      numerics.discretization.resolve(
        name,
        scenario.units.exact(size.value_or(*sizes.largest), Dimension::length));
    };
    const auto time = [&](const double value) {
      return scenario.units.exact(value, Dimension::time);
    };

    numerics.discretization.resolve("Degree", std::to_string(setup.degree));
    numerics.discretization.resolve("Design error",
                                    brief(plan.design_error(setup.scheme), 15));
    resolve_size("Mesh size", sizes.largest);
    resolve_size("Sheet mesh size", sizes.at_sheets);
    resolve_size("Tip mesh size", sizes.at_tips);
    numerics.discretization.resolve("Mesh type",
                                    setup.is_cartesian ? "cartesian" :
                                                         "unstructured");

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
    numerics.layer_section.resolve("Thickness", boost::join(thicknesses, ", "));
    numerics.layer_section.resolve("Cells", boost::join(n_rows, ", "));
    scenario.adaptivity.section.resolve("Interval", time(plan.mesh_interval()));
    scenario.adaptivity.section.resolve("Wave speed",
                                        brief(plan.wave_speed(), 15));
    numerics.layer_section.resolve("Reflection",
                                   brief(plan.layer_settings().reflection, 15));
    numerics.time_stepping.resolve("Scheme", setup.scheme.name());
    numerics.time_stepping.resolve("Formulation", setup.scheme.formulation());
    numerics.time_stepping.resolve("Mass matrix", setup.scheme.mass_matrix());
    scenario.output.section.resolve("Time traces",
                                    plan.wants_traces ? "accurate" : "rough");

    // Where the mesh changes, no one step or end would give the same run again.
    if (scenario.adaptivity.mode != Mode::none || scenario.study.n_cycles > 1)
      return;
    numerics.time_stepping.resolve("Step", time(schedule.time_step));
    numerics.time_stepping.resolve("End time", time(end_time));
    scenario.output.section.resolve("Steps per sample",
                                    std::to_string(schedule.steps_per_sample));

    std::vector<std::string> times;
    for (const double snapshot : schedule.snapshot_times)
      times.push_back(time(snapshot));
    scenario.output.section.resolve("Snapshots",
                                    times.empty() ? "0" :
                                                    boost::join(times, ", "));
  }



  std::string
  Report::summary(const TimeLoop                 &loop,
                  const std::vector<CycleResult> &cycles,
                  const std::vector<std::string> &warnings,
                  const double                    seconds_total,
                  const double                    seconds_stepping) const
  {
    const Scenario          &scenario = plan.scenario;
    const double             seconds  = scenario.units.si(Dimension::time);
    std::vector<std::string> members;
    const auto add = [&](const std::string &name, const std::string &value) {
      members.push_back("  " + json_text(name) + ": " + value);
    };
    const auto list = [](const std::vector<std::string> &items) {
      return '[' + boost::join(items, ", ") + ']';
    };

    add("version", json_text(version));
    add("cells", std::to_string(space.n_global_cells));
    add("unknowns", std::to_string(space.n_global_unknowns));
    add("mean_unknowns",
        format_number(loop.position.unknowns_sum /
                      (loop.position.n_samples + 1)));
    add("mesh_changes", std::to_string(loop.position.n_mesh_changes));
    add("degree", std::to_string(setup.degree));
    add("scheme", json_text(setup.scheme.name()));
    add("formulation", json_text(setup.scheme.formulation()));
    add("mass_matrix", json_text(setup.scheme.mass_matrix()));
    add("time_step", format_number(loop.time_step() * seconds));
    add("steps", std::to_string(loop.position.n_steps));
    add("fine_cells", std::to_string(local_steps.n_fine_cells));
    add("local_passes", std::to_string(local_steps.n_passes));
    add("end_time", format_number(loop.time() * seconds));
    add("ranks", std::to_string(space.communicator.size()));
    add("seconds_total", format_number(seconds_total));
    add("seconds_stepping", format_number(seconds_stepping));
    add("seconds_verifying", format_number(seconds_verifying));
    add("refinements", std::to_string(plan.n_refinements));
    add("traces_accurate", schedule.has_accurate_traces ? "true" : "false");
    add("length_unit", json_text(scenario.units.length_name()));

    std::vector<std::string> positions;
    const double             metres = scenario.units.si(Dimension::length);
    for (const auto &source : scenario.sources)
      for (const Spot &spot : source->spots())
        positions.push_back(list({format_number(metres * spot.position.x),
                                  format_number(metres * spot.position.y)}));
    add("source_positions", list(positions));

    if (plan.fit_error > 0.)
      add("fit_error", format_number(plan.fit_error));
    if (scenario.adaptivity.mode == Mode::converge ||
        cycles.back().estimated_error >= 0.)
      add("estimated_error",
          cycles.back().estimated_error < 0. ?
            "null" :
            format_number(cycles.back().estimated_error));
    if (scenario.prescribed.exact_electric)
      {
        add("error_E", format_number(cycles.back().electric_error));
        add("error_H", format_number(cycles.back().magnetic_error));
      }

    std::vector<std::string> texts;
    std::transform(warnings.begin(),
                   warnings.end(),
                   std::back_inserter(texts),
                   json_text);
    add("warnings", list(texts));
    return "{\n" + boost::join(members, ",\n") + "\n}\n";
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
