#ifndef polariton_discretization_nodal_basis_h
#define polariton_discretization_nodal_basis_h

#include <polariton/base/nodes.h>
#include <polariton/base/vec2.h>
#include <polariton/geometry/cell_shape.h>

#include <array>

namespace polariton
{
  /**
   * A nodal basis of <tt>FE_Nedelec<2>(r-1)</tt> and <tt>FE_DGQ<2>(r-1)</tt> on
   * the unit square.
   *
   * The unknowns of E are its two covariant components, each at the r Gauss
   * points along its own direction and the r+1 Gauss-Lobatto points across it.
   * Those of H are its values at the r by r Gauss points. In this basis the
   * curl is the same pair of one-dimensional derivatives on every cell, the
   * mass matrices of H and of the sheets are diagonal, and the unknowns on a
   * face are the tangential trace.
   */
  class NodalBasis
  {
  public:
    static constexpr unsigned int max_degree = 6;
    static constexpr unsigned int max_electric =
      2 * max_degree * (max_degree + 1);
    static constexpr unsigned int max_magnetic = max_degree * max_degree;

    explicit NodalBasis(unsigned int degree);

    unsigned int
    electric_index(const unsigned int component,
                   const unsigned int along,
                   const unsigned int across) const
    {
      return (component * (degree + 1) + across) * degree + along;
    }

    /** The first of the r consecutive unknowns of E on a face. */
    unsigned int
    face_index(const unsigned int face) const
    {
      return electric_index(1 - face / 2, 0, face % 2 * degree);
    }

    unsigned int
    component(const unsigned int index) const
    {
      return index / (n_electric / 2);
    }

    Vec2
    electric_node(unsigned int index) const;

    Vec2
    magnetic_node(unsigned int index) const;

    double
    magnetic_weight(const unsigned int index) const
    {
      return gauss.weights[index % degree] * gauss.weights[index / degree];
    }

    /** The weight of the node of E in the lumped quadrature. */
    double
    electric_weight(const unsigned int index) const
    {
      return gauss.weights[index % degree] *
             lobatto.weights[index / degree % (degree + 1)];
    }

    /** Write the values of all shape functions' own components at a point. */
    void
    electric_values(Vec2 unit, double *values) const;

    void
    magnetic_values(Vec2 unit, double *values) const;

    /**
     * The products of the shape functions of E with a vector, in a cell with
     * that @p jacobian.
     */
    std::vector<double>
    electric_along(Vec2 unit, const Jacobian &jacobian, Vec2 direction) const;

    /**
     * The shape functions of <tt>FE_Q<2>(r)</tt> in lexicographic order, and
     * the products of their gradients with a vector.
     */
    std::vector<double>
    nodal_values(Vec2 unit) const;

    std::vector<double>
    nodal_slopes(Vec2 unit, const Jacobian &jacobian, Vec2 direction) const;

    /**
     * Write the two terms of the curl at the nodes of H: the one with the
     * derivative by the first reference coordinate, and the other.
     */
    void
    curl_terms(const double *electric, double *first, double *second) const;

    const unsigned int degree;
    const unsigned int n_electric;
    const unsigned int n_magnetic;

    const Nodes &gauss;
    const Nodes &lobatto;

    /** From values at the Gauss-Lobatto points to those at the Gauss points. */
    const SmallMatrix to_gauss;

    /** The other way. */
    const SmallMatrix to_lobatto;

    /**
     * From values at the Gauss-Lobatto points to slopes at the Gauss points.
     */
    const SmallMatrix derivative;

    /** From the covariant trace on an edge to that on each of its halves. */
    const std::array<SmallMatrix, 2> to_half_edge;
  };

  /** The points of a rule, moved into one half of the unit interval. */
  std::vector<double>
  points_in_half(const Nodes &nodes, unsigned int half);
} // namespace polariton

#endif
