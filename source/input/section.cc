#include <polariton/input/section_node.h>
#include <polariton/input/text.h>

#include <utility>

namespace polariton
{
  Range
  Range::positive()
  {
    return {0., std::numeric_limits<double>::max(), true};
  }



  Range
  Range::not_negative()
  {
    return {0., std::numeric_limits<double>::max(), false};
  }



  Section::Section(std::shared_ptr<Node> node)
    : node(std::move(node))
  {}



  Section
  Section::subsection(const std::string &kind,
                      const std::string &documentation) const
  {
    return Section(node->subsections({kind, documentation, false}).nodes[0]);
  }



  std::vector<Section>
  Section::named_subsections(const std::string &kind,
                             const std::string &documentation) const
  {
    std::vector<Section> sections;
    for (const auto &inner :
         node->subsections({kind, documentation, true}).nodes)
      sections.push_back(Section(inner));
    return sections;
  }



  const std::string &
  Section::name() const
  {
    return node->name;
  }



  const Units &
  Section::units() const
  {
    return node->file->units;
  }



  std::optional<std::string>
  Section::peek(const std::string &parameter) const
  {
    if (const std::optional<Prm::Setting> given = node->setting(parameter))
      return Text::plain(given->value);
    return std::nullopt;
  }



  Origin
  Section::origin(const std::string &parameter) const
  {
    return {node->locate(node->line_of(parameter), node->subject(parameter))};
  }



  void
  Section::refuse(const std::string &parameter, const std::string &cause) const
  {
    node->refuse(parameter, cause);
  }



  bool
  Section::ok() const
  {
    return node->ok();
  }



  bool
  Section::is_listing() const
  {
    return node->file->is_listing;
  }



  void
  Section::resolve(const std::string &parameter, const std::string &value) const
  {
    Node::Parameter *const known = node->find(parameter);
    if (known == nullptr)
      throw std::logic_error(node->subject(parameter) +
                             " is resolved, but was never read.");
    known->value = value;
  }
} // namespace polariton
