#ifndef polariton_base_nodes_h
#define polariton_base_nodes_h

#include <polariton/base/small_matrix.h>

namespace polariton
{
  /**
   * The points of a quadrature rule on [0, 1] with their weights, and the
   * Lagrange polynomials that belong to these points.
   */
  struct Nodes
  {
    static constexpr unsigned int max_size = 12;

    static const Nodes &
    gauss(unsigned int n);

    static const Nodes &
    lobatto(unsigned int n);

    unsigned int
    size() const
    {
      return points.size();
    }

    /** Write the values of all polynomials at @p x. */
    void
    values(double x, double *result) const;

    void
    derivatives(double x, double *result) const;

    /** The same with a row for each of several points. */
    SmallMatrix
    values(const std::vector<double> &x) const;

    SmallMatrix
    derivatives(const std::vector<double> &x) const;

    std::vector<double> points;
    std::vector<double> weights;

    /** One over the product of a point's distances from the others. */
    std::vector<double> normalization;
  };
} // namespace polariton

#endif
