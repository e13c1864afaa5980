#ifndef polariton_frequency_domain_modes_waveguide_modes_h
#define polariton_frequency_domain_modes_waveguide_modes_h

#include "frequency_domain/modes/eigenvalue_search.h"

namespace polariton
{
  /**
   * Finds the modes of a cross-section that go as exp(i k z), from one
   * frequency to the next.
   *
   * At a fixed frequency the HarmonicOperator is quadratic in k. So all other
   * coefficients are frozen, and the EigenvalueSearch takes k for its
   * frequency. The operator's ThirdDimension must have the slowness one. All
   * functions are collective.
   */
  class WaveguideModes
  {
  public:
    struct Mode
    {
      /** k over the angular frequency. */
      Complex       index;
      ComplexVector electric;
    };

    struct Settings
    {
      /** Modes above it are left out. It may be infinite. */
      double highest_index;

      /**
       * A bound on the wavenumbers of plasmons and polaritons, or zero if the
       * sheets guide none.
       */
      double shortest_wave;

      SearchLimits limits;
    };

    /**
     * For with_detuned(), which the operator needs. It is small enough for a
     * derivative.
     */
    static constexpr double detuning = 1.0001;

    /**
     * The @p solver is that of the @p matrix, whose coefficients are changed.
     */
    WaveguideModes(HarmonicOperator &matrix,
                   HarmonicSolver   &solver,
                   const Settings   &settings);

    /**
     * By falling real part. There are fewer than @p count if no more are
     * guided, and may be more. The search starts at the index @p given_top, if
     * there is one, and else above all modes.
     */
    std::vector<Mode>
    find(double omega, std::size_t count, std::optional<double> given_top);

    ComplexFields
    fields(const Mode &mode, double omega) const;

    /**
     * Whether some search has left out modes, since they pile up or are not
     * resolved.
     */
    bool is_incomplete = false;

  private:
    /** Where the search starts, given the index at which it would end. */
    double
    first_index(double omega, double lowest) const;

    /**
     * The indices of the media and the plasmons that run on into the PML, in
     * descending order. A closed box has zero.
     */
    std::vector<double>
    light_lines(double omega) const;

    /** Whether an eigenpair belongs neither to the PML nor to the mesh. */
    bool
    is_guided(const EigenvalueSearch::Eigenpair &pair, double omega);

    HarmonicOperator &matrix;
    HarmonicSolver   &solver;
    const Settings    settings;

    /** Of the terms, as they were assembled. */
    std::vector<HarmonicOperator::Coefficient> coefficients;

    /** The last frequency, and the highest index there. */
    std::optional<std::pair<double, double>> last;
  };
} // namespace polariton

#endif
