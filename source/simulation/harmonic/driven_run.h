#ifndef polariton_simulation_harmonic_driven_run_h
#define polariton_simulation_harmonic_driven_run_h

#include "frequency_domain/ports/multiport.h"
#include "frequency_domain/sweep/fast_sweep.h"
#include "simulation/harmonic/harmonic_run.h"

namespace polariton
{
  /**
   * `Analysis = frequency domain`: the steady response to the sources, as
   * monitors of its own record it. Without sources each port is driven in turn,
   * and the monitors see the first.
   */
  class DrivenRun : public HarmonicRun
  {
  public:
    DrivenRun(const APrioriChoices &choices,
              const Space          &mesh_space,

              bool is_witness);

    void
    solve() override;

    bool
    has_results(const APrioriChoices &first_choices) const override;

    double
    compare(const HarmonicRun                   &witness,
            const APrioriChoices                &first_choices,
            const std::function<double(double)> &to_error) override;

    double
    sweep_error() const override;

    /** The Roughness of the fields, times that of the adjoint fields. */
    std::vector<double>
    indicator() override;

    void
    report(Log &log) const override;

    void
    write(OutputFolder &folder) const override;

    ComplexFields
    fields() const override;

  private:
    static BlochCondition
    condition_of(const APrioriChoices &choices, const Space &mesh_space);

    FastSweep::Settings
    sweep_settings() const;

    std::vector<Observable>
    results(const APrioriChoices &first_choices) const;

    /**
     * Sources at the monitors, as in the time domain's adjoint run. Empty if
     * the fields are their own adjoint.
     */
    HarmonicLoads
    adjoint_drive() const;

    const Scenario                             &scenario;
    const std::vector<std::unique_ptr<Monitor>> monitors;
    const double                                tolerance;
    std::optional<Multiport>                    multiport;
    std::vector<HarmonicLoads>                  drives;
    std::vector<KnownField>                     known_fields;
    std::optional<FastSweep>                    sweep;
  };
} // namespace polariton

#endif
