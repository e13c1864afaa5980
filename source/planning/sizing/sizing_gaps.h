#ifndef polariton_planning_sizing_sizing_gaps_h
#define polariton_planning_sizing_sizing_gaps_h

#include <polariton/mesh/generation/mesher.h>

namespace polariton
{
  /**
   * The distance from a singular point to the nearest other one for which
   * @p counts holds. Images count too: those in the next period, and the
   * point's own in a wall, or in a sheet that passes by.
   */
  double
  clearance(const SingularPoint                              &point,
            const SheetOutline                               &outline,
            const Layout                                     &layout,
            const Box                                        &box,
            const std::function<bool(const SingularPoint &)> &counts);

  /** A point, and its nearest images beyond the periodic sides. */
  class PeriodicImages
  {
  public:
    PeriodicImages(Vec2 p, const Layout &layout, const Box &box);

    const Vec2 *
    begin() const
    {
      return points.data();
    }

    const Vec2 *
    end() const
    {
      return points.data() + n_points;
    }

  private:
    std::array<Vec2, 4> points;
    unsigned int        n_points = 1;
  };

  /** A stretch of a sheet that runs alongside another, or alongside metal. */
  struct ScreenedStretch
  {
    Piece piece;

    /** The distance to the other sheet, or to the image in the metal. */
    double spacing;
  };

  /** Those of one sheet with a spacing of at most @p max_spacing. */
  std::vector<ScreenedStretch>
  find_screened_stretches(const SheetOutline &outline,
                          unsigned int        sheet,
                          double              max_spacing);
} // namespace polariton

#endif
