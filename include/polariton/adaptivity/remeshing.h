#ifndef polariton_adaptivity_remeshing_h
#define polariton_adaptivity_remeshing_h

#include <polariton/adaptivity/settings.h>

namespace polariton
{
  /**
   * The level that each of Space::cells should have, by the settings' marking
   * strategy and within their limits. @p threshold is the square of the error
   * that a cell may have, for marking by threshold.
   */
  std::vector<unsigned int>
  wanted_levels(Grid                      &grid,
                const Space               &space,
                const std::vector<double> &squares,
                const AdaptivitySettings  &settings,
                double                     threshold);

  /**
   * Move each cell one level toward the one it should have, repartition, and
   * return the space on the new mesh. @p data are moved along. If no cell
   * changes, the result is null; otherwise @p space is of no further use.
   */
  std::unique_ptr<Space>
  change_mesh(Grid                            &grid,
              const Space                     &space,
              const std::vector<unsigned int> &levels,
              const std::vector<Fields *>     &data);

  /**
   * Repartition so that all ranks have the same sum of @p work, which is given
   * for each of Space::cells. The result is null if they nearly have already,
   * and otherwise as for change_mesh().
   */
  std::unique_ptr<Space>
  balance_work(Grid                        &grid,
               const Space                 &space,
               const std::vector<double>   &work,
               const std::vector<Fields *> &data);

  /**
   * Refine cells for as long as @p is_too_coarse finds any. Before each round,
   * @p check is told how many cells there will be, and may throw.
   */
  void
  refine_while(
    Grid &grid,
    const std::function<bool(const CellKey &key, Vec2 center, double size)>
                                      &is_too_coarse,
    const std::function<void(double)> &check);
} // namespace polariton

#endif
