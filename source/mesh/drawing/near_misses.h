#ifndef polariton_mesh_drawing_near_misses_h
#define polariton_mesh_drawing_near_misses_h

#include <polariton/mesh/drawing/strokes.h>

namespace polariton::meshing
{
  /** A place at which one stroke comes close to another, and does not touch. */
  struct NearMiss
  {
    /** Positions in the list of strokes. They are equal for a split ring. */
    unsigned int stroke;
    unsigned int other;

    /** The nearest points of the two. */
    Vec2 from;
    Vec2 to;

    /**
     * The end of #stroke that would close the gap if it moved by #to - #from.
     * There is none where a circle passes by.
     */
    std::optional<unsigned int> end;

    /** What the typed digits say of it. */
    enum class Kind
    {
      /** Nothing depends on it: an overshoot, or a gap to an open side. */
      harmless,
      rounding,
      /** Rounding only if a number of three digits was rounded. */
      doubtful,
      meant
    } kind;

    double
    width() const
    {
      return distance(from, to);
    }
  };

  /** Those up to a width of @p reach in Layout::box, the narrowest first. */
  std::vector<NearMiss>
  find_near_misses(const std::vector<Stroke> &strokes,
                   const Layout              &layout,
                   double                     reach);

  /** A distance below which two points differ by round-off alone. */
  double
  round_off_in(const Box &box);
} // namespace polariton::meshing

#endif
