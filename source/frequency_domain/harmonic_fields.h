#ifndef polariton_frequency_domain_harmonic_fields_h
#define polariton_frequency_domain_harmonic_fields_h

#include "frequency_domain/harmonic_space.h"

namespace polariton
{
  /**
   * E, H and the sheets' currents, given a cell vector that @p loads have
   * caused. A waveguide's mode brings its own ThirdDimension::kappa().
   */
  ComplexFields
  fields_of(const HarmonicSpace             &space,
            const ComplexVector             &electric,
            Complex                          omega,
            const std::vector<HarmonicLoad> &loads = {},
            std::optional<Complex>           kappa = {});

  /** From E. */
  void
  set_sheet_currents(const Space &space, Complex omega, ComplexFields &fields);

  /** Of some @p values on each rank, the one of largest modulus. */
  Complex
  peak_of(const ComplexVector &values, const Communicator &communicator);
} // namespace polariton

#endif
