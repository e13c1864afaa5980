#ifndef polariton_time_stepping_time_stepper_h
#define polariton_time_stepping_time_stepper_h

#include <polariton/sources/excitation.h>

#include <limits>

namespace polariton
{
  /** A way to step. */
  struct Scheme
  {
    bool is_implicit = false;

    /** These two concern leapfrog only. */
    bool is_current_free = false;
    bool is_lumped       = true;

    /**
     * The frequency at which steps of this size respond exactly as the
     * equations, continuous in time, do at @p omega. Fourier sums taken there
     * have no error from the time step.
     */
    double
    warp(double omega, double time_step) const;

    /** The factor by which the H that a stepper writes is too small there. */
    double
    magnetic_gain(double omega, double time_step) const;

    /** The names of the parameter file. */
    std::string
    name() const;

    std::string
    formulation() const;

    std::string
    mass_matrix() const;
  };

  /** Energies per depth in the box. */
  struct EnergyBalance
  {
    double stored = 0.;

    /** By the sheets and the regions. */
    double dissipated = 0.;

    /** By the sources, and by the modulation of the sheets. */
    double supplied = 0.;
  };

  /** The steps at which a scheme turns unstable; infinite if it never does. */
  struct StepLimits
  {
    /** A step is safe up to this share of a limit, which is an estimate. */
    static constexpr double safety = 0.97;

    /** If all cells take the same steps. */
    double uniform = std::numeric_limits<double>::infinity();

    /** With local steps in the fine cells. It is never less. */
    double local = uniform;
  };

  /** How much local stepping there is. */
  struct LocalStepCount
  {
    std::size_t  n_fine_cells = 0;
    unsigned int n_passes     = 0;
  };

  /** What all schemes have in common. */
  class TimeStepper
  {
  public:
    virtual ~TimeStepper() = default;

    virtual StepLimits
    step_limits() const
    {
      return {};
    }

    /** What a step of this size would need. */
    virtual LocalStepCount
    count_local_steps(const double /*time_step*/) const
    {
      return {};
    }

    virtual void
    start(Fields fields, double time, double time_step) = 0;

    virtual void
    advance(unsigned int n_steps) = 0;

    /** All fields at the present whole step. */
    virtual const Fields &
    fields() const = 0;

    /**
     * This rank's share; the two flows count from start(). In a closed box,
     * stored + dissipated - supplied is constant to round-off.
     */
    virtual EnergyBalance
    energy() const = 0;

    /** Throw ExcRunFailed if an active law has failed on this rank. */
    virtual void
    check() const
    {}
  };

  /** The choices that concern only leapfrog with the lumped mass. */
  struct KernelOptions
  {
    /** The position in kernels::available_kernels(). */
    unsigned int instruction_set = 0;

    bool allows_local_steps = true;
  };

  /** The stepper refers to @p space and @p excitation. */
  std::unique_ptr<TimeStepper>
  make_time_stepper(const Scheme        &scheme,
                    const Space         &space,
                    const Excitation    &excitation,
                    const KernelOptions &options = {});

  /**
   * The damping rate that all sheets share, if each is one constant Drude term
   * and no region is dispersive. The current-free formulation needs it.
   */
  std::optional<double>
  common_damping(const Media &media);
} // namespace polariton

#endif
