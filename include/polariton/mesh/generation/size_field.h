#ifndef polariton_mesh_generation_size_field_h
#define polariton_mesh_generation_size_field_h

#include <polariton/geometry/proximity.h>
#include <polariton/mesh/drawing/arrangement.h>

namespace polariton::meshing
{
  using SizeFunction = std::function<double(Vec2)>;

  /** The widest angle of an arc that is one edge: 45 degrees. */
  constexpr double max_edge_sweep = 0.7854;

  /** How many edges of the wanted size a piece takes, and where they end. */
  class Spacing
  {
  public:
    Spacing(const Piece &piece, const SizeFunction &size);

    /** Not rounded. */
    double
    n_edges() const;

    /** The parameter at the end of edge @p i of @p n, counted from one. */
    double
    parameter(unsigned int i, unsigned int n) const;

  private:
    std::vector<double> parameters;
    std::vector<double> edges_so_far;
    bool                is_uniform = true;
  };

  /** The number of squares of the wanted size that fill the box. Quick. */
  double
  estimate_cells(const Arrangement &arrangement, const SizeFunction &size);

  /** Throw ExcInput if @p n_cells is more than @p max_cells. */
  void
  check_cell_count(double n_cells, double max_cells, const Origin &origin);

  /**
   * The size that was asked for, lowered near tight arcs, short curves and
   * narrow gaps, and continuous across periodic sides.
   */
  class SizeField
  {
  public:
    /**
     * Cells in a gap may be @p slenderness times as long as it is wide. The
     * curves from @p first_wedge on are those of cut_off_wedges().
     */
    SizeField(const Arrangement &arrangement,
              unsigned int       first_wedge,
              const Layout      &layout,
              SizeFunction       wanted_size,
              double             slenderness);

    double
    operator()(Vec2 p) const;

  private:
    /** The size without regard to periodic sides. */
    double
    local_size(Vec2 p) const;

    SizeFunction        wanted;
    Box                 box;
    std::array<bool, 2> periodic;

    /** The points at which the geometry limits the size, and their limits. */
    std::vector<std::pair<double, Vec2>> limits;
    Proximity                            limit_finder;
  };
} // namespace polariton::meshing

#endif
