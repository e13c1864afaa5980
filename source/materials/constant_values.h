#ifndef polariton_materials_constant_values_h
#define polariton_materials_constant_values_h

#include <polariton/base/exceptions.h>

#include <complex>

namespace polariton
{
  /**
   * The real part of a material constant, which is called @p noun. Throws
   * ExcInput, with the bare cause, unless the time domain can take it.
   */
  inline double
  positive_constant(const std::complex<double> value,
                    const std::string         &noun,
                    const std::string         &remedy)
  {
    if (value.imag() != 0.)
      throw ExcInput(
        "no causal medium has the same complex " + noun +
        " at all frequencies, so the time domain cannot take it; " + remedy);
    if (value.real() <= 0.)
      throw ExcInput(
        "the value must be positive: a constant " + noun +
        " that is negative or zero is ill-posed in the time domain; " + remedy);
    return value.real();
  }
} // namespace polariton

#endif
