#include <polariton/sources/source.h>

namespace polariton
{
  HarmonicLoads
  constant_loads(const std::vector<Load> &loads)
  {
    std::vector<HarmonicLoad> result;
    result.reserve(loads.size());
    for (const auto &[cell, electric, magnetic] : loads)
      result.push_back({cell,
                        {electric.begin(), electric.end()},
                        {magnetic.begin(), magnetic.end()}});
    return [result](double /*omega*/) { return result; };
  }
} // namespace polariton
