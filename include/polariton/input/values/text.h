#ifndef polariton_input_values_text_h
#define polariton_input_values_text_h

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/** Comparing, cutting and quoting what people type. All text is UTF-8. */
namespace polariton::Text
{
  /** Without blanks of any kind at either end. */
  std::string
  trim(std::string_view text);

  /** Trimmed, and with one ordinary space for each run of blanks. */
  std::string
  squeeze(std::string_view text);

  /** Squeezed, with ASCII for typographic minus signs and the micro sign. */
  std::string
  plain(std::string_view text);

  /** Plain and in lower case: the form in which names are compared. */
  std::string
  fold(std::string_view text);

  /** The trimmed parts between those separators that no parentheses enclose. */
  std::vector<std::string>
  split(std::string_view text, std::string_view separators);

  /** In quotation marks, and cut short if it would swamp a message. */
  std::string
  quote(std::string_view text);

  /** "a, b or c" */
  std::string
  alternatives(const std::vector<std::string> &words);

  /** The candidate of which @p word looks like a misspelling, if any. */
  std::optional<std::size_t>
  nearest(std::string_view word, const std::vector<std::string> &candidates);

  /** The end of a message about a wrong @p word: what would be right. */
  std::string
  advice(std::string_view word, const std::vector<std::string> &candidates);
} // namespace polariton::Text

#endif
