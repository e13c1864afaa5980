#ifndef polariton_monitors_power_monitor_h
#define polariton_monitors_power_monitor_h

#include <polariton/monitors/harmonic_response.h>
#include <polariton/monitors/path_quadrature.h>

namespace polariton
{
  struct PowerSpectra;

  /**
   * The spectra of power: through the paths of the subsections "Flux"
   * (flux.csv), into the Joule loss of each sheet and region (absorption.csv),
   * and under a plane wave the fractions R, T and A (power.csv), by diffracted
   * order too (orders.csv).
   */
  class PowerMonitor : public Monitor
  {
  public:
    /**
     * @p incident_field is that of a plane wave at normal incidence, if there
     * is one.
     */
    PowerMonitor(const Section        &root,
                 const Layout         &layout,
                 std::vector<double>   omegas,
                 std::optional<double> incident_field);

    /** The same for any @p wave. */
    PowerMonitor(const Section      &root,
                 const Layout       &layout,
                 std::vector<double> omegas,
                 const IncidentWave &wave);

    Path
    paths(const Box &box) const override;

    void
    start(const Space &space) override;

    void
    attach(const Space &space) override;

    void
    sample(const Sample &sample) override;

    void
    measure(const HarmonicResponse &response) override;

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

    /** At each frequency, of all sheets and regions in the box. */
    std::vector<double>
    total_loss() const;

    /** The part of total_loss() in the sheets and materials that count. */
    std::vector<double>
    loss_of(const std::function<bool(unsigned int)> &counts_sheet,
            const std::function<bool(unsigned int)> &counts_material) const;

    /** Record the losses even without a flux or a plane wave. */
    bool is_needed = false;

    /**
     * Whether R + T + A = 1 has to hold, so that any difference from it counts
     * toward the estimated error.
     */
    bool conserves_power = false;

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

    /**
     * Find the channels on the flux paths and the sides, and add them to @p
     * channels.
     */
    void
    start_paths(const Space                        &space,
                std::vector<PointSpectra::Channel> &channels);

    /** Find the #absorbers. */
    void
    start_regions(const Space &space);

    /** Of the sheets and then the #absorbers, from the channels' @p spectra. */
    std::vector<Spectrum>
    recorded_losses(const std::vector<std::complex<double>> &spectra) const;

    PowerSpectra
    evaluate() const;

    const Units               units;
    const std::vector<double> omegas;
    /** Its amplitude is zero if there are no R and T. */
    const IncidentWave wave;

    /** The unit of the powers in SI. */
    const double watts;
    const bool   has_open_bottom;
    const bool   is_periodic;

    /**
     * An active sheet moves power between frequencies, so A is then what R and
     * T leave.
     */
    bool                     knows_losses = true;
    std::vector<std::string> sheet_names;
    std::vector<std::string> region_names;
    std::vector<Flux>        fluxes;

    Communicator communicator{MPI_COMM_SELF};

    double permeability = 1.;
    double width        = 1.;
    /** Above and below the box, where they are uniform. */
    std::array<std::optional<Medium>, 2> outer_media;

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
      unsigned int material;

      /** For each axis: the loss per squared value. */
      std::array<Spectrum, 2> factors;
    };
    std::vector<Absorber> absorbers;

    /** In the frequency domain, the losses need no channels. */
    std::optional<std::vector<Spectrum>> measured_losses;
    std::vector<OrderSpectra>            measured_orders;
  };
} // namespace polariton

#endif
