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
    /**
     * The @p contour runs counterclockwise, by azimuthal order, and has no
     * incident wave.
     */
    FarField(const Background                &background,
             const std::vector<CurveSpectra> &contour,
             std::size_t                      frequency,
             double                           omega);

    /**
     * For p and s, at an angle from the upward normal toward +x. The sum of
     * their squares is the power per radian or, for a body of revolution, per
     * steradian.
     */
    std::array<Complex, 2>
    amplitudes(double angle) const;

    /** The integral of that power, to a relative @p tolerance. */
    double
    total_power(double tolerance) const;

    /**
     * By the optical theorem: what the reflected and the transmitted wave lose.
     */
    double
    extinction(const Background::Incident &incident) const;

  private:
    /** Whether there can be waves of a polarisation. */
    bool
    has(const CurveSpectra &order, bool is_s_polarized) const;

    /**
     * The integral against the wave from the bottom or the top that runs
     * against an @p outgoing one.
     */
    Complex
    reaction(const CurveSpectra    &order,
             unsigned int           side,
             SpatialWave::Direction outgoing,
             bool                   is_s_polarized) const;

    /** The same as amplitudes() for one order, without its mirror image. */
    Complex
    amplitude(const CurveSpectra &order,
              double              angle,
              bool                is_s_polarized) const;

    /** The power per radian of that angle. */
    double
    density(double angle) const;

    /**
     * The wavenumber in the plane of the light beyond the bottom or the top, or
     * zero if there is none.
     */
    double
    wavenumber_beyond(unsigned int side) const;

    const std::vector<CurveSpectra> &contour;
    const std::size_t                frequency;
    const double                     omega;
    const bool                       is_round;

    /** The wavenumber along z. */
    const double along_z;

    /** For the bottom and the top. */
    const std::array<HalfStack, 2>             stacks;
    const std::array<std::optional<double>, 2> indices;
  };
} // namespace polariton

#endif
