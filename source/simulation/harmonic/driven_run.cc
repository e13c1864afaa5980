#include "simulation/harmonic/driven_run.h"

#include <algorithm>

#include "frequency_domain/roughness.h"
#include "frequency_domain/sweep/swept_response.h"
#include "planning/rules.h"
#include "simulation/refinement/accuracy_control.h"
#include "simulation/refinement/adjoint_sources.h"

namespace polariton
{
  namespace
  {
    /** The weights of an indicator need no more than this. */
    constexpr double adjoint_tolerance = 0.03;



    HarmonicLoads
    sum_of(std::vector<HarmonicLoads> terms)
    {
      return [terms = std::move(terms)](const double omega) {
        std::vector<HarmonicLoad> all;
        for (const HarmonicLoads &term : terms)
          for (HarmonicLoad &load : term(omega))
            all.push_back(std::move(load));
        return all;
      };
    }
  } // namespace



  DrivenRun::DrivenRun(const APrioriChoices &choices,
                       const Space          &mesh_space,

                       const bool is_witness)
    : HarmonicRun(choices,
                  mesh_space,
                  is_witness,
                  condition_of(choices, mesh_space))
    , scenario(choices.scenario)
    , monitors(scenario.make_monitors())
    , tolerance(choices.settling_tolerance() *
                (is_witness ? Rules::second_sweep_tolerance : 1.) /
                (choices.n_refinements > 0 ? Rules::sweep_gain : 1.))
  {
    std::vector<HarmonicLoads> terms;
    for (const auto &source : scenario.sources)
      {
        terms.push_back(source->harmonic_loads(mesh_space));
        if (KnownField field = source->known_field(mesh_space))
          known_fields.push_back(std::move(field));
      }
    for (const auto &monitor : monitors)
      monitor->check(mesh_space);

    if (!choices.ports.empty())
      multiport.emplace(choices.ports,
                        matrix,
                        scenario.omegas,
                        sweep_settings().omegas,
                        scenario.numerics.accuracy);
    drives = terms.empty() ? multiport.value().drives() :
                             std::vector{sum_of(std::move(terms))};
  }



  BlochCondition
  DrivenRun::condition_of(const APrioriChoices &choices,
                          const Space          &mesh_space)
  {
    // Without one permittivity there, the plane wave will refuse.
    BlochCondition condition = given_condition(choices);
    if (choices.scenario.layout.boundaries[0] == Boundary::periodic)
      condition.delay = std::sqrt(permittivity_above(mesh_space).value_or(1.) *
                                  mesh_space.media.permeability) *
                        std::sin(choices.scenario.incidence_angle()) *
                        choices.box.extent().x;
    return condition;
  }



  FastSweep::Settings
  DrivenRun::sweep_settings() const
  {
    FastSweep::Settings settings{scenario.omegas, bloch, tolerance};
    settings.watches_power = scenario.has_dipoles();
    const PointLocator locator(space.space);
    for (const auto &monitor : monitors)
      {
        for (const double omega : monitor->frequencies())
          settings.omegas.push_back(omega);

        std::vector<Vec2> points;
        for (const Spot &spot : monitor->spots())
          points.push_back(spot.position);
        for (const Piece &piece : monitor->paths(choices.box))
          points.push_back(piece.point(0.5));
        for (const PointLocator::Hit &hit : locator.find(points))
          settings.watched_cells.push_back(hit.cell);
      }

    std::vector<double> &omegas = settings.omegas;
    std::sort(omegas.begin(), omegas.end());
    omegas.erase(std::unique(omegas.begin(), omegas.end()), omegas.end());
    return settings;
  }



  void
  DrivenRun::solve()
  {
    sweep.emplace(solver, drives, sweep_settings());
    const SweptResponse response(*sweep, 0, known_fields);
    for (const auto &monitor : monitors)
      monitor->measure(response);

    const auto &sources = scenario.sources;
    if (multiport)
      multiport->measure(*sweep,
                         sources.empty() ?
                           std::nullopt :
                           std::optional(sources.size() == 1 ?
                                           sources[0]->section.name() :
                                           "sources"));
  }



  std::vector<Observable>
  DrivenRun::results(const APrioriChoices &first_choices) const
  {
    std::vector<Observable> all =
      verified_results(pointers_to(monitors), first_choices);
    if (multiport)
      all.push_back(multiport->verified_result());
    return all;
  }



  bool
  DrivenRun::has_results(const APrioriChoices &first_choices) const
  {
    return !results(first_choices).empty();
  }



  double
  DrivenRun::compare(const HarmonicRun    &witness,
                     const APrioriChoices &first_choices,
                     const std::function<double(double)> & /*to_error*/)
  {
    return difference(results(first_choices),
                      dynamic_cast<const DrivenRun &>(witness).results(
                        first_choices));
  }



  double
  DrivenRun::sweep_error() const
  {
    return sweep->error;
  }



  HarmonicLoads
  DrivenRun::adjoint_drive() const
  {
    if (multiport || !known_fields.empty())
      return {};

    std::vector<HarmonicLoads> terms = {constant_loads(adjoint_line_currents(
      space.space, observables_of(pointers_to(monitors))))};
    if (const std::optional<double> amplitude = adjoint_wave_amplitude(choices))
      for (const unsigned int side : {2, 3})
        terms.push_back(
          oblique_wave_loads(space.space,
                             *amplitude,
                             1.,
                             -bloch.delay / choices.box.extent().x,
                             side));
    return sum_of(std::move(terms));
  }



  std::vector<double>
  DrivenRun::indicator()
  {
    // The sweep has solved where the fields change most.
    std::vector<double> omegas;
    for (const auto &[k, coordinates] : sweep->solved)
      omegas.push_back(sweep->settings.omegas[k]);

    std::optional<FastSweep> adjoint;
    if (const HarmonicLoads loads = adjoint_drive();
        loads && scenario.adaptivity.weights_by_adjoint)
      adjoint.emplace(solver,
                      std::vector{loads},
                      FastSweep::Settings{omegas,
                                          bloch.reversed(),
                                          adjoint_tolerance});

    std::vector<double> sum(space.space.cells.size());
    for (const double omega : omegas)
      for (unsigned int d = 0; d < drives.size(); ++d)
        {
          const auto squares_of = [&](const FastSweep &of) {
            return Roughness(matrix,
                             SweptResponse(of, d).fields(omega),
                             matrix.stretching_at(omega))
              .squares;
          };
          const std::vector<double> squares = squares_of(*sweep),
                                    weights =
                                      adjoint ? squares_of(*adjoint) : squares;
          for (std::size_t c = 0; c < sum.size(); ++c)
            sum[c] += std::sqrt(squares[c] * weights[c]);
        }
    return sum;
  }



  void
  DrivenRun::report(Log &log) const
  {
    const std::size_t n = sweep->settings.omegas.size();
    log.say("Sweep",
            std::to_string(n) + (n == 1 ? " frequency" : " frequencies") +
              (sweep->solved.size() == n ?
                 "" :
                 " from " + std::to_string(sweep->solved.size()) +
                   " solves, to within " + brief(sweep->error, 1)));
  }



  void
  DrivenRun::write(OutputFolder &folder) const
  {
    for (const auto &monitor : monitors)
      monitor->write(folder);
    if (multiport)
      multiport->write(folder);
  }



  ComplexFields
  DrivenRun::fields() const
  {
    return SweptResponse(*sweep, 0, known_fields)
      .fields(sweep->settings.omegas[0]);
  }
} // namespace polariton
