#ifndef polariton_simulation_plan_h
#define polariton_simulation_plan_h

#include <polariton/simulation/costs.h>
#include <polariton/simulation/log.h>
#include <polariton/simulation/scenario.h>

namespace polariton
{
  /** The choices that follow from the physics before there is a mesh. */
  class Plan
  {
  public:
    /**
     * Collective. Throws ExcInput if the scenario does not fit the geometry.
     */
    Plan(const Scenario     &scenario,
         const Box          &box,
         SheetOutline        outline,
         const Communicator &communicator,
         Log                &log);

    /** The sizes for the chosen scheme. */
    const Sizing &
    sizing() const;

    /** The error that each part of the discretisation is designed for. */
    double
    design_error(const Scheme &candidate) const;

    /** The error that an early end may leave in the spectra. */
    double
    settling_tolerance() const;

    LayerSettings
    layer_settings() const;

    /** The largest step that gives what the user wants, stability apart. */
    double
    accurate_step(const Scheme &candidate, bool for_traces) const;

    /** How long the run is expected to be, as it counts time. */
    double
    duration(const Scheme &candidate, double time_step) const;

    /** The band on which a pulse has to be made, for a step. */
    std::optional<Band>
    pulse_band(const Scheme &candidate, double time_step) const;

    /**
     * For following waves: the time between changes of mesh, and the speed to
     * allow for.
     */
    double
    mesh_interval() const;

    double
    wave_speed() const;

    const Scenario    &scenario;
    const Box          box;
    const SheetOutline outline;

    /** Null if the scenario names no frequency. */
    std::optional<Waves> waves;

    Media  media;
    double fit_error = 0.;

    unsigned int degree;
    bool         wants_traces;
    Scheme       scheme;

    /** Why that scheme, for the user. */
    std::string reason;

  private:
    std::optional<Band>
    find_band();

    void
    make_media(const std::optional<Band> &band, Log &log);

    void
    locate_interests();

    Sizing
    sizing(const Scheme &candidate) const;

    void
    choose_scheme(const Communicator &communicator);

    /** The time over which the fields remember a disturbance. */
    double
    memory_time() const;

    /** The frequencies at which results are wanted. */
    std::optional<Band> recorded;

    Interests             interests;
    std::optional<Sizing> chosen_sizing;
  };
} // namespace polariton

#endif
