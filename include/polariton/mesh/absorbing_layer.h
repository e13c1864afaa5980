#ifndef polariton_mesh_absorbing_layer_h
#define polariton_mesh_absorbing_layer_h

#include <polariton/geometry/shapes.h>

#include <array>

namespace polariton
{
  /**
   * Berenger's absorbing layer round the box: the widths of its rows of cells,
   * and its damping rate as a function of depth.
   */
  struct AbsorbingLayer
  {
    /** The damping rate is strength * (depth / thickness)^exponent. */
    struct Profile
    {
      double thickness = 0.;
      double strength  = 0.;
      double exponent  = 0.;

      double
      damping(const double depth) const
      {
        return depth > 0. && thickness > 0. ?
                 strength * std::pow(depth / thickness, exponent) :
                 0.;
      }

      /** The integral of the damping rate up to @p depth. */
      double
      attenuation(const double depth) const
      {
        return damping(depth) * depth / (exponent + 1.);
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
