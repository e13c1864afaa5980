#ifndef polariton_monitors_harmonic_response_h
#define polariton_monitors_harmonic_response_h

#include <polariton/discretization/fields.h>
#include <polariton/monitors/point_spectra.h>

namespace polariton
{
  /** The amplitudes of the fields for the time factor exp(-i omega t). */
  struct ComplexFields
  {
    /** The real and the imaginary part. They have E and H alone. */
    std::array<Fields, 2> parts;
    /** The same of the covariant current at the nodes of Space::sheet_faces. */
    std::array<std::vector<double>, 2> sheet_currents;

    /** Add a multiple of a @p field to E and H at the nodes in the box. */
    void
    add(double                                                       factor,
        const std::function<ComplexValues(const CellPoint &, Vec2)> &field,
        const Space                                                 &space);
  };

  /**
   * The steady response to the sources, as the frequency domain hands it to the
   * monitors. It is known at the frequencies of the subsection "Spectrum", and
   * at those of Monitor::frequencies(). All functions are collective.
   */
  class HarmonicResponse
  {
  public:
    virtual ~HarmonicResponse() = default;

    virtual const Space &
    get_space() const = 0;

    /** As PointSpectra::spectra(). */
    virtual std::vector<std::complex<double>>
    spectra(const std::vector<PointSpectra::Channel> &channels,
            const std::vector<double>                &omegas) const = 0;

    virtual ComplexFields
    fields(double omega) const = 0;

    /** The mean power that a sheet dissipates in the box, at each frequency. */
    virtual std::vector<double>
    sheet_loss(unsigned int sheet, const std::vector<double> &omegas) const = 0;

    /** The same for the cells of a material. */
    virtual std::vector<double>
    bulk_loss(unsigned int               material,
              const std::vector<double> &omegas) const = 0;
  };
} // namespace polariton

#endif
