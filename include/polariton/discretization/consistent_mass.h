#ifndef polariton_discretization_consistent_mass_h
#define polariton_discretization_consistent_mass_h

#include <polariton/discretization/fields.h>

namespace polariton
{
  /**
   * The cells' mass matrices of E under Gauss quadrature with r+1 points a
   * direction, and the diagonal ones of H.
   */
  class ConsistentMass
  {
  public:
    explicit ConsistentMass(const Space &space);

    SmallMatrix
    electric_matrix(unsigned int cell) const;

    /** E M E over this rank's cells in the box. */
    double
    electric_square(const std::vector<double> &electric) const;

    /** The diagonal of M<sub>H</sub>, laid out like Fields::magnetic. */
    std::vector<double> magnetic;

  private:
    template <unsigned int r>
    double
    sum_squares(const std::vector<double> &electric) const;

    const Space &space;

    /** From the nodes along and across a component to the quadrature points. */
    const SmallMatrix along;
    const SmallMatrix across;

    /** Space::Cell::electric_metric() times the weight at each point. */
    std::vector<double> metrics;
  };
} // namespace polariton

#endif
