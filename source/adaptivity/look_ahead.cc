#include <polariton/adaptivity/look_ahead.h>

#include <algorithm>

namespace polariton
{
  void
  look_ahead(const Space                   &space,
             const std::array<Boundary, 4> &boundaries,
             const double                   reach,
             const std::vector<Vec2>       &sources,
             const unsigned int             lowest_level,
             const unsigned int             highest_level,
             std::vector<unsigned int>     &levels)
  {
    // The ranks tell each other the highest level in each square of a lattice,
    // which are far fewer than the cells.
    const Box   &box   = space.layer.box;
    const double pitch = std::max(0.25 * reach, 1e-4 * box.diameter());
    std::map<std::pair<double, double>, unsigned int> squares;
    const auto enter = [&](const Vec2 p, const unsigned int level) {
      unsigned int &highest = squares[{std::floor((p.x - box.low.x) / pitch),
                                       std::floor((p.y - box.low.y) / pitch)}];
      highest               = std::max(highest, level);
    };
    for (const Vec2 source : sources)
      enter(source, highest_level);
    for (unsigned int c = 0; c < levels.size(); ++c)
      if (levels[c] > lowest_level)
        enter(space.cells[c].shape.center(), levels[c]);

    std::vector<double> seeds;
    for (const auto &[square, level] : squares)
      seeds.insert(seeds.end(),
                   {box.low.x + (square.first + 0.5) * pitch,
                    box.low.y + (square.second + 0.5) * pitch,
                    1. * level});
    seeds = space.communicator.concatenate(seeds);

    for (unsigned int c = 0; c < levels.size(); ++c)
      {
        const Vec2   center = space.cells[c].shape.center();
        const double radius = 0.5 * space.cells[c].shape.diameter();
        for (std::size_t i = 0; i < seeds.size(); i += 3)
          if (seeds[i + 2] > levels[c])
            {
              Vec2 offset = center - Vec2{seeds[i], seeds[i + 1]};
              for (const unsigned int axis : {0, 1})
                if (boundaries[2 * axis] == Boundary::periodic)
                  offset[axis] =
                    std::remainder(offset[axis], box.extent()[axis]);
              const double n_reaches = std::floor(
                std::max(norm(offset) - radius, 0.) / std::max(reach, pitch));
              levels[c] = std::max<double>(levels[c], seeds[i + 2] - n_reaches);
            }
      }
  }
} // namespace polariton
