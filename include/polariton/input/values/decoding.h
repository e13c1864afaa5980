#ifndef polariton_input_values_decoding_h
#define polariton_input_values_decoding_h

#include <filesystem>
#include <string>

namespace polariton
{
  /**
   * The bytes of a file, but no more of them than it takes to see that it is
   * too long. Throws ExcInput, with the bare cause, if it cannot be read.
   */
  std::string
  read_bounded(const std::filesystem::path &file);

  /**
   * Convert text in UTF-8, UTF-16, Latin-1 or Windows-1252 to UTF-8, with line
   * feeds for line ends. Throws ExcInput, with the bare cause, if @p bytes are
   * too many, or are not text.
   */
  std::string
  decode_text(const std::string &bytes);
} // namespace polariton

#endif
