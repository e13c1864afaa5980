#ifndef polariton_input_values_numbers_h
#define polariton_input_values_numbers_h

#include <complex>
#include <string>
#include <string_view>
#include <utility>

namespace polariton
{
  /** As parse_leading_number(), for one like 2.1, 0.3i or 2.1+0.3j. */
  std::pair<std::complex<double>, std::string>
  parse_leading_complex(std::string_view text);

  /**
   * The finite number at the start of @p text, and what follows it. Throws
   * ExcInput, with the bare cause, if there is none or it has a decimal comma.
   */
  std::pair<double, std::string>
  parse_leading_number(std::string_view text);

  /** Likewise for a number that stands alone. */
  double
  parse_number(std::string_view text);

  /** Whether some comma stands right between two digits. */
  bool
  may_have_decimal_comma(std::string_view text);

  /** With at most so many significant digits, whatever the locale. */
  std::string
  format_number(double value, int digits = 12);
} // namespace polariton

#endif
