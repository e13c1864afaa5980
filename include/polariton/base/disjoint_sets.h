#ifndef polariton_base_disjoint_sets_h
#define polariton_base_disjoint_sets_h

#include <boost/pending/disjoint_sets.hpp>

namespace polariton
{
  /** Union-find on the numbers below a bound, each at first in its own set. */
  using DisjointSets = boost::disjoint_sets_with_storage<>;
} // namespace polariton

#endif
