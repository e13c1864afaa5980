#ifndef polariton_simulation_extrapolation_extrapolation_h
#define polariton_simulation_extrapolation_extrapolation_h

#include <polariton/monitors/point_spectra.h>
#include <polariton/planning/schedule.h>

#include "simulation/extrapolation/state_sketch.h"
#include "simulation/extrapolation/taper_design.h"

namespace polariton
{
  /**
   * Finds what the monitors' Fourier sums will come to, long before the
   * fields have rung down.
   *
   * It keeps a window of sketched states from after the pulse, and now and
   * then makes a TaperDesign from it. Sums at points are tapered over that
   * same window, for which their samples are kept. Those of a field map would
   * take too much memory. They are tapered over as many samples to come, which
   * serves as well, since the system does not change.
   *
   * The window slides once it is full. If it holds too few states for the
   * modes that ring, the run thus goes on until enough of them have died.
   * All functions are collective.
   */
  class Extrapolation
  {
  public:
    /** All @p monitors have Monitor::fourier_sums(), and have been started. */
    Extrapolation(const Space                  &space,
                  const std::vector<Monitor *> &monitors,
                  const Scheme                 &scheme,
                  const Schedule               &schedule,
                  double                        tolerance);

    /** Call this before the monitors take a regular sample. */
    void
    prepare_sample(std::uint64_t number);

    /** And this after they have. */
    void
    record(std::uint64_t number, const Fields &fields, double peak_energy);

    /** The estimated error of the results; infinite until there is one. */
    double
    error() const;

    /** Whether to step on would do more than to let the fields decay. */
    bool
    is_gaining() const;

    void
    save(ByteWriter &out) const;

    void
    load(ByteReader &in);

  private:
    /** A recorder at points, and this rank's share of its last samples. */
    struct PointSums
    {
      PointSpectra *recorder;
      History       samples;
    };

    /** The axis of a map, and its tapers once they have begun. */
    struct MapSums
    {
      FourierAxis       *axis;
      std::vector<Taper> tapers;
    };

    /** What the phases of an axis gain in some samples. */
    std::vector<double>
    angles_of(const FourierAxis &axis, std::size_t n_samples) const;

    /** Complete the sums at points, and judge how far they have converged. */
    void
    complete_points(const TaperDesign &design, double peak_amplitude);

    /** Begin to taper the maps, if that will be good enough. */
    void
    plan_maps(const TaperDesign &design, double peak_amplitude);

    bool
    is_tapering_maps() const;

    const Communicator           communicator;
    const std::vector<Monitor *> monitors;
    const Scheme                 scheme;
    const Schedule               schedule;
    const double                 tolerance;
    const StateSketch            sketch;

    std::vector<PointSums> points;
    std::vector<MapSums>   maps;
    History                states;

    /** The sample of the first state, and the samples between two states. */
    std::uint64_t first_sample;
    std::uint64_t stride;

    /** The results of the last checks. */
    std::deque<std::vector<Observable>> estimates;

    struct Progress
    {
      std::uint64_t last_sample = 0;
      std::uint64_t next_check  = 0;

      /** The samples over which the maps are tapered; zero until they are. */
      std::uint64_t taper_start = 0;
      std::uint64_t taper_end   = 0;

      double residual    = 0.;
      double point_error = std::numeric_limits<double>::infinity();
      double map_error   = std::numeric_limits<double>::infinity();
    } progress;
  };
} // namespace polariton

#endif
