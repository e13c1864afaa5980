#ifndef polariton_input_section_node_h
#define polariton_input_section_node_h

#include <polariton/input/prm_document.h>
#include <polariton/input/prm_handler.h>
#include <polariton/input/section.h>

#include <set>

namespace polariton
{
  /**
   * The state behind a Section: what the user wrote there, what the program
   * has asked for, and the faults found. Only the input layer includes this.
   */
  struct Section::Node
  {
    /** What all sections of a file share. */
    struct File
    {
      std::string name;

      Prm::Document document;
      Units         units;
      bool          is_listing = false;
    };

    /** A parameter that the program has read. */
    struct Parameter
    {
      Entry entry;

      /** What it accepts, such as "a number from 1 to 6". */
      std::string form;

      /** For ParameterFile::resolved(). */
      std::string value = {};

      /** For ParameterFile::values(). */
      std::string canonical = {};

      /** Whether it may decide which parameters are read after it. */
      bool is_choice = false;

      /** Whether it is a choice, and we cannot tell which was meant. */
      bool is_undecided = false;
    };

    /** A kind of subsection that the program has asked for. */
    struct Kind
    {
      std::string                        name;
      std::string                        documentation;
      bool                               is_named;
      std::vector<std::shared_ptr<Node>> nodes = {};
    };

    /** A fault of one parameter, or of the section if that is empty. */
    struct Refusal
    {
      enum Reason
      {
        /** A required parameter is not set. */
        omission,
        /** The subsection has no name, whatever stands in it. */
        no_name,
        other
      };

      std::string parameter;
      Prm::Fault  fault;
      Reason      reason = other;
    };

    /** @name Parameters */
    /** @{ */
    /** What the user set, on the command line or else in the file. */
    std::optional<Prm::Setting>
    setting(const std::string &parameter) const;

    /** The record of a parameter that was read, or null. */
    Parameter *
    find(const std::string &parameter);

    /** Record a parameter, and return its text if there is one to parse. */
    std::optional<std::string>
    declare(const Entry &entry, const std::string &form);

    /**
     * Declare and parse a parameter; @p spell gives the canonical form of what
     * @p parse returns. If that throws, record the fault and return none.
     */
    template <typename Parse, typename Spell>
    auto
    read(const Entry       &entry,
         const std::string &form,
         const Parse       &parse,
         const Spell       &spell) -> std::optional<decltype(parse(form))>
    {
      try
        {
          if (const std::optional<std::string> text = declare(entry, form))
            {
              auto value                  = parse(*text);
              find(entry.name)->canonical = spell(value);
              return value;
            }
        }
      catch (const ExcInput &fault)
        {
          refuse(entry.name, fault.what());
        }
      return std::nullopt;
    }

    /** "Subsection/Parameter" */
    std::string
    subject(const std::string &parameter) const;

    /** "file:line: subject" */
    std::string
    locate(Prm::Line where, const std::string &subject) const;

    Prm::Line
    line_of(const std::string &parameter) const;

    void
    refuse(Refusal refusal);

    void
    refuse(const std::string &parameter, const std::string &cause);

    bool
    ok() const;
    /** @} */

    /** @name Subsections */
    /** @{ */
    /** The subsections of a kind. The first call claims them from the input. */
    const Kind &
    subsections(const Kind &kind);

    void
    claim_plain(Kind &kind);

    void
    claim_named(Kind &kind);

    /** Whether the override belongs to this kind, and is hence dealt with. */
    bool
    claim_named_override(Kind &kind, const std::string &text);

    Node &
    add_node(Kind &kind, const std::string &user_name, const Prm::Block *input);
    /** @} */

    std::shared_ptr<File> file;

    /** The subsection in the file, or null. */
    const Prm::Block *block = nullptr;
    Prm::Line         line  = Prm::no_line;

    /** "ring", "Sheet ring", and the titles from the top level on. */
    std::string name;
    std::string title;
    std::string path;

    /** The overrides that no subsection has claimed, less this one's path. */
    std::vector<std::string> overrides;

    /** The blocks that belong to one of the kinds. */
    std::set<const Prm::Block *> claimed;

    std::vector<Parameter> parameters;
    std::vector<Kind>      kinds;
    std::vector<Refusal>   refusals;

    /**
     * The folded names of the parameters whose faults are not reported, since
     * they may be due to our guess at a wrong choice.
     */
    std::set<std::string> excused_by_guess;
  };
} // namespace polariton

#endif
