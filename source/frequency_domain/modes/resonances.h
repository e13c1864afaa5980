#ifndef polariton_frequency_domain_modes_resonances_h
#define polariton_frequency_domain_modes_resonances_h

#include "frequency_domain/harmonic_solver.h"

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
      /** The relative error of a frequency that the PML is designed for. */
      double layer_error;
      /**
       * The share of a mode's energy that may be in the highest Legendre modes.
       */
      double most_roughness;
      /** For the relative residual of an eigenpair. */
      double tolerance;
    };

    /**
     * What the operator needs: the @p stretchings of its PML, and then each
     * again with other factors.
     */
    static std::vector<AbsorbingLayer::Stretching>
    with_detuned(std::vector<AbsorbingLayer::Stretching> stretchings);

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
