#ifndef polariton_mesh_child_process_h
#define polariton_mesh_child_process_h

#include <functional>
#include <optional>
#include <string>

namespace polariton::meshing
{
  /**
   * Run @p work in a forked copy of this process, which is cut off from the
   * terminal, and return its result. There is none if it throws, crashes or
   * takes more than @p seconds of processor time.
   */
  std::optional<std::string>
  run_in_child_process(const std::function<std::string()> &work,
                       double                              seconds);
} // namespace polariton::meshing

#endif
