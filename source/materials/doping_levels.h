#ifndef polariton_materials_doping_levels_h
#define polariton_materials_doping_levels_h

#include "materials/doping.h"

namespace polariton
{
  /**
   * A few values of Graphene::edge, between which the Kubo conductivity of a
   * graded sheet is interpolated linearly. That keeps it passive.
   */
  struct DopingLevels
  {
    /**
     * Add levels until the @p tolerance holds in the mean over some @p points.
     */
    DopingLevels(const Doping            &doping,
                 const std::vector<Vec2> &points,
                 const Band              &band,
                 double                   tolerance);

    /** The factor on the conductivity of a @p level, at any @p edge. */
    double
    share_of(std::size_t level, double edge) const;

    /** In ascending order. */
    std::vector<double> edges;

    /** The root mean square of the relative error. */
    double error = 0.;
  };

  /**
   * Below the edge the two terms of the Kubo conductivity cancel at some
   * frequency. Errors are measured against at least this, since they have no
   * effect there.
   */
  double
  negligible_conductivity();
} // namespace polariton

#endif
