#ifndef polariton_input_prm_handler_h
#define polariton_input_prm_handler_h

#include <polariton/compatibility/normalized_text.h>

#include <string>
#include <vector>

/** Printing parameter files, by dealii::ParameterHandler. */
namespace polariton::Prm
{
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
