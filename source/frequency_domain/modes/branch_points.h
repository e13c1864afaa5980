#ifndef polariton_frequency_domain_modes_branch_points_h
#define polariton_frequency_domain_modes_branch_points_h

#include "frequency_domain/harmonic_operator.h"

namespace polariton
{
  /**
   * The wavenumber k_b of a wave that the surroundings of a waveguide carry
   * away: light in a medium that runs on into the PML, or a wave that flat
   * layers and sheets guide there.
   *
   * A mode exp(ikz) goes as exp(iqx) in that wave, with q^2 = k_b^2 - k^2. So
   * it has an evanescent tail above k_b, and leaks below. The PML turns the
   * continuum of radiation into eigenvalues of its own, which pile up at k_b.
   */
  struct BranchPoint
  {
    /**
     * Whether no mode can be told from the PML's own eigenvalues at the
     * wavenumber @p k, since it lies within a gap or in their sector.
     */
    bool
    hides(Complex k) const;

    Complex wavenumber;

    /** Nearer above than this, a tail is too long for the PML. */
    double gap_above;

    /** Nearer below than this, a wave leaks too flatly to be absorbed. */
    double gap_below;

    /**
     * Whether all modes below it are taken to leak. That is not so for the
     * waves of a slab, into which a mode of the other polarisation hardly does.
     */
    bool ends_search;
  };

  /**
   * The branch points of a cross-section at the frequency @p omega, by falling
   * real part. A closed box has none. Collective.
   */
  std::vector<BranchPoint>
  find_branch_points(const HarmonicOperator &matrix, double omega);

  /** The one of some @p points that is nearest to @p k, or null. */
  const BranchPoint *
  nearest_of(const std::vector<BranchPoint> &points, Complex k);
} // namespace polariton

#endif
