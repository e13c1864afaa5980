#ifndef polariton_monitors_harmonic_response_h
#define polariton_monitors_harmonic_response_h

#include <polariton/discretization/fields.h>
#include <polariton/monitors/point_spectra.h>

#include <array>
#include <complex>
#include <functional>
#include <vector>

namespace polariton
{
  /** The amplitudes of the fields for the time factor exp(-i omega t). */
  struct ComplexFields
  {
    /** The real and the imaginary part. They have E and H alone. */
    std::array<Fields, 2> parts;

    /** The same of the covariant current at the nodes of Space::sheet_faces. */
    std::array<std::vector<double>, 2> sheet_currents;

    /**
     * With a third dimension, the other components: left_of(H) in the place of
     * E, Ez in that of Hz, and the current along z.
     */
    ThirdDimension                     third           = {};
    std::array<Fields, 2>              across          = {};
    std::array<std::vector<double>, 2> across_currents = {};

    /** The sum of some azimuthal @p orders in the plane of the mesh. */
    static ComplexFields
    in_plane(const std::vector<ComplexFields> &orders);

    SpatialValues
    operator()(const PointEvaluator &evaluate) const;

    /** Add a multiple of a @p field to E and H at the nodes in the box. */
    void
    add(double                                                       factor,
        const std::function<SpatialValues(const CellPoint &, Vec2)> &field,
        const Space                                                 &space);
  };

  /**
   * Some channels in one azimuthal order, laid out as by
   * PointSpectra::spectra().
   */
  struct OrderSpectra
  {
    ThirdDimension                    third;
    std::vector<std::complex<double>> plane;

    /**
     * What the channels read in SpatialValues::dual. It is empty without a
     * third dimension.
     */
    std::vector<std::complex<double>> dual = {};

    /** The sum of some @p orders in the plane of the mesh. */
    static OrderSpectra
    in_plane(const std::vector<OrderSpectra> &orders);
  };

  /**
   * The steady response to the sources, as the frequency domain hands it to the
   * monitors. It is known at the frequencies of the subsection "Spectrum", and
   * at those of Monitor::frequencies(). A body of revolution has several
   * azimuthal orders, whose powers add up; any other device has one. All
   * functions are collective.
   */
  class HarmonicResponse
  {
  public:
    virtual ~HarmonicResponse() = default;

    virtual const Space &
    get_space() const = 0;

    virtual std::vector<OrderSpectra>
    spectra_by_order(const std::vector<PointSpectra::Channel> &channels,
                     const std::vector<double> &omegas) const = 0;

    virtual std::vector<ComplexFields>
    fields_by_order(double omega) const = 0;

    /** The mean power that a sheet dissipates in the box, at each frequency. */
    virtual std::vector<double>
    sheet_loss(unsigned int sheet, const std::vector<double> &omegas) const = 0;

    /** The same for the cells of a material. */
    virtual std::vector<double>
    bulk_loss(unsigned int               material,
              const std::vector<double> &omegas) const = 0;

    /** As PointSpectra::spectra(). */
    std::vector<std::complex<double>>
    spectra(const std::vector<PointSpectra::Channel> &channels,
            const std::vector<double>                &omegas) const;
  };
} // namespace polariton

#endif
