#ifndef polariton_frequency_domain_modes_resonances_h
#define polariton_frequency_domain_modes_resonances_h

#include "frequency_domain/modes/eigenvalue_search.h"

namespace polariton
{
  /**
   * The resonances of a device: those eigenvalues of its HarmonicOperator that
   * belong neither to the PML nor to the mesh. Collective.
   */
  struct Resonances
  {
    struct Mode
    {
      /**
       * Infinite if the width is below what round-off and the PML leave in
       * doubt.
       */
      double
      quality() const;

      Complex       omega;
      ComplexVector electric;
      /** How far it moves with the PML. */
      double doubt;
    };

    struct Settings
    {
      Band         band;
      double       lowest_quality;
      BlochFactors bloch;
      SearchLimits limits;
    };

    /**
     * For with_detuned(), which the operator needs. The PML's modes lie on
     * rays, which this turns aside.
     */
    static constexpr Complex detuning{0.89, 0.135};

    Resonances(HarmonicSolver &solver, const Settings &settings);

    /** By ascending frequency. */
    std::vector<Mode> modes;
    /** As in EigenvalueSearch. */
    ComplexVector crowded;
    /** Those that are left out since the mesh does not resolve them. */
    ComplexVector unresolved;
  };
} // namespace polariton

#endif
