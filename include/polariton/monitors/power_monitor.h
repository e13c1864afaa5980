#ifndef polariton_monitors_power_monitor_h
#define polariton_monitors_power_monitor_h

#include <polariton/monitors/path_quadrature.h>
#include <polariton/monitors/point_spectra.h>

namespace polariton
{
  struct PowerSpectra;

  /**
   * The spectra of power: through the paths of the subsections "Flux"
   * (flux.csv), into the Joule loss of each sheet and region (absorption.csv),
   * and under a plane wave the fractions R, T and A (power.csv).
   */
  class PowerMonitor : public Monitor
  {
  public:
    /** @p incident_field is that of the plane wave, if there is one. */
    PowerMonitor(const Section        &root,
                 const Layout         &layout,
                 std::vector<double>   omegas,
                 std::optional<double> incident_field);

    Path
    paths(const Box &box) const override;

    void
    start(const Space &space) override;

    void
    attach(const Space &space) override;

    void
    sample(const Sample &sample) override;

    std::vector<Observable>
    observables() const override;

    /** These, and the loss in each sheet where A does not stand for it. */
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
    struct Flux
    {
      Section section;
      Path    path;
    };

    /** A value for each frequency. */
    using Spectrum = std::vector<double>;

    bool
    is_active() const;

    /**
     * The box's top and, if it is open, its bottom, run through so that down is
     * right.
     */
    Path
    horizontal_sides(const Box &box) const;

    PowerSpectra
    evaluate() const;

    const Units                 units;
    const std::vector<double>   omegas;
    const std::optional<double> incident_field;
    const bool                  has_open_bottom;
    std::vector<std::string>    sheet_names;
    std::vector<std::string>    region_names;
    std::vector<Flux>           fluxes;

    Communicator communicator{MPI_COMM_SELF};

    double admittance = 1.;
    double width      = 1.;

    /**
     * On each sheet, E times the line element. Then on each flux path and
     * horizontal side, that and H in turn. Then in each of the #absorbers, Ex
     * and Ey in turn, times the root of the area element.
     */
    PointSpectra recorder;

    /** Where each curve's channels start, and where the last one's end. */
    std::vector<std::uint64_t> starts;

    /** By channel on a sheet and by frequency: its loss per squared value. */
    std::vector<double> loss_factors;

    /** A region with loss. */
    struct Absorber
    {
      std::string name;

      /** For each axis: the loss per squared value. */
      std::array<Spectrum, 2> factors;
    };
    std::vector<Absorber> absorbers;
  };
} // namespace polariton

#endif
