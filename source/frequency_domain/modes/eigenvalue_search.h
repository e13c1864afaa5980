#ifndef polariton_frequency_domain_modes_eigenvalue_search_h
#define polariton_frequency_domain_modes_eigenvalue_search_h

#include "frequency_domain/harmonic_solver.h"
#include "frequency_domain/modes/branch_points.h"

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

    /**
     * The search keeps the eigenpairs that are @p wanted. The @p branch_points
     * tell it where the PML's eigenvalues pile up.
     */
    EigenvalueSearch(HarmonicSolver          &solver,
                     unsigned int             stretching,
                     const BlochFactors      &bloch,
                     double                   tolerance,
                     Filter                   wanted,
                     std::vector<BranchPoint> branch_points = {});

    /**
     * Find those with real parts in a @p range, and with quality factors above
     * some @p quality.
     */
    void
    find_all(const Band &range, double quality);

    /**
     * Go down the real axis through a @p range, until there are @p count above
     * the last disc's edge. The first disc reaches above the range, and what it
     * finds there counts up to a @p limit. The PML's eigenvalues pile up at the
     * low end of the range, so the search stops a @p gap above that.
     */
    void
    find_highest(const Band &range,
                 double      gap,
                 double      limit,
                 double      quality,
                 std::size_t count);

    /**
     * Cover the plane outward from a @p target on the real axis, until the
     * @p count nearest eigenvalues with real parts below a @p limit are known.
     * The parts that the PML hides at the branch points are passed over.
     * Returns the distance from the target up to which all is covered, which is
     * infinite if nothing is left to search.
     */
    double
    find_nearest(double      target,
                 double      limit,
                 double      quality,
                 std::size_t count);

    /** Find the eigenvalues that lie at or near some @p expected ones. */
    void
    find_again(const ComplexVector &expected, double quality);

    std::vector<Eigenpair> found;
    /** Frequencies at which eigenvalues pile up, so that some are left out. */
    ComplexVector crowded;

  private:
    /**
     * A rectangle. Its coordinates are the logarithm of the real part and
     * 1/(2Q) in find_all(), and the real and imaginary part in find_nearest().
     */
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
     * @p least. It need not hold more than @p enough candidates. A single
     * starting vector suits a disc that is likely to be empty.
     */
    void
    search_round(Complex      shift,
                 double       reach,
                 double       least,
                 std::size_t  enough,
                 unsigned int block_size = 2);

    /**
     * Where to centre a disc that is to cover a @p point on the way out from a
     * @p target.
     */
    Complex
    center_for(Complex point, double target) const;

    /** The distance to the nearest branch point, or else to zero. */
    double
    room_at(Complex point) const;

    /** Add discs at some @p points, so that each lies well within one. */
    void
    search_at(const ComplexVector &points);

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
    const double                   tolerance;
    const Filter                   is_wanted;
    const std::vector<BranchPoint> branch_points;
    std::vector<Disc>              discs;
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
