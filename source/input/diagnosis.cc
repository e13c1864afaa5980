#include "input/diagnosis.h"

#include <polariton/input/values/text.h>

#include <algorithm>

namespace polariton
{
  namespace
  {
    /** A name that the user wrote, and where. */
    using Mention = std::pair<std::string, Prm::Line>;

    /** The first name in the path of an override, and if it is a parameter. */
    std::pair<std::string, bool>
    head_of(const std::string &override_text)
    {
      const std::size_t end = override_text.find_first_of("/=");
      return {Text::squeeze(override_text.substr(0, end)),
              end == std::string::npos || override_text[end] == '='};
    }

    /** As many words from the start of @p title as @p model has. */
    std::string
    leading_words(const std::string &title, const std::string &model)
    {
      std::size_t end = title.find(' ');
      for (const char c : model)
        if (c == ' ' && end != std::string::npos)
          end = title.find(' ', end + 1);
      return title.substr(0, end);
    }

    /** The position of the first choice that may not be the one meant. */
    std::size_t
    first_doubtful_choice(const Section::Node         &node,
                          const std::set<std::string> &misspelt)
    {
      const auto is_doubtful = [&](const Section::Node::Parameter &parameter) {
        return parameter.is_undecided ||
               (parameter.is_choice &&
                misspelt.count(parameter.entry.name) != 0);
      };
      return std::find_if(node.parameters.begin(),
                          node.parameters.end(),
                          is_doubtful) -
             node.parameters.begin();
    }

    /** Report the settings that nobody read; return the names they aim at. */
    std::set<std::string>
    diagnose_settings(const Section::Node     &node,
                      std::vector<Prm::Fault> &faults)
    {
      std::vector<Mention> mentions;
      if (node.block != nullptr)
        for (const auto &[key, given] : node.block->settings)
          mentions.emplace_back(given.name, given.line);
      for (const std::string &text : node.overrides)
        if (const auto [head, is_parameter] = head_of(text); !is_parameter)
          continue;
        else if (text.find('=') != std::string::npos)
          mentions.emplace_back(head, Prm::command_line);
        else
          faults.push_back(
            {Prm::command_line,
             node.subject(head),
             "the value is missing; write Subsection/Name=value"});

      std::vector<std::string> names;
      for (const Section::Node::Parameter &parameter : node.parameters)
        names.push_back(parameter.entry.name);

      std::set<std::string> misspelt;
      std::vector<Mention>  strangers;
      for (const auto &[written, where] : mentions)
        if (const auto i = Text::nearest(written, names); !i)
          strangers.emplace_back(written, where);
        else if (Text::fold(written) != Text::fold(names[*i]))
          {
            faults.push_back(
              {where,
               node.subject(written),
               "unknown parameter; " + Text::advice(written, names)});
            if (!node.setting(names[*i]))
              misspelt.insert(names[*i]);
          }

      // The others may be right for the choice that the user meant to make.
      if (first_doubtful_choice(node, misspelt) == node.parameters.size())
        for (const auto &[written, where] : strangers)
          if (node.excused_by_guess.count(Text::fold(written)) == 0)
            faults.push_back(
              {where,
               node.subject(written),
               "unknown parameter, or one without use in this place" +
                 (names.empty() ? "" : "; " + Text::advice(written, names))});
      return misspelt;
    }

    /** Likewise for subsections. */
    std::set<std::string>
    diagnose_blocks(const Section::Node &node, std::vector<Prm::Fault> &faults)
    {
      std::vector<Mention> mentions;
      if (node.block != nullptr)
        for (const auto &[key, inner] : node.block->blocks)
          if (node.claimed.count(inner.get()) == 0 && !key.empty())
            mentions.emplace_back(inner->title, inner->line);
      for (const std::string &text : node.overrides)
        if (const auto [head, is_parameter] = head_of(text); !is_parameter)
          mentions.emplace_back(head, Prm::command_line);

      std::set<std::string> misspelt;
      for (const auto &[written, where] : mentions)
        {
          // Kinds are compared without the user's name, which is never wrong.
          std::vector<std::string> forms;
          std::vector<std::string> corrections;
          std::vector<std::string> corrected_kinds;
          for (const Section::Node::Kind &kind : node.kinds)
            {
              forms.push_back(kind.name + (kind.is_named ? " NAME" : ""));
              const std::string head = leading_words(written, kind.name);
              const std::string rest = written.substr(head.size());
              if (!Text::nearest(head, {kind.name}) &&
                  !Text::nearest(written, {kind.name}))
                continue;
              corrections.push_back(kind.is_named && !rest.empty() ?
                                      kind.name + rest :
                                      forms.back());
              corrected_kinds.push_back(kind.name);
            }

          std::string advice = forms.empty() ?
                                 "none can stand in this place" :
                                 "use " + Text::alternatives(forms);
          if (!corrections.empty())
            {
              const auto i = Text::nearest(written, corrections).value_or(0);
              advice = "did you mean " + Text::quote(corrections[i]) + "?";
              misspelt.insert(corrected_kinds[i]);
            }
          faults.push_back(
            {where, node.subject(written), "unknown subsection; " + advice});
        }
      return misspelt;
    }

    /**
     * Whether a @p trial finds no fault with a parameter: it does not refuse
     * it, and it reads it if it is set.
     */
    bool
    accepts(const Section::Node &trial, const std::string &name)
    {
      const auto is_read = [&](const Section::Node::Parameter &parameter) {
        return parameter.entry.name == name;
      };
      const auto is_refused = [&](const Section::Node::Refusal &refusal) {
        return refusal.parameter == name;
      };
      return std::none_of(trial.refusals.begin(),
                          trial.refusals.end(),
                          is_refused) &&
             (!trial.setting(name) || std::any_of(trial.parameters.begin(),
                                                  trial.parameters.end(),
                                                  is_read));
    }
  } // namespace



  unsigned int
  guess_choice(Section::Node                    &node,
               const std::vector<Section::Node> &trials,
               const unsigned int                fallback)
  {
    std::vector<unsigned int> n_settings_read(trials.size());
    unsigned int              best = fallback;
    for (unsigned int i = 0; i < trials.size(); ++i)
      for (const Section::Node::Parameter &parameter : trials[i].parameters)
        if (node.setting(parameter.entry.name))
          ++n_settings_read[i];
    for (unsigned int i = 0; i < trials.size(); ++i)
      if (n_settings_read[i] > n_settings_read[best])
        best = i;

    // The parameters that were read before the choice do not depend on it.
    std::set<std::string> names;
    for (const Section::Node &trial : trials)
      for (std::size_t p = node.parameters.size(); p < trial.parameters.size();
           ++p)
        names.insert(trial.parameters[p].entry.name);

    for (unsigned int i = 0; i < trials.size(); ++i)
      for (const std::string &name : names)
        if (n_settings_read[i] == n_settings_read[best] &&
            accepts(trials[i], name))
          node.excused_by_guess.insert(Text::fold(name));
    return best;
  }



  void
  diagnose(const Section::Node &node, std::vector<Prm::Fault> &faults)
  {
    const std::set<std::string> misspelt = diagnose_settings(node, faults);
    const std::set<std::string> misspelt_kinds = diagnose_blocks(node, faults);
    const bool is_damaged = node.block != nullptr && node.block->is_damaged;

    std::set<std::string> excused = misspelt;
    for (std::size_t i = first_doubtful_choice(node, misspelt) + 1;
         i < node.parameters.size();
         ++i)
      excused.insert(node.parameters[i].entry.name);

    // What is not set may only seem to be missing, because of another fault.
    for (const Section::Node::Refusal &refusal : node.refusals)
      {
        if (node.excused_by_guess.count(Text::fold(refusal.parameter)) != 0)
          continue;

        const bool is_absence =
          refusal.fault.line == node.line &&
          (node.line != Prm::command_line || !node.setting(refusal.parameter));
        const bool follows =
          is_damaged || (refusal.reason == Section::Node::Refusal::omission ?
                           excused.count(refusal.parameter) != 0 :
                           !excused.empty() || !misspelt_kinds.empty());
        if (!is_absence || !follows ||
            refusal.reason == Section::Node::Refusal::no_name)
          faults.push_back(refusal.fault);
      }

    for (const Section::Node::Kind &kind : node.kinds)
      for (const auto &inner : kind.nodes)
        if (inner->block != nullptr || !inner->overrides.empty() ||
            (!is_damaged && misspelt_kinds.count(kind.name) == 0))
          diagnose(*inner, faults);
  }
} // namespace polariton
