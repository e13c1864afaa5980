#include <polariton/input/section_node.h>
#include <polariton/input/text.h>

#include <algorithm>

namespace polariton
{
  std::optional<Prm::Setting>
  Section::Node::setting(const std::string &parameter) const
  {
    const std::string key = Text::fold(parameter);
    for (auto text = overrides.rbegin(); text != overrides.rend(); ++text)
      if (const std::size_t equals = text->find('=');
          equals != std::string::npos &&
          Text::fold(text->substr(0, equals)) == key)
        return Prm::Setting{parameter,
                            Text::trim(text->substr(equals + 1)),
                            Prm::command_line};

    if (block != nullptr && block->settings.count(key) != 0)
      return block->settings.at(key);
    return std::nullopt;
  }



  Section::Node::Parameter *
  Section::Node::find(const std::string &parameter)
  {
    for (Parameter &candidate : parameters)
      if (candidate.entry.name == parameter)
        return &candidate;
    return nullptr;
  }



  std::optional<std::string>
  Section::Node::declare(const Entry &entry, const std::string &form)
  {
    const std::optional<Prm::Setting> given = setting(entry.name);
    const std::string                 text =
      given ? given->value : entry.default_value.value_or("");

    if (Parameter *known = find(entry.name); known == nullptr)
      parameters.push_back({entry, form, text});
    else if (std::string &documentation = known->entry.documentation;
             documentation.find(entry.documentation) == std::string::npos)
      documentation += ' ' + entry.documentation;

    // In a named subsection that is given twice, that is the only fault.
    if (given && given->repeated_at != Prm::no_line &&
        (name.empty() || block->repeated_at == Prm::no_line))
      refuse(
        {entry.name,
         {given->repeated_at,
          subject(entry.name),
          "this is given twice, in lines " + std::to_string(given->line) +
            " and " + std::to_string(given->repeated_at) + "; remove one"}});

    if (entry.default_value == "auto" && Text::fold(text) == "auto")
      find(entry.name)->canonical = "auto";
    else if (!text.empty())
      return text;
    else if (entry.default_value != "")
      refuse({entry.name,
              {line_of(entry.name),
               subject(entry.name),
               (given ? "the value is missing; give " :
                        "this required parameter is missing; give ") +
                 form},
              given ? Refusal::other : Refusal::omission});
    return std::nullopt;
  }



  std::string
  Section::Node::subject(const std::string &parameter) const
  {
    return path + (path.empty() || parameter.empty() ? "" : "/") + parameter;
  }



  std::string
  Section::Node::locate(const Prm::Line where, const std::string &subject) const
  {
    std::string text = (where == Prm::command_line) ? "--set" : file->name;
    if (where < Prm::no_line)
      text += ':' + std::to_string(where);
    return subject.empty() ? text : text + ": " + subject;
  }



  Prm::Line
  Section::Node::line_of(const std::string &parameter) const
  {
    const std::optional<Prm::Setting> given = setting(parameter);
    return given ? given->line : line;
  }



  void
  Section::Node::refuse(Refusal refusal)
  {
    const auto is_earlier = [&](const Refusal &other) {
      return other.parameter == refusal.parameter &&
             (!other.parameter.empty() ||
              other.fault.cause == refusal.fault.cause);
    };
    if (!file->is_listing &&
        std::none_of(refusals.begin(), refusals.end(), is_earlier))
      refusals.push_back(std::move(refusal));
  }



  void
  Section::Node::refuse(const std::string &parameter, const std::string &cause)
  {
    refuse({parameter, {line_of(parameter), subject(parameter), cause}});
  }



  bool
  Section::Node::ok() const
  {
    for (const Kind &kind : kinds)
      for (const auto &node : kind.nodes)
        if (!node->ok())
          return false;
    return refusals.empty();
  }
} // namespace polariton
