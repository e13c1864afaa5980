#ifndef polariton_discretization_point_locator_h
#define polariton_discretization_point_locator_h

#include <polariton/discretization/space.h>

namespace polariton
{
  /** A point in one of Space::cells. */
  struct CellPoint
  {
    unsigned int cell;
    Vec2         unit;
  };

  /** Finds points in this rank's cells of the box. */
  class PointLocator
  {
  public:
    struct Hit : CellPoint
    {
      /** The position in the list of points. */
      unsigned int point;

      /** One over the number of cells, on all ranks, that hold the point. */
      double share;
    };

    explicit PointLocator(const Space &space);

    ~PointLocator();

    /** All cells that hold @p p: several if it is on an edge or a vertex. */
    std::vector<CellPoint>
    find(Vec2 p) const;

    /**
     * Find points that all ranks know. To weight each cell's value by its share
     * gives a result that is the same for any numbering and any partition.
     */
    std::vector<Hit>
    find(const std::vector<Vec2> &points) const;

  private:
    struct Tree;
    const Space                &space;
    std::unique_ptr<const Tree> tree;
  };

  /** The fields at a point. */
  struct FieldValues
  {
    Vec2   electric;
    double magnetic;
  };

  struct Fields;

  /**
   * The shape functions at one point of a cell, for evaluation at every sample.
   */
  class PointEvaluator
  {
  public:
    PointEvaluator(const Space &space, const CellPoint &point);

    FieldValues
    operator()(const Fields &fields) const;

  private:
    std::size_t  cell;
    unsigned int degree;
    Jacobian     jacobian;

    /**
     * For each reference direction, the polynomials of the two sets of nodes.
     */
    double gauss[2][NodalBasis::max_degree];
    double lobatto[2][NodalBasis::max_degree + 1];
  };
} // namespace polariton

#endif
