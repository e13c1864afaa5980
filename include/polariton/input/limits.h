#ifndef polariton_input_limits_h
#define polariton_input_limits_h

#include <cstddef>

/**
 * The most that a parameter file may hold. The limits lie far above real use,
 * and keep a wrong file from taking all time or memory.
 */
namespace polariton::InputLimits
{
  constexpr std::size_t file_megabytes    = 4;
  constexpr std::size_t file_bytes        = file_megabytes << 20;
  constexpr std::size_t statements        = 100000;
  constexpr std::size_t settings          = 1000;
  constexpr std::size_t subsections       = 10000;
  constexpr std::size_t subsection_depth  = 16;
  constexpr std::size_t include_depth     = 8;
  constexpr std::size_t includes          = 100;
  constexpr std::size_t name_length       = 200;
  constexpr std::size_t pieces            = 50000;
  constexpr std::size_t polygon_corners   = 10000;
  constexpr std::size_t list_length       = 100000;
  constexpr std::size_t constants         = 200;
  constexpr std::size_t expression_length = 4000;
  constexpr std::size_t expression_depth  = 100;
  constexpr std::size_t reported_faults   = 200;

  /** The magnitude of a coordinate, in the file's length unit. */
  constexpr double coordinate = 1e9;
} // namespace polariton::InputLimits

#endif
