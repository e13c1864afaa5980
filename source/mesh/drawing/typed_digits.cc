#include "mesh/drawing/typed_digits.h"

#include <polariton/geometry/plane_geometry.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <string>

namespace polariton::meshing
{
  namespace
  {
    /** The significant digits of a number, and the unit of the last one. */
    struct Decimal
    {
      /** Round to @p precision digits first. */
      Decimal(const double number, const int precision)
      {
        std::array<char, 32> buffer{};
        std::to_chars(buffer.data(),
                      buffer.data() + buffer.size() - 1,
                      std::abs(number),
                      std::chars_format::scientific,
                      precision - 1);
        const std::string text = buffer.data();
        const std::size_t mark = text.find('e');

        digits = text.substr(0, 1) + text.substr(2, mark - 2);
        digits.erase(digits.find_last_not_of('0') + 1);
        last_unit =
          std::pow(10., std::stoi(text.substr(mark + 1)) + 1. - digits.size());
      }

      std::string digits;
      double      last_unit;
    };

    /** A change of unit leaves so many digits as they were typed. */
    constexpr int reliable_digits = 13;

    /**
     * With so many digits, a number was computed, and has errors of its own.
     */
    constexpr unsigned int computed_digits = 10;
  } // namespace



  double
  rounding_error(const double number, const unsigned int least_digits)
  {
    const auto [digits, last_unit] = Decimal(number, reliable_digits);
    const bool is_round            = digits.size() < least_digits ||
                          (digits.size() == 3 && digits[2] == '5') ||
                          (digits.size() == 4 && (digits.substr(2) == "25" ||
                                                  digits.substr(2) == "75"));
    if (is_round)
      return 0.;
    if (digits.size() < computed_digits)
      return 0.5 * last_unit;

    // It may also have passed through single precision.
    if (static_cast<float>(number) == number)
      return std::numeric_limits<float>::epsilon() * std::abs(number);
    return 2. * last_unit;
  }



  double
  rounding_error(const Vec2 p, const unsigned int least_digits)
  {
    return std::max(rounding_error(p.x, least_digits),
                    rounding_error(p.y, least_digits));
  }



  double
  rounding_error(const Piece &piece, const unsigned int least_digits)
  {
    if (piece.center && !piece.via)
      return std::max(rounding_error(*piece.center, least_digits),
                      rounding_error(radius(piece), least_digits));
    return std::max({rounding_error(piece.start, least_digits),
                     rounding_error(piece.end, least_digits),
                     rounding_error(piece.via.value_or(Vec2()), least_digits)});
  }



  bool
  is_round_difference(const double difference)
  {
    // The subtraction has cost most of the digits.
    return Decimal(difference, 5).digits.size() <= 2;
  }
} // namespace polariton::meshing
