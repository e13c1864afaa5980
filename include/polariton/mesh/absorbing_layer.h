#ifndef polariton_mesh_absorbing_layer_h
#define polariton_mesh_absorbing_layer_h

#include <polariton/geometry/shapes.h>

#include <algorithm>
#include <array>
#include <complex>

namespace polariton
{
  /**
   * Berenger's absorbing layer round the box: the widths of its rows of cells,
   * and its damping rate as a function of depth.
   */
  struct AbsorbingLayer
  {
    /**
     * The damping rate is strength * (depth / thickness)^exponent. Rows that
     * lie deeper than the thickness, for grazing waves, have the full strength.
     */
    struct Profile
    {
      double thickness = 0.;
      double strength  = 0.;
      double exponent  = 0.;

      double
      damping(const double depth) const
      {
        return depth > 0. && thickness > 0. ?
                 strength *
                   std::pow(std::min(depth / thickness, 1.), exponent) :
                 0.;
      }

      /** The integral of the damping rate up to @p depth. */
      double
      attenuation(const double depth) const
      {
        const double ramp = std::min(depth, thickness);
        return damping(depth) * (ramp / (exponent + 1.) + (depth - ramp));
      }
    };

    /**
     * The layer in the frequency domain: each row of cells has a complex width,
     * which is its real one times a factor.
     */
    struct Stretching
    {
      /** It holds from this angular frequency on, up to that of the next. */
      double lowest_omega;
      /** For each side and row. */
      std::array<std::vector<std::complex<double>>, 4> factors;

      /** The same with all factors multiplied. */
      Stretching
      times(const double scale) const
      {
        Stretching result = *this;
        for (auto &of_side : result.factors)
          for (std::complex<double> &factor : of_side)
            factor *= scale;
        return result;
      }
    };

    Box box;

    /** For each side of the box. A side without layer has thickness zero. */
    std::array<Profile, 4>             profiles;
    std::array<std::vector<double>, 4> widths;

    /**
     * For each side, whether backward waves may enter it. It then adds to the
     * damping of the media's poles; see BulkCurrents.
     */
    std::array<bool, 4> damps_poles = {};

    /**
     * In the frequency domain these take the place of the damping. There are
     * several only if backward waves arrive in some part of the band.
     */
    std::vector<Stretching> stretchings = {};

    /** The number of rows of a @p side that lie within Profile::thickness. */
    unsigned int
    n_rows_in_profile(const unsigned int side) const
    {
      unsigned int n     = 0;
      double       depth = 0.;
      while (n < widths[side].size() &&
             depth + 0.5 * widths[side][n] < profiles[side].thickness)
        depth += widths[side][n++];
      return n;
    }

    /** The rate at which waves along an axis are damped at @p p. */
    double
    damping(const unsigned int axis, const Vec2 p) const
    {
      return profiles[2 * axis].damping(box.low[axis] - p[axis]) +
             profiles[2 * axis + 1].damping(p[axis] - box.high[axis]);
    }
  };
} // namespace polariton

#endif
