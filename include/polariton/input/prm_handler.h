#ifndef polariton_input_prm_handler_h
#define polariton_input_prm_handler_h

#include <polariton/input/prm_document.h>

#include <string>
#include <vector>

/** All dealings with dealii::ParameterHandler. */
namespace polariton::Prm
{
  /**
   * The statements of a file, spelt so that ParameterHandler takes them: it
   * minds letter case, and has no way to escape a # or a last backslash.
   */
  class NormalizedText
  {
  public:
    void
    enter_subsection(const std::string &key);

    void
    leave_subsection();

    void
    set(const std::string &key, const std::string &value);

    /** Declare the names in @p top_level, parse, and fill in the values. */
    void
    parse_into(Block &top_level) const;

  private:
    std::string text;
  };

  /** A subsection, or the top level, as it is to be printed. */
  struct Listing
  {
    struct Parameter
    {
      std::string name;
      std::string value;
      std::string documentation;
    };

    std::string            title;
    std::string            documentation;
    std::vector<Parameter> parameters;
    std::vector<Listing>   subsections;
  };

  /** A parameter file that parse() reads back to the same names and values. */
  std::string
  print(const Listing &top_level, bool with_documentation);
} // namespace polariton::Prm

#endif
