#ifndef polariton_materials_pole_fit_h
#define polariton_materials_pole_fit_h

#include <polariton/materials/sheet_law.h>

#include <complex>
#include <functional>
#include <vector>

namespace polariton
{
  /** A passive conductivity, and how well poles should match it. */
  struct FitTarget
  {
    /** The conductivity at a positive angular frequency. */
    std::function<std::complex<double>(double)> law;

    /** Errors are relative to the larger of |law| and this value. */
    double small_conductivity;

    Band   band;
    double tolerance;

    /** If it is set, errors are relative to this instead. */
    std::function<double(double)> scale = {};

    /**
     * Measured data are not asked beyond the band. They also have noise, so
     * poles that hardly lower the error are left out.
     */
    bool is_measured = false;
  };

  /**
   * Approximate a law by few passive poles, starting from those that are
   * @p known to be part of it. Poles are added one at a time, and all of them
   * readjusted, until the tolerance is met or there are 40. The best fit found
   * is returned, so the caller must look at its error.
   *
   * No resonance or damping that the fit chooses exceeds four times the top of
   * the band, since they limit the explicit time step. A margin on both sides
   * of the band is fitted loosely, since a pulse has some power there.
   */
  SheetResponse
  fit_poles(const FitTarget &target, const std::vector<Pole> &known);
} // namespace polariton

#endif
