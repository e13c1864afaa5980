#ifndef polariton_materials_pole_least_squares_h
#define polariton_materials_pole_least_squares_h

#include <polariton/materials/sheet_law.h>

#include <complex>
#include <vector>

namespace polariton
{
  /**
   * The problem of minimising the sum of |weight (poles(omega) - value)|^2 over
   * a set of samples, among poles of positive weight whose resonance and
   * damping lie between two bounds.
   */
  struct PoleLeastSquares
  {
    struct Sample
    {
      double               omega;
      std::complex<double> value;
      double               weight;

      /** The weighted distance of @p poles from this sample. */
      double
      error(const std::vector<Pole> &poles) const;
    };

    /**
     * Add to @p poles the one of the @p candidates that removes most of the
     * residual, and give all their best weights.
     */
    void
    add_best(const std::vector<Pole> &candidates,
             std::vector<Pole>       &poles) const;

    /**
     * Improve @p poles by the Levenberg-Marquardt method. Poles whose weight
     * would become negative are dropped, and Drude poles keep their resonance
     * of zero. A value that starts beyond a bound moves no further out.
     */
    void
    improve(std::vector<Pole> &poles, unsigned int max_iterations) const;

    std::vector<Sample> samples;

    double lowest_rate;
    double highest_rate;
  };
} // namespace polariton

#endif
