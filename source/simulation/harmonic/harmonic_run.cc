#include "simulation/harmonic/harmonic_run.h"

#include "frequency_domain/weak_form.h"
#include "planning/rules.h"
#include "simulation/harmonic/driven_run.h"
#include "simulation/harmonic/resonance_run.h"

namespace polariton
{
  namespace
  {
    std::vector<AbsorbingLayer::Stretching>
    stretchings_for(const APrioriChoices &choices,
                    const Space          &space,
                    const bool            is_witness)
    {
      std::vector<AbsorbingLayer::Stretching> stretchings;
      for (const AbsorbingLayer::Stretching &stretching :
           space.layer.stretchings)
        stretchings.push_back(
          stretching.times(is_witness ? Rules::other_stretch : 1.));
      return choices.analysis == AnalysisKind::resonances ?
               Resonances::with_detuned(stretchings) :
               stretchings;
    }
  } // namespace



  std::unique_ptr<HarmonicRun>
  HarmonicRun::create(const APrioriChoices &choices,
                      const Space          &space,
                      const bool            is_witness)
  {
    if (choices.analysis == AnalysisKind::resonances)
      return std::make_unique<ResonanceRun>(choices, space, is_witness);
    return std::make_unique<DrivenRun>(choices, space, is_witness);
  }



  HarmonicRun::HarmonicRun(const APrioriChoices &choices,
                           const Space          &mesh_space,
                           const bool            is_witness,
                           const BlochCondition &bloch)
    : choices(choices)
    // A witness also guards against round-off in another way.
    , space(mesh_space,
            choices.waves.value().band.low * (is_witness ? 0.5 : 1.))
    , matrix(
        assemble_weak_form(space,
                           stretchings_for(choices, mesh_space, is_witness)))
    , bloch(bloch)
    , solver(matrix,
             bloch.is_trivial(),
             available_memory(mesh_space.communicator))
  {}



  BlochCondition
  HarmonicRun::given_condition(const APrioriChoices &choices)
  {
    const Vec2 wavenumber = choices.scenario.bloch_wavenumber,
               period     = choices.box.extent();
    return {{wavenumber.x * period.x, wavenumber.y * period.y}};
  }
} // namespace polariton
