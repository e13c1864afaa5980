#ifndef polariton_geometry_proximity_h
#define polariton_geometry_proximity_h

#include <polariton/geometry/shapes.h>

#include <memory>
#include <vector>

namespace polariton::meshing
{
  /** Finds things by their bounding boxes, and numbers them as they come. */
  class Proximity
  {
  public:
    Proximity();
    ~Proximity();

    void
    add(const Box &box);

    /** Those within @p margin of @p box in x and y, in ascending order. */
    std::vector<unsigned int>
    near(const Box &box, double margin) const;

    /** The @p count nearest ones, in any order. */
    std::vector<unsigned int>
    nearest(Vec2 p, unsigned int count) const;

  private:
    struct Tree;
    std::unique_ptr<Tree> tree;
  };
} // namespace polariton::meshing

#endif
