#ifndef polariton_frequency_domain_roughness_h
#define polariton_frequency_domain_roughness_h

#include "frequency_domain/harmonic_operator.h"

namespace polariton
{
  /**
   * The energy of complex fields in each cell, and how much of it is barely
   * resolved.
   */
  struct Roughness
  {
    /** The PML counts with the moduli of its factors for that @p stretching. */
    Roughness(const HarmonicOperator &matrix,
              const ComplexFields    &fields,
              unsigned int            stretching);

    /** Of the whole energy. */
    struct Shares
    {
      double in_layer;

      /** In the last rows of the PML. */
      double at_the_end;

      /** Of that in the box, what is in the highest modes. */
      double rough;
    };

    /** Collective. */
    Shares
    shares() const;

    const Space        &space;
    std::vector<double> energies;
    /**
     * That of the highest Legendre modes of E and H. It is the square of the
     * error that one degree less would have, and serves as an indicator.
     */
    std::vector<double> squares;
  };
} // namespace polariton

#endif
