#ifndef polariton_input_values_value_parser_h
#define polariton_input_values_value_parser_h

#include <polariton/input/section.h>

/**
 * The values of parameters from their text. The parsing functions throw
 * ExcInput, with the bare cause, for a text that they refuse.
 */
namespace polariton::ValueParser
{
  unsigned int
  choice(const std::string &text, const std::vector<std::string> &choices);

  unsigned int
  integer(const std::string &text, unsigned int low, unsigned int high);

  double
  number(const std::string &text, const Range &range);

  double
  quantity(const std::string &text,
           Dimension          dimension,
           const Range       &range,
           const Units       &units);

  std::vector<double>
  quantities(const std::string &text,
             Dimension          dimension,
             const Range       &range,
             const Units       &units);

  /** The absolute name of a readable file, given relative to @p folder. */
  std::filesystem::path
  file(const std::string &text, const std::filesystem::path &folder);

  /**
   * The files of a list that is separated by commas. A comma separates only
   * after the name of a file that exists, so that names may hold commas.
   */
  std::vector<std::filesystem::path>
  files(const std::string &text, const std::filesystem::path &folder);

  /** @name One spelling for all values that are equal but for round-off */
  /** @{ */
  std::string
  spell(double value);

  std::string
  spell(Vec2 point);

  std::string
  spell(const Box &box);

  std::string
  spell(const Piece &piece);

  std::string
  spell(const Shape &shape);

  std::string
  spell(const Expression::Constants &constants);

  template <typename T>
  std::string
  spell(const std::vector<T> &values)
  {
    std::string text;
    for (const T &value : values)
      text += (text.empty() ? "" : "; ") + spell(value);
    return text;
  }
  /** @} */
} // namespace polariton::ValueParser

#endif
