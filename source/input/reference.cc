#include <polariton/input/section_node.h>

namespace polariton
{
  namespace
  {
    /** What a parameter takes, given what its @p form of value is. */
    std::string
    accepted_values(const Entry &entry, const std::string &form)
    {
      const bool lacks_auto =
        entry.default_value == "auto" && form.find("auto") == std::string::npos;
      return lacks_auto ? "auto, or " + form : form;
    }

    std::string
    table_row(const std::vector<std::string> &cells)
    {
      std::string row = "|";
      for (const std::string &cell : cells)
        {
          row += ' ';
          for (const char c : cell)
            row += c == '|' ? "\\|" : std::string(1, c == '\n' ? ' ' : c);
          row += " |";
        }
      return row + '\n';
    }
  } // namespace



  Prm::Listing
  Section::Node::listing(const bool as_reference) const
  {
    Prm::Listing result{title, "", {}, {}};
    for (const Parameter &parameter : parameters)
      {
        const Entry &entry = parameter.entry;
        result.parameters.push_back(
          {entry.name,
           as_reference ? entry.default_value.value_or("") : parameter.value,
           entry.documentation +
             (entry.default_value ? " Takes: " : " Required. Takes: ") +
             accepted_values(entry, parameter.form)});
      }

    for (const Kind &kind : kinds)
      for (const auto &node : kind.nodes)
        {
          result.subsections.push_back(node->listing(as_reference));
          result.subsections.back().documentation =
            kind.documentation +
            (kind.is_named ? " Any number, each with a name of your choice." :
                             "");
        }
    return result;
  }



  std::string
  Section::Node::markdown() const
  {
    std::string page;
    if (!parameters.empty())
      page = "\n| Parameter | Default | Takes | Meaning |\n|---|---|---|---|\n";
    for (const Parameter &parameter : parameters)
      {
        const auto &[entry_name, preset, documentation] = parameter.entry;
        page += table_row({'`' + entry_name + '`',
                           !preset         ? "required" :
                           preset->empty() ? "none" :
                                             '`' + *preset + '`',
                           accepted_values(parameter.entry, parameter.form),
                           documentation});
      }

    for (const Kind &kind : kinds)
      if (!kind.nodes.empty())
        page += (path.empty() ? "\n## " : "\n### ") + kind.name +
                (kind.is_named ? " NAME" : "") + "\n\n" + kind.documentation +
                '\n' + kind.nodes.front()->markdown();
    return page;
  }



  void
  Section::Node::collect_values(
    std::map<std::string, std::string> &values) const
  {
    for (const Parameter &parameter : parameters)
      values[subject(parameter.entry.name)] = parameter.canonical;
    for (const Kind &kind : kinds)
      for (const auto &node : kind.nodes)
        node->collect_values(values);
  }
} // namespace polariton
