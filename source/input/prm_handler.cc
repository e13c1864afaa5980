#include <polariton/input/prm_handler.h>

#include <deal.II/base/parameter_handler.h>
#include <deal.II/base/utilities.h>

#include <sstream>

namespace polariton::Prm
{
  namespace
  {
    using dealii::ParameterHandler;

    /**
     * The characters that ParameterHandler would drop or alter, and control
     * characters to stand in for them. decode_text() lets none of those pass.
     */
    constexpr std::string_view fragile   = "#\\\t";
    constexpr std::string_view stand_ins = "\1\2\3";

    std::string
    translate(std::string            text,
              const std::string_view from,
              const std::string_view to)
    {
      for (char &c : text)
        if (const std::size_t i = from.find(c); i != std::string_view::npos)
          c = to[i];
      return text;
    }

    /**
     * The name under which ParameterHandler holds a key. The colon keeps it
     * apart from the names of that class's own records, such as "alias".
     */
    std::string
    handler_name(const std::string &key)
    {
      return translate(key, fragile, stand_ins) + ':';
    }

    void
    declare(ParameterHandler &handler, const Block &block)
    {
      for (const auto &[key, setting] : block.settings)
        handler.declare_entry(handler_name(key), "");
      for (const auto &[key, inner] : block.blocks)
        {
          handler.enter_subsection(handler_name(key));
          declare(handler, *inner);
          handler.leave_subsection();
        }
    }

    void
    fetch(ParameterHandler &handler, Block &block)
    {
      for (auto &[key, setting] : block.settings)
        setting.value =
          translate(handler.get(handler_name(key)), stand_ins, fragile);
      for (const auto &[key, inner] : block.blocks)
        {
          handler.enter_subsection(handler_name(key));
          fetch(handler, *inner);
          handler.leave_subsection();
        }
    }

    /** A name or a value, as it must stand at the end of a line. */
    std::string
    escape(const std::string &text)
    {
      std::string result;
      for (const char c : text)
        result += (c == '#') ? "\\#" : std::string(1, c);

      // An empty comment keeps a last backslash from continuing the line.
      return (!text.empty() && text.back() == '\\') ? result + " #" : result;
    }

    /** Declare all, and list the subsections in the order of printing. */
    void
    declare(ParameterHandler             &handler,
            const Listing                &listing,
            std::vector<const Listing *> &subsections)
    {
      for (const Listing::Parameter &parameter : listing.parameters)
        handler.declare_entry(parameter.name,
                              escape(parameter.value),
                              dealii::Patterns::Anything(),
                              parameter.documentation);
      for (const Listing &inner : listing.subsections)
        {
          subsections.push_back(&inner);
          handler.enter_subsection(escape(inner.title));
          declare(handler, inner, subsections);
          handler.leave_subsection();
        }
    }
  } // namespace



  void
  NormalizedText::enter_subsection(const std::string &key)
  {
    text += "subsection " + handler_name(key) + '\n';
  }



  void
  NormalizedText::leave_subsection()
  {
    text += "end\n";
  }



  void
  NormalizedText::set(const std::string &key, const std::string &value)
  {
    text += "set " + handler_name(key) + " = " +
            translate(value, fragile, stand_ins) + '\n';
  }



  void
  NormalizedText::parse_into(Block &top_level) const
  {
    ParameterHandler handler;
    declare(handler, top_level);
    handler.parse_input_from_string(text);
    fetch(handler, top_level);
  }



  std::string
  print(const Listing &top_level, const bool with_documentation)
  {
    ParameterHandler             handler;
    std::vector<const Listing *> subsections;
    declare(handler, top_level, subsections);

    std::stringstream printed;
    handler.print_parameters(printed,
                             (with_documentation ? ParameterHandler::PRM :
                                                   ParameterHandler::ShortPRM) |
                               ParameterHandler::KeepDeclarationOrder);

    // ParameterHandler has no documentation of subsections, so put that in.
    std::string result;
    auto        next = subsections.begin();
    for (std::string line; std::getline(printed, line);)
      {
        line.erase(line.find_last_not_of(' ') + 1);
        const std::string indent = line.substr(0, line.find_first_not_of(' '));
        if (with_documentation && line.rfind(indent + "subsection ", 0) == 0)
          for (const std::string &comment :
               dealii::Utilities::break_text_into_lines(
                 (*next++)->documentation, 76 - indent.size()))
            result += indent + "# " + comment + '\n';
        result += line + '\n';
      }
    return result;
  }
} // namespace polariton::Prm
