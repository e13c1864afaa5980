#ifndef polariton_discretization_lumped_step_filter_h
#define polariton_discretization_lumped_step_filter_h

#include <vector>

namespace polariton
{
  /**
   * The functions of z = dt<sup>2</sup> lambda that LocalSteps applies, with
   * lambda an eigenvalue of the fine cells' operator.
   *
   * To treat these cells by the trapezoidal rule is to multiply each change of
   * E by 1/(1 + z/4). The filter Psi is a polynomial that stays between that
   * function and zero:
   * @f[
   *   \Psi(z) = \frac{1 - q(z)}{1 + z/4}, \qquad
   *   q(z) = \frac{1 + T_p(x(z))}{1 + T_p(x(-4))}.
   * @f]
   * T<sub>p</sub> is Chebyshev's polynomial, and x is linear and puts the first
   * double root of q at zero. So Psi differs from the trapezoidal rule by
   * O(dt<sup>4</sup>), and is no less stable as long as x is above -1.
   */
  class StepFilter
  {
  public:
    /** The coefficients of T<sub>k</sub>(1 - 2z/range()). */
    using Series = std::vector<double>;

    /**
     * The cheapest filter for a step that is @p ratio times the stable one of
     * plain leapfrog.
     */
    explicit StepFilter(double ratio);

    /** The degree of Psi, and so the passes over the fine cells in a step. */
    unsigned int
    n_passes() const;

    /** The largest z for which it holds. */
    double
    range() const;

    /** Phi = (1 - Psi)/z, which has n_passes() terms. */
    Series
    correction() const;

    /** Phi/Psi, to round-off. The conserved energy needs it. */
    Series
    added_mass() const;

  private:
    double
    q(double z) const;

    /** The fall of x with z. */
    double
    slope() const;

    unsigned int p = 3;
  };
} // namespace polariton

#endif
