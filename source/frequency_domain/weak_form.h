#ifndef polariton_frequency_domain_weak_form_h
#define polariton_frequency_domain_weak_form_h

#include "frequency_domain/harmonic_operator.h"

namespace polariton
{
  /**
   * Assemble each term of the weak form once, for all frequencies and @p
   * stretchings.
   */
  HarmonicOperator
  assemble_weak_form(const HarmonicSpace                    &space,
                     std::vector<AbsorbingLayer::Stretching> stretchings);
} // namespace polariton

#endif
