#ifndef polariton_monitors_radiation_far_field_h
#define polariton_monitors_radiation_far_field_h

#include "monitors/curve_spectra.h"
#include "sources/layers/background.h"

namespace polariton
{
  /**
   * The far field at one frequency, from the fields round the box.
   *
   * By reciprocity, its amplitude in a direction is an integral of those fields
   * against the background's response to a plane wave from there. That holds
   * for any layers, and for waves that they guide through the contour.
   */
  class FarField
  {
  public:
    /** The @p contour runs counterclockwise, and has no incident wave. */
    FarField(const Background   &background,
             const CurveSpectra &contour,
             std::size_t         frequency,
             double              omega);

    /**
     * Its square is the power per radian, at an angle from the upward normal
     * toward +x.
     */
    Complex
    amplitude(double angle) const;

    /** The integral of that power, to a relative @p tolerance. */
    double
    total_power(double tolerance) const;

    /**
     * By the optical theorem: what the reflected and the transmitted wave lose.
     */
    double
    extinction(const Background::Incident &incident) const;

  private:
    /**
     * The integral against the wave from the bottom or the top, whose
     * wavenumber along x is -@p wavenumber.
     */
    Complex
    reaction(unsigned int side, double wavenumber) const;

    const CurveSpectra &contour;
    const std::size_t   frequency;
    const double        omega;
    /** For the bottom and the top. */
    const std::array<HalfStack, 2>             stacks;
    const std::array<std::optional<double>, 2> indices;
  };
} // namespace polariton

#endif
