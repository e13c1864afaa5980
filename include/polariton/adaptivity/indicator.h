#ifndef polariton_adaptivity_indicator_h
#define polariton_adaptivity_indicator_h

#include <polariton/mesh/coarse_mesh.h>
#include <polariton/sources/excitation.h>

namespace polariton
{
  /**
   * An estimate of each cell's error. Implementations enter the Registry, and
   * are selected by the parameter "Adaptivity/Indicator".
   */
  class Indicator
  {
  public:
    /** The fields at two successive steps, and what they belong to. */
    struct Input
    {
      const Space                      &space;
      const Excitation                 &excitation;
      const std::vector<SingularPoint> &singular_points;
      const Fields                     &before;
      const Fields                     &after;

      /** The time of #after. */
      double time;
      double time_step;
    };

    virtual ~Indicator() = default;

    /**
     * The squared error in each of Space::cells, on the scale of an energy. All
     * ranks call this together.
     */
    virtual std::vector<double>
    squares(const Input &input) const = 0;
  };
} // namespace polariton

#endif
