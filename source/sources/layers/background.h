#ifndef polariton_sources_layers_background_h
#define polariton_sources_layers_background_h

#include "sources/layers/spatial_wave.h"

namespace polariton
{
  /**
   * The flat layers and endless sheets that reach the two open sides of a box,
   * or the one of a body of revolution, and where the device differs from them.
   */
  class Background
  {
  public:
    /**
     * None unless both sides are open and alike, and all else keeps clear of
     * the open sides. Collective.
     */
    static std::optional<Background>
    find(const Space &space);

    /** What a file needs for that, in words. */
    static const std::string requirement;

    /**
     * The layers that a wave meets which comes from the bottom or the top @p
     * side of the box.
     */
    HalfStack
    seen_from(unsigned int side, double omega) const;

    /**
     * The index beyond the bottom or the top, if light travels far there, and
     * alike in all directions.
     */
    std::optional<double>
    far_index(unsigned int side, double omega) const;

    /** Whether the device differs from it anywhere. */
    bool
    has_object() const;

    bool
    is_lossless(double omega) const;

    /** Whether all layers look the same from any side. */
    bool
    is_uniaxial() const;

    /** Whether a layer, a sheet or a metal could carry power away along x. */
    bool
    may_guide(double omega) const;

    /** The field of a plane wave from above, without the object. */
    class Incident
    {
    public:
      /** In a body of revolution it is the order of @p third alone. */
      Incident(const Background     &background,
               const IncidentWave   &incident,
               const ThirdDimension &third,
               double                omega);

      Incident(const Incident &) = delete;

      SpatialValues
      operator()(Vec2 p) const;

      const HalfStack stack;
      const double    intensity;

      /** Of the #wave. */
      const double      amplitude;
      const SpatialWave wave;
    };

    /**
     * At the vertices of a cell, a continuous function that is one wherever the
     * device differs from the background, and zero one coarse cell away.
     */
    std::array<double, 4>
    cutoff(unsigned int cell) const;

    const Space *space;
    CrossSection section;

  private:
    Background(const Space &space, CrossSection section);

    /** Returns false if the object touches an open side. */
    bool
    mark_object();

    /** For each vertex of the coarse mesh. */
    std::vector<bool> is_on_object;
  };
} // namespace polariton

#endif
