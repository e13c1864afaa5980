#ifndef polariton_monitors_radiation_radiation_monitor_h
#define polariton_monitors_radiation_radiation_monitor_h

#include <polariton/monitors/power_monitor.h>

#include "monitors/radiation/radiation.h"

namespace polariton
{
  /**
   * Records the fields round the box and at dipoles, for cross_sections.csv,
   * emission.csv and far_field.csv. Without a Background it has only the power
   * of the dipoles.
   */
  class RadiationMonitor : public Monitor
  {
  public:
    struct Settings
    {
      struct Emitter
      {
        std::string             name;
        std::vector<LineDipole> dipoles;
      };

      Units                   units;
      std::vector<double>     omegas;
      std::array<Boundary, 4> boundaries;
      /**
       * The subsection "Far field", and the number of directions if the user
       * has set it.
       */
      Section                     section;
      std::optional<unsigned int> n_angles;
      std::vector<Emitter>        emitters           = {};
      bool                        are_emitters_alone = false;
      /** Whether there is no plane wave, or nothing else. */
      bool has_far_field = true;

      /** Layout::depth_unit() */
      double depth = 1.;
    };

    /** The losses are those of a monitor that comes before this one. */
    RadiationMonitor(Settings settings, const PowerMonitor &losses);

    /** The open sides of the box. */
    Path
    paths(const Box &box) const override;

    void
    expect(const IncidentWave &incident_wave) override;

    void
    check(const Space &space) const override;

    void
    start(const Space &space) override;

    void
    attach(const Space &space) override;

    void
    sample(const Sample &sample) override;

    void
    measure(const HarmonicResponse &response) override;

    /** The far field in a few directions. */
    std::vector<Observable>
    observables() const override;

    std::vector<Observable>
    verified_results(
      const std::function<bool(Vec2)> &is_near_source) const override;

    void
    write(OutputFolder &folder) const override;

    void
    save(ByteWriter &out) const override;

    void
    load(ByteReader &in) override;

    std::optional<FourierSums>
    fourier_sums() override;

  private:
    /** By azimuthal order, and without the incident wave. */
    std::vector<CurveSpectra>
    contour() const;

    /** It is kept until the next sample. */
    const Radiation &
    evaluate() const;

    void
    add_cross_sections(const FarField &far_field,
                       double          outflow,
                       double          loss,
                       double          omega,
                       Radiation      &result) const;

    void
    add_emitters(const std::vector<double> &outflow,
                 const std::vector<double> &loss,
                 Radiation                 &result) const;

    const Settings              settings;
    const PowerMonitor         &losses;
    std::optional<IncidentWave> wave;

    const Space              *space = nullptr;
    std::optional<Background> background;
    /** For each dipole, the material round it. */
    std::vector<double> hosts;

    /**
     * At each dipole, E times its moment. Then E times the line element, and H,
     * at each point of the contour.
     */
    PointSpectra recorder;
    /** It is empty in the time domain. */
    std::vector<OrderSpectra>        measured;
    mutable std::optional<Radiation> radiation;
  };
} // namespace polariton

#endif
