#ifndef polariton_frequency_domain_modes_shift_invert_h
#define polariton_frequency_domain_modes_shift_invert_h

#include "frequency_domain/harmonic_solver.h"

namespace polariton
{
  /**
   * The linear operator whose eigenvalues are 1/(omega - shift), for all omega
   * at which a HarmonicOperator A is singular.
   *
   * Its coefficients are rational, so the problem is linear in a longer
   * <i>state</i>. That has E, omega E, and for each pole P and omega P on the
   * cells of its term, where P is E over the pole's denominator. Each of these
   * is f(omega) E. To divide one by omega - shift takes the divided difference
   * of f, which is a sum of the others. What remains is one solve with
   * A(shift).
   */
  class ShiftInvert
  {
  public:
    /** This factorises. No coefficient may have a Remainder::function. */
    ShiftInvert(HarmonicSolver     &solver,
                Complex             shift,
                unsigned int        stretching,
                const BlochFactors &bloch);

    /**
     * A state that obeys the constraints. It starts with the cell vector of E.
     */
    ComplexVector
    random_state(unsigned int seed) const;

    /**
     * The state that a cell vector would have if its frequency were the shift.
     */
    ComplexVector
    state_of(const ComplexVector &electric) const;

    ComplexVector
    operator()(const ComplexVector &state) const;

  private:
    /**
     * Call @p visit with each pole, each block of its term, and the place of P
     * there in the state.
     */
    template <typename Visit>
    void
    for_each_pole(const Visit &visit) const;

    /** Add to a @p state that of its own E. */
    void
    complete(ComplexVector &state) const;

    HarmonicSolver         &solver;
    const HarmonicOperator &matrix;
    const unsigned int      stretching;
    /**
     * The state counts frequencies in this unit, which keeps its parts of one
     * size.
     */
    const double  unit;
    const Complex shift;
    std::size_t   size;
  };
} // namespace polariton

#endif
