#ifndef polariton_simulation_transient_time_loop_h
#define polariton_simulation_transient_time_loop_h

#include <polariton/monitors/fourier_axis.h>
#include <polariton/planning/schedule.h>
#include <polariton/simulation/transient/ring_down.h>

namespace polariton
{
  class Extrapolation;
  class Harmonics;

  /**
   * The passage of one run from time zero to its end, sample by sample. It
   * feeds the monitors, keeps the energy balance across changes of mesh, and
   * knows when to stop.
   */
  class TimeLoop
  {
  public:
    /** What changes as the run goes. */
    struct Position
    {
      std::uint64_t n_samples = 0;
      std::uint64_t n_steps   = 0;

      std::uint64_t n_mesh_changes = 0;

      /** On the present mesh. */
      std::uint32_t steps_per_sample = 0;

      /** Since the last regular sample. */
      std::uint32_t extra_steps = 0;

      EnergyBalance energy;
      double        initial_energy = 0.;
      double        peak_energy    = 0.;
      double        peak_supplied  = 0.;

      /** The sum over all samples, for the mean. */
      double unknowns_sum = 0.;
    };

    /** @p monitors have been started and attached. */
    TimeLoop(const APrioriChoices  &choices,
             const Scheme          &scheme,
             const Schedule        &schedule,
             std::vector<Monitor *> monitors);

    /**
     * Start a stepper from @p fields at the present time, and go on with it. At
     * time zero, this takes the first sample.
     */
    void
    use(TimeStepper &stepper,
        const Space &space,
        Fields       fields,
        unsigned int steps_per_sample);

    /**
     * Step to the next sample and take it, but pause at the step nearest to
     * @p pause_time if that comes first. If @p previous is not null, it
     * receives the fields one step earlier. Throws ExcRunFailed if the fields
     * blow up.
     */
    void
    advance(double pause_time, Fields *previous);

    double
    time() const;

    double
    time_step() const;

    bool
    is_on_sample() const;

    bool
    is_finished() const;

    /** Roughly. */
    double
    fraction_done() const;

    std::vector<Observable>
    observables() const;

    /** The estimated error of the spectra from ending now. */
    double
    truncation_error() const;

    /** What the user should know of the spectra at the end. */
    std::vector<std::string>
    warnings() const;

    void
    save(ByteWriter &out) const;

    void
    load(ByteReader &in);

    /**
     * For a checkpoint of format 1, whose run goes on by the rules of its
     * release.
     */
    void
    load_format_1(ByteReader &in);

    /** What format 3 adds. To load it, the monitors must have been loaded. */
    void
    save_extrapolation(ByteWriter &out) const;

    void
    load_extrapolation(ByteReader &in, const Space &space);

    bool
    extrapolates() const;

    Position position;

    /** Wall time in the stepper. */
    double seconds_stepping = 0.;

  private:
    void
    start_extrapolation(const Space &space);

    void
    take_sample();

    /** The number of steps from now to a time, rounded up. */
    double
    steps_until(double end) const;

    /** As a fraction of the peak. */
    double
    energy_left() const;

    bool
    has_rung_down() const;

    /** Whether the spectra are so far from settled that the user must know. */
    bool
    is_unsettled() const;

    /** Whether a run that has not rung down has gone on long enough. */
    bool
    gives_up() const;

    /**
     * Whether a modulation amplifies the fields, so that they will never
     * settle.
     */
    bool
    is_amplified() const;

    /** Why a run that ended by itself has not settled. */
    std::string
    cause_of_slow_decay() const;

    const APrioriChoices        &choices;
    const Scheme                 scheme;
    const Schedule               schedule;
    const std::vector<Monitor *> monitors;
    const std::vector<Signal>    signals;

    /** If it is there, it alone tells when the run has settled. */
    const Harmonics *const harmonics;

    TimeStepper *stepper = nullptr;
    const Space *space   = nullptr;

    /** The flows before the present stepper started. */
    EnergyBalance earlier;

    /**
     * The end is judged by the first of these if it is there, else by the
     * second.
     */
    std::shared_ptr<Extrapolation> extrapolation;
    RingDown                       ring_down;
    double      remainder = std::numeric_limits<double>::infinity();
    FourierAxis source_spectrum;
    bool        signals_differ = false;

    EnergyDecay decay;
    bool        waits_for_slow_decay = true;
  };
} // namespace polariton

#endif
