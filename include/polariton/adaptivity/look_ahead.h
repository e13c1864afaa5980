#ifndef polariton_adaptivity_look_ahead_h
#define polariton_adaptivity_look_ahead_h

#include <polariton/discretization/space.h>
#include <polariton/input/layout.h>

namespace polariton
{
  /**
   * Raise the @p levels that cells should have, so that waves find them
   * refined. A cell's level holds as far as @p reach around it. Since a cell
   * gains only one level at a time, each lower level holds for another @p
   * reach. The points
   * @p sources count as cells of @p highest_level.
   */
  void
  look_ahead(const Space                   &space,
             const std::array<Boundary, 4> &boundaries,
             double                         reach,
             const std::vector<Vec2>       &sources,
             unsigned int                   lowest_level,
             unsigned int                   highest_level,
             std::vector<unsigned int>     &levels);
} // namespace polariton

#endif
