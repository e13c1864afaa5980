#ifndef polariton_monitors_harmonics_h
#define polariton_monitors_harmonics_h

#include <polariton/monitors/probes.h>

namespace polariton
{
  /**
   * The steady amplitudes at the probes, and the file harmonics.csv.
   *
   * They are Fourier sums over the last two thirds of the traces, under a
   * window that lets other frequencies through by less than 1e-8 once it is
   * long enough to tell them apart. So those need not be known, nor have a
   * common period. The monitor has no state besides the probes' traces.
   */
  class Harmonics : public Monitor
  {
  public:
    static Section
    section_of(const Section &root);

    /** The angular frequencies, in ascending order. */
    static std::vector<double>
    read_frequencies(const Section &root);

    /** The one among some @p monitors, or null. */
    static const Harmonics *
    find_in(const std::vector<Monitor *> &monitors);

    Harmonics(const Probes &probes, std::vector<double> omegas);

    void
    start(const Space &space) override;

    void
    attach(const Space & /*space*/) override
    {}

    void
    sample(const Sample & /*sample*/) override
    {}

    /** Each amplitude counts against its own size, however weak it is. */
    std::vector<Observable>
    observables() const override;

    void
    write(OutputFolder &folder) const override;

    void
    save(ByteWriter & /*out*/) const override
    {}

    void
    load(ByteReader & /*in*/) override
    {}

  private:
    /** As PointSpectra::spectra(). Collective. */
    std::vector<std::complex<double>>
    amplitudes() const;

    const Probes             &probes;
    const std::vector<double> omegas;
    const std::size_t         n_probes;
    Communicator              communicator{MPI_COMM_SELF};
  };
} // namespace polariton

#endif
