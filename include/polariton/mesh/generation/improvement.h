#ifndef polariton_mesh_generation_improvement_h
#define polariton_mesh_generation_improvement_h

#include <polariton/mesh/draft_mesh.h>
#include <polariton/mesh/generation/size_field.h>

namespace polariton::meshing
{
  /** How hard to work on a mesh. */
  enum class Effort
  {
    /** Move the vertices, and reconnect only cells that are nearly invalid. */
    repair,
    /** Reconnect all poor cells. */
    shape,
    /** Also thicken the thinnest cells, which set an explicit time step. */
    time_step
  };

  /**
   * Bring the cells of a mesh of quadrilaterals, which may be tangled, close to
   * squares of the given size. Curves keep their number of edges; their ends
   * and the vertices on periodic sides stay where they are.
   */
  void
  improve(DraftMesh          &mesh,
          const Layout       &layout,
          const SizeFunction &size,
          Effort              effort);
} // namespace polariton::meshing

#endif
