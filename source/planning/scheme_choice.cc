#include "planning/scheme_choice.h"

#include <polariton/base/constants.h>

#include "planning/likely_duration.h"
#include "planning/rules.h"

namespace polariton
{
  namespace
  {
    /** It bounds the explicit step on any mesh. */
    double
    highest_pole_frequency(const Media &media)
    {
      double highest = 0.;
      for (const std::vector<Pole> &poles : media.sheets)
        for (const Pole &pole : poles)
          highest = std::max(highest, pole.resonance);
      for (const Medium &medium : media.bulk)
        for (const unsigned int axis : {0, 1})
          for (const Pole &pole : medium.poles[axis])
            highest = std::max(
              highest,
              std::hypot(pole.resonance,
                         std::sqrt(pole.weight / medium.permittivity[axis])));
      return highest;
    }

    /** Infinite for a scheme that cannot do the run. */
    double
    expected_seconds(const APrioriChoices               &choices,
                     const Scheme                       &candidate,
                     const APrioriChoices::MeshMeasures &mesh,
                     const Communicator                 &communicator)
    {
      const Numerics &numerics = choices.scenario.numerics;
      const Sizing    sizes    = choices.sizing(candidate);
      const double    splits   = std::pow(2., numerics.global_refinements);

      const bool is_kept = mesh.n_cells > 0. && !choices.scenario.layout.box &&
                           !numerics.fits_given_mesh;
      const double given_size = Rules::size_per_height * mesh.smallest;
      const double smallest =
        is_kept ? given_size : std::min(sizes.smallest(), given_size);
      const double n_cells =
        is_kept ? mesh.n_cells : std::max(sizes.n_cells(), mesh.n_cells);
      const Costs costs{candidate,
                        choices.degree,
                        Rules::all_cells_per_box_cell * n_cells * splits *
                          splits};

      double step = choices.accurate_step(candidate, choices.wants_traces);
      if (candidate.is_implicit &&
          costs.bytes() > available_memory(communicator))
        return std::numeric_limits<double>::infinity();
      if (!candidate.is_implicit)
        {
          const double stable_step =
            smallest / splits * Rules::explicit_step_per_size(choices.degree);
          if (numerics.time_step.value_or(0.) > stable_step)
            return std::numeric_limits<double>::infinity();

          const double gain =
            candidate.is_lumped && numerics.kernel_options.allows_local_steps ?
              std::clamp(Rules::local_gain_per_ratio * *sizes.sizes.largest /
                           smallest,
                         1.,
                         Rules::max_local_gain) :
              1.;
          step = std::min({step,
                           gain * stable_step,
                           2. / highest_pole_frequency(choices.media)});
        }

      step = numerics.time_step.value_or(step);
      const bool ends_by_itself =
        choices.scenario.rings_down() && !choices.given_end_time;
      return costs.seconds((ends_by_itself ?
                              likely_duration(choices, candidate, step) :
                              choices.duration(candidate, step)) /
                           step);
    }
  } // namespace



  bool
  is_explicit_by_request(const APrioriChoices &choices)
  {
    const Numerics &numerics = choices.scenario.numerics;
    return !choices.is_harmonic() &&
           (!numerics.is_implicit.value_or(true) ||
            numerics.is_current_free.value_or(false) ||
            numerics.is_lumped.value_or(false));
  }



  SchemeChoice
  choose_scheme(const APrioriChoices               &choices,
                const APrioriChoices::MeshMeasures &mesh,
                const Communicator                 &communicator)
  {
    const Numerics &numerics = choices.scenario.numerics;
    const Scheme    leapfrog{false,
                          numerics.is_current_free.value_or(false),
                          numerics.is_lumped.value_or(true)};
    const Scheme    implicit{true, false, false};
    if (choices.is_harmonic())
      return {implicit, ""};
    if (numerics.is_implicit || is_explicit_by_request(choices))
      return {numerics.is_implicit.value_or(false) ? implicit : leapfrog,
              "as the parameters ask"};

    // Converging refines at tips, until no explicit step is affordable.
    if (choices.scenario.adaptivity.mode == AdaptivitySettings::Mode::converge)
      return {implicit, "since converging makes tiny cells"};

    const double explicit_seconds =
      expected_seconds(choices, leapfrog, mesh, communicator);
    const double implicit_seconds =
      expected_seconds(choices, implicit, mesh, communicator);
    if (!std::isfinite(implicit_seconds))
      return {leapfrog, "since a factorisation would not fit in memory"};
    if (!std::isfinite(explicit_seconds))
      return {implicit, "since leapfrog may be unstable at the given step"};

    const auto compare =
      [](const double own, const double rival_seconds, const Scheme &rival) {
        return "estimated at " + brief_duration(own) + " against " +
               brief_duration(rival_seconds) + " for " + rival.name();
      };
    if (implicit_seconds < (choices.wants_traces ?
                              Rules::implicit_preference_for_traces :
                              Rules::implicit_preference) *
                             explicit_seconds)
      return {implicit, compare(implicit_seconds, explicit_seconds, leapfrog)};
    return {leapfrog, compare(explicit_seconds, implicit_seconds, implicit)};
  }



  bool
  is_cheaper_in_time(const APrioriChoices &choices,
                     const Communicator   &communicator)
  {
    const double n_cells =
      Rules::all_cells_per_box_cell * choices.sizing().n_cells();
    return choices.costs(n_cells).bytes() > available_memory(communicator) ||
           Rules::harmonic_preference *
               expected_seconds(choices, choices.scheme, {}, communicator) <
             harmonic_seconds(choices, n_cells);
  }



  double
  harmonic_seconds(const APrioriChoices &choices, const double n_cells)
  {
    // A sweep takes a solve for each resonance, and so for each half wave that
    // the band adds to the box and to the sheets.
    const Waves &waves = choices.waves.value();
    double       radians =
      waves.highest_index * waves.band.high * choices.box.diameter();
    for (const Waves::Guided &sheet : waves.sheets)
      radians += sheet.wavenumber * sheet.length;

    double n_frequencies = choices.scenario.omegas.size();
    for (const auto &monitor : choices.scenario.monitors)
      n_frequencies += monitor->frequencies().size();

    const double n_solves =
      Rules::least_solves +
      radians / constants::pi * (1. - waves.band.low / waves.band.high);
    return Costs{choices.scheme,
                 choices.degree,
                 n_cells,
                 true,
                 choices.scenario.has_third_component()}
      .seconds(choices.analysis == AnalysisKind::resonances ?
                 n_solves :
               choices.analysis == AnalysisKind::waveguide_modes ?
                 Rules::solves_for_modes * n_frequencies :
                 std::min(n_solves, n_frequencies));
  }
} // namespace polariton
