#ifndef polariton_frequency_domain_sweep_reduced_model_h
#define polariton_frequency_domain_sweep_reduced_model_h

#include "frequency_domain/harmonic_solver.h"

namespace polariton
{
  /**
   * A HarmonicOperator, projected on the span of a few of its solutions. Each
   * term is projected once, so the model solves at any frequency in
   * microseconds, with the exact laws of all materials.
   *
   * If the Bloch factor changes with the frequency, the basis is kept without
   * it. A term then has three projections, for the factor's powers -1, 0 and 1.
   */
  class ReducedModel
  {
  public:
    struct Answer
    {
      /** The factor on each of #columns. */
      ComplexVector coordinates;
      /** A guess at its relative error, which is too low near a resonance. */
      double error;
    };

    /**
     * The @p solver has been factorised at @p omega. The residuals will be
     * measured by the error that they would cause there. Collective.
     */
    ReducedModel(HarmonicSolver       &solver,
                 const BlochCondition &bloch,
                 double                omega);

    /**
     * Widen the basis by the @p gap between the solution at a frequency and the
     * model's answer there. Returns the gap's coordinates. Collective.
     */
    ComplexVector
    add(ComplexVector gap, double omega);

    /**
     * Widen the basis at the cost of one substitution: by the error that the
     * residual of an @p answer at @p omega would cause where the @p solver is
     * factorised. The Bloch factor must be constant. Collective.
     */
    void
    add_correction(const Answer   &answer,
                   ComplexVector   loads,
                   double          omega,
                   HarmonicSolver &solver);

    /**
     * Take the Bloch factor out of some loads, so that they fit the #columns.
     */
    void
    unshift(CellLoads &loads, double omega) const;

    /**
     * Each of @p loads has the products of a right-hand side with all #columns.
     */
    std::vector<Answer>
    solve(double omega, const std::vector<const Complex *> &loads) const;

    /** The cell vector that has some @p coordinates on the first #columns. */
    ComplexVector
    expand(MatrixView<const Complex> coordinates, double omega) const;

    /** Add a multiple of a term's products with all pairs of #columns. */
    void
    add_term(ComplexMatrix &sum,
             Complex        factor,
             std::size_t    term,
             double         omega) const;

    /** The length of the basis. */
    std::size_t
    size() const;

    const HarmonicOperator &matrix;
    const BlochCondition    bloch;
    /** HarmonicOperator::norm_weights() */
    const std::vector<double> weights;
    /**
     * For each entry of a cell vector, whether it gets a Bloch factor that
     * changes.
     */
    std::vector<bool> is_shifted;

    /** A few random test functions, and then the orthonormal basis. */
    ComplexMatrix columns;

  private:
    /** Multiply the entries that are shifted. */
    void
    shift(ComplexVector &vector, Complex factor) const;

    void
    append(const ComplexVector &column);

    /**
     * For each power of the Bloch factor that occurs, a block's product with
     * the last column.
     */
    ComplexMatrix
    images_of(const HarmonicOperator::Block &block) const;

    /**
     * For each term, and for the powers 0, 1 and -1. A power that does not
     * occur is empty.
     */
    std::vector<std::array<ComplexMatrix, 3>> projections;
  };
} // namespace polariton

#endif
