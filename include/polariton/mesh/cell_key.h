#ifndef polariton_mesh_cell_key_h
#define polariton_mesh_cell_key_h

#include <cstdint>
#include <tuple>

namespace polariton
{
  /** A name for a cell that does not depend on the partition. */
  struct CellKey
  {
    std::uint32_t coarse_cell;
    std::uint32_t level;

    /**
     * The child numbers that lead to the cell, two bits each, the last lowest.
     */
    std::uint64_t path;

    /** A seed for random numbers that do not depend on the partition. */
    std::uint64_t
    hash() const
    {
      return 1 + coarse_cell * 7919 + level * 104729 + path * 15485863;
    }

    bool
    operator<(const CellKey &other) const
    {
      return std::tie(coarse_cell, level, path) <
             std::tie(other.coarse_cell, other.level, other.path);
    }
  };
} // namespace polariton

#endif
