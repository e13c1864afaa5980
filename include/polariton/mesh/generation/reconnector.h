#ifndef polariton_mesh_generation_reconnector_h
#define polariton_mesh_generation_reconnector_h

#include <polariton/mesh/generation/smoother.h>

#include <algorithm>

namespace polariton::meshing
{
  /**
   * Tries local changes of the connectivity, and keeps those that lower the
   * Smoother's energy once the vertices nearby have adjusted.
   */
  class Reconnector
  {
  public:
    using Cell = DraftMesh::Cell;

    Reconnector(DraftMesh &mesh, Smoother &smoother);

    /**
     * Work on the poor cells near which something has changed since they were
     * last tried. Return whether any change was kept.
     */
    bool
    sweep(const std::function<bool(const Cell &)> &is_poor);

    void
    forget_tries();

    double
    least_height() const;

    /** Drop the cells and vertices that are gone. This ends the work. */
    void
    compact();

  private:
    using List = Smoother::List;
    using Quad = std::array<unsigned int, 4>;

    /** Remove a cell by merging its corner @p i into the opposite one. */
    bool
    collapse(unsigned int c, unsigned int i);

    /** Divide the hexagon of two cells in one of its other two ways. */
    bool
    turn_edge(unsigned int c, unsigned int i);

    /** The inverse of collapse(): a new vertex takes over some of a fan. */
    bool
    open_vertex(unsigned int c, unsigned int i);

    /**
     * Divide a cell into a smaller copy and a frame of four, which halves all
     * its angles. Nothing else cures a flat corner on a hollow curve.
     */
    bool
    frame(unsigned int c);

    /** Replace cells and move vertices, if that pays. */
    bool
    attempt(const List                                       &old_cells,
            const std::vector<Quad>                          &quads,
            const std::vector<std::pair<unsigned int, Vec2>> &moves);

    /** Rule out cheaply what takes the free vertices away from four cells. */
    bool
    is_promising(const List                      &old_cells,
                 const std::vector<Quad>         &quads,
                 const std::vector<unsigned int> &vertices) const;

    Quad
    inherited_curves(const Quad &quad, const List &old_cells) const;

    void
    exchange(const List &leaving, const List &coming);

    template <typename Range>
    double
    energy(const Range &cells) const;

    template <typename Range>
    static bool
    has(const Range &range, const unsigned int value)
    {
      return std::find(range.begin(), range.end(), value) != range.end();
    }

    /** Where vertex @p v stands in the list of cell @p c. */
    unsigned int
    position(unsigned int c, unsigned int v) const;

    /** The vertex of cell @p c that comes @p n_steps after @p v. */
    unsigned int
    after(unsigned int c, unsigned int v, unsigned int n_steps) const;

    unsigned int
    cell_with_edge(unsigned int from, unsigned int to) const;

    bool
    are_linked(unsigned int a, unsigned int b) const;

    DraftMesh        &mesh;
    Smoother         &smoother;
    std::vector<bool> is_alive;
    std::vector<bool> was_tried;

    /** Whether the cell in work is so poor that any move is worth a try. */
    bool is_desperate = false;
  };
} // namespace polariton::meshing

#endif
