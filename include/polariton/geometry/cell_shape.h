#ifndef polariton_geometry_cell_shape_h
#define polariton_geometry_cell_shape_h

#include <polariton/geometry/shapes.h>

#include <array>

namespace polariton
{
  /** The derivative of a cell's map at one point. */
  struct Jacobian
  {
    /** The derivatives by the two reference coordinates. */
    std::array<Vec2, 2> tangents;

    double
    determinant() const
    {
      return cross(tangents[0], tangents[1]);
    }

    /** The vector whose products with the tangents are @p covariant. */
    Vec2
    to_real(const Vec2 covariant) const
    {
      return (1. / determinant()) *
             left_of(covariant.y * tangents[0] - covariant.x * tangents[1]);
    }

    /** The multiples of the tangents that make up a @p vector. */
    Vec2
    to_reference(const Vec2 vector) const
    {
      return {dot(vector, to_real({1., 0.})), dot(vector, to_real({0., 1.}))};
    }

    /**
     * The entries 00, 01 and 11 of the matrix that turns covariant components
     * into the squared length times the area element.
     */
    std::array<double, 3>
    metric() const
    {
      const double scale = 1. / determinant();
      return {{scale * dot(tangents[1], tangents[1]),
               -scale * dot(tangents[0], tangents[1]),
               scale * dot(tangents[0], tangents[0])}};
    }

    /** The same for a product that weights x and y by a @p diagonal. */
    std::array<double, 3>
    metric(const Vec2 diagonal) const
    {
      // The gradients of the reference coordinates are the tangents, turned.
      const auto product = [&](const Vec2 a, const Vec2 b) {
        return diagonal.x * a.y * b.y + diagonal.y * a.x * b.x;
      };
      const double scale = 1. / determinant();
      return {{scale * product(tangents[1], tangents[1]),
               -scale * product(tangents[0], tangents[1]),
               scale * product(tangents[0], tangents[0])}};
    }
  };



  /**
   * The polynomial by which a dealii::MappingQ maps the unit square to one
   * cell. To keep it spares the manifolds' costly evaluation at every use.
   */
  class CellShape
  {
  public:
    CellShape() = default;

    /** The images of the Gauss-Lobatto points, in lexicographic order. */
    explicit CellShape(std::vector<Vec2> support_points);

    Vec2
    point(Vec2 unit) const;

    Jacobian
    jacobian(Vec2 unit) const;

    /** The preimage of @p p, if it is in the cell or on its border. */
    std::optional<Vec2>
    unit_point(Vec2 p) const;

    Vec2
    center() const;

    double
    diameter() const;

    /** A box that holds the cell with some room to spare. */
    Box
    bounding_box() const;

    bool
    is_rectangle() const;

  private:
    Vec2
    combine(const double *x_factors, const double *y_factors) const;

    std::vector<Vec2> support_points;
    unsigned int      n_per_direction = 0;
  };

  /** The point of the unit square at @p s along a face. */
  inline Vec2
  unit_face_point(const unsigned int face, const double s)
  {
    const double side = face % 2;
    return face < 2 ? Vec2{side, s} : Vec2{s, side};
  }

  /** The reference direction in which a face runs. */
  inline unsigned int
  direction_along(const unsigned int face)
  {
    return 1 - face / 2;
  }
} // namespace polariton

#endif
