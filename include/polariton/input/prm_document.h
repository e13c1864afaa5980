#ifndef polariton_input_prm_document_h
#define polariton_input_prm_document_h

#include <filesystem>
#include <limits>
#include <map>
#include <memory>
#include <string>
#include <vector>

/** The syntax of parameter files, apart from what the parameters mean. */
namespace polariton::Prm
{
  /**
   * The number of a line, counted on through included files, or one of two
   * places that sort behind all lines.
   */
  using Line                  = unsigned int;
  constexpr Line command_line = std::numeric_limits<Line>::max();
  constexpr Line no_line      = command_line - 1;

  struct Fault
  {
    Line line;

    /** "Subsection/Parameter", or empty if the fault belongs to neither. */
    std::string subject;

    std::string cause;
  };

  /** A statement "set NAME = VALUE". */
  struct Setting
  {
    std::string name;
    std::string value;
    Line        line = no_line;

    /** Where the same name is set once more. */
    Line repeated_at = no_line;
  };

  /** A subsection, or the top level. Its maps are keyed by Text::fold(). */
  struct Block
  {
    std::string title;
    Line        line = no_line;

    /** Where the same subsection is opened once more. */
    Line repeated_at = no_line;

    /** Whether a line made no sense, so that anything may seem missing. */
    bool is_damaged = false;

    std::map<std::string, Setting>                settings;
    std::map<std::string, std::unique_ptr<Block>> blocks;
  };

  /** Consecutive lines of one file. */
  struct Passage
  {
    Line         first_line;
    unsigned int first_line_in_file;

    /** As it is quoted in messages. */
    std::string name;

    /** What the file's own names of files are relative to. */
    std::filesystem::path folder;
  };

  struct Document
  {
    Block              top_level;
    std::vector<Fault> faults;

    /** In order. There is at least one. */
    std::vector<Passage> passages;

    /** The first passage for the places that are no lines. */
    const Passage &
    passage_of(Line line) const;

    /** The number that a line has in its own file. */
    unsigned int
    line_in_file(Line line) const;
  };

  /**
   * Parse a text from decode_text(), and the files that it includes. Those are
   * relative to @p file, which also names the text. Faults of syntax are
   * recorded and passed over. Throws ExcInput, with the bare cause, if a limit
   * is exceeded.
   */
  Document
  parse(const std::string &text, const std::filesystem::path &file = "input");
} // namespace polariton::Prm

#endif
