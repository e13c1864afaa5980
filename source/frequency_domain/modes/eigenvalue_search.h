#ifndef polariton_frequency_domain_modes_eigenvalue_search_h
#define polariton_frequency_domain_modes_eigenvalue_search_h

#include "frequency_domain/harmonic_solver.h"

namespace polariton
{
  /** What an eigenpair has to meet to count as a mode of the device. */
  struct SearchLimits
  {
    /** The relative error of an eigenvalue that the PML is designed for. */
    double layer_error;

    /** The share of its energy that may be in the highest Legendre modes. */
    double most_roughness;

    /** For its relative residual. */
    double tolerance;
  };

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

    /** The search keeps the eigenpairs that are @p wanted. */
    EigenvalueSearch(HarmonicSolver     &solver,
                     unsigned int        stretching,
                     const BlochFactors &bloch,
                     double              tolerance,
                     Filter              wanted);

    /**
     * Find those with real parts in a @p range, and with quality factors above
     * some @p quality.
     */
    void
    find_all(const Band &range, double quality);

    /**
     * Go down the real axis through a @p range, until there are @p count above
     * the last disc's edge. The first disc reaches above the range, and what it
     * finds there counts up to a @p limit.
     */
    void
    find_highest(const Band &range,
                 double      limit,
                 double      quality,
                 std::size_t count);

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

    /**
     * Add a disc, if possible with the radius @p reach, and at least with the
     * @p least. It need not hold more than @p enough candidates.
     */
    void
    search_round(Complex      shift,
                 double       reach,
                 double       least,
                 std::size_t  enough,
                 unsigned int block_size = 2);

    /** Whether an eigenvalue is in the part of the plane, and new. */
    bool
    is_candidate(Complex omega) const;

    bool
    is_covered(Complex omega) const;

    HarmonicSolver    &solver;
    const unsigned int stretching;
    const BlochFactors bloch;
    Band               band{};
    double             lowest_quality = 0.;
    /** That of Arnoldi's method. */
    const double      tolerance;
    const Filter      is_wanted;
    std::vector<Disc> discs;
    /** All eigenvalues in them, wanted or not. */
    ComplexVector seen;
  };
  /**
   * The @p stretchings of a PML, and then each again with a @p factor on its
   * absorbing rows. That moves the PML's own eigenvalues.
   */
  std::vector<AbsorbingLayer::Stretching>
  with_detuned(std::vector<AbsorbingLayer::Stretching> stretchings,
               Complex                                 factor);
} // namespace polariton

#endif
