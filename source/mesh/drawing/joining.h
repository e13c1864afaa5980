#ifndef polariton_mesh_drawing_joining_h
#define polariton_mesh_drawing_joining_h

#include <polariton/mesh/drawing/strokes.h>

namespace polariton::meshing
{
  /**
   * Decide which near misses of a drawing are gaps and which are joints, and
   * append what the user should know of that to @p remarks.
   *
   * The result is the distance within which points are the same. It is well
   * below every gap. A joint that misses by more is closed here, by moving its
   * stroke. Throws ExcInput for a gap or a shape that is too small to mesh.
   */
  double
  settle_near_misses(std::vector<Stroke> &strokes,
                     const Layout        &layout,
                     std::vector<Remark> &remarks);

  /** The narrowest gap that can be meshed: a millionth of the box. */
  double
  least_gap(const Box &box);

  /** Such as "sheet 'ring'", or "the side of the box". */
  std::string
  name_of(const Stroke &stroke, const Layout &layout);
} // namespace polariton::meshing

#endif
