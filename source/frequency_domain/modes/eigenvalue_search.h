#ifndef polariton_frequency_domain_modes_eigenvalue_search_h
#define polariton_frequency_domain_modes_eigenvalue_search_h

#include "frequency_domain/harmonic_solver.h"

namespace polariton
{
  /**
   * Finds all complex frequencies in a part of the plane at which a
   * HarmonicOperator is singular.
   *
   * Arnoldi's method at a shift finds all within some disc round it. The search
   * adds shifts until such discs cover the part. Collective.
   */
  class EigenvalueSearch
  {
  public:
    struct Eigenpair
    {
      Complex       omega;
      ComplexVector electric;
    };

    /** It may use the solver. */
    using Filter = std::function<bool(const Eigenpair &)>;

    /**
     * Find those with real parts in @p band and quality factors above @p
     * lowest_quality that are @p wanted.
     */
    EigenvalueSearch(HarmonicSolver     &solver,
                     unsigned int        stretching,
                     const BlochFactors &bloch,
                     const Band         &band,
                     double              lowest_quality,
                     double              tolerance,
                     Filter              wanted);

    std::vector<Eigenpair> found;
    /** Frequencies at which eigenvalues pile up, so that some are left out. */
    ComplexVector crowded;

  private:
    /** A rectangle in the logarithm of the real part, and 1/(2Q). */
    using Patch = Box;

    struct Disc
    {
      Complex center;
      double  radius;

      bool
      contains(const Complex omega) const
      {
        return std::abs(omega - center) < radius;
      }
    };

    void
    cover(const Patch &patch);

    /** Add a disc, if possible with the radius @p reach. */
    void
    search_round(Complex shift, double reach, unsigned int block_size);

    bool
    is_covered(Complex omega) const;

    HarmonicSolver    &solver;
    const unsigned int stretching;
    const BlochFactors bloch;
    const Band         band;
    const double       lowest_quality;
    /** That of Arnoldi's method. */
    const double      tolerance;
    const Filter      is_wanted;
    std::vector<Disc> discs;
  };
} // namespace polariton

#endif
