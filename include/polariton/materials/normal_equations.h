#ifndef polariton_materials_normal_equations_h
#define polariton_materials_normal_equations_h

#include <polariton/base/small_matrix.h>

#include <vector>

/** The dense linear algebra of small least-squares problems. */
namespace polariton::least_squares
{
  using Column = std::vector<double>;

  double
  dot(const Column &a, const Column &b);

  /**
   * The direction of the part of @p column that is orthogonal to the
   * orthonormal @p basis; zero if there is no such part.
   */
  Column
  orthonormalize(Column column, const std::vector<Column> &basis);

  /** The problem of matching a column by a combination of others. */
  class NormalEquations
  {
  public:
    NormalEquations(const std::vector<Column> &columns, const Column &target);

    /**
     * The coefficients that minimise the squared mismatch plus @p penalty
     * times the squares of all coefficients but the first @p n_free.
     */
    std::vector<double>
    solve(unsigned int n_free, double penalty) const;

  private:
    SmallMatrix         matrix;
    std::vector<double> right_side;
  };
} // namespace polariton::least_squares

#endif
