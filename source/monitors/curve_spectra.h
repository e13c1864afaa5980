#ifndef polariton_monitors_curve_spectra_h
#define polariton_monitors_curve_spectra_h

#include <polariton/monitors/harmonic_response.h>

#include <complex>
#include <functional>
#include <vector>

namespace polariton
{
  /**
   * The fields of one azimuthal order at the quadrature points of a curve, over
   * a band.
   */
  struct CurveSpectra
  {
    /** The product of E with the element, and Hz, at each frequency. */
    struct Traces
    {
      std::vector<std::complex<double>> electric;
      std::vector<std::complex<double>> magnetic;
    };

    struct Point
    {
      Vec2 position;

      /** The tangent times the weight. */
      Vec2 element;

      /**
       * Those of SpatialValues::plane and, with a third dimension, of
       * SpatialValues::dual.
       */
      std::vector<Traces> traces;
    };

    /**
     * From the @p spectra of the @p channels between @p begin and @p end, which
     * are those of E and of H in turn.
     */
    CurveSpectra(const std::vector<PointSpectra::Channel> &channels,
                 const OrderSpectra                       &spectra,
                 std::size_t                               begin,
                 std::size_t                               end);

    /** Take a @p field away at one frequency. */
    void
    subtract(std::size_t                               frequency,
             const std::function<SpatialValues(Vec2)> &field);

    /** The mean power toward the right of the curve, at each frequency. */
    std::vector<double>
    power() const;

    ThirdDimension     third;
    std::size_t        n_frequencies;
    std::vector<Point> points;
  };

  /** The power of several @p orders. */
  std::vector<double>
  power_of(const std::vector<CurveSpectra> &orders);
} // namespace polariton

#endif
