#ifndef polariton_input_parameter_file_h
#define polariton_input_parameter_file_h

#include <polariton/input/section.h>

#include <filesystem>
#include <string>
#include <vector>

namespace polariton
{
  /**
   * A parameter file, together with the overrides of the command line.
   *
   * Read all parameters through root(), then call finish(). The parameter
   * "Length unit" and the subsection "Constants" are read by the constructor,
   * since others depend on them.
   */
  class ParameterFile
  {
  public:
    /**
     * Load a file. Each override has the form "Subsection/Name=value". Throws
     * ExcInput if the file cannot be read as text.
     */
    explicit ParameterFile(const std::filesystem::path    &file,
                           const std::vector<std::string> &overrides = {});

    /** The same for a text that the caller holds. */
    static ParameterFile
    from_text(const std::string              &text,
              const std::vector<std::string> &overrides = {});

    /** No file: collect the declarations of all parameters. */
    static ParameterFile
    listing();

    Section
    root() const;

    /** Whether no fault was recorded so far. */
    bool
    ok() const;

    /**
     * Throw ExcInput with all faults in the order of their lines, if there
     * are any. What the file sets but nobody has read is a fault.
     */
    void
    finish() const;

    /**
     * A parameter file of all that was read, with defaults and resolved values
     * filled in, named subsections in their order and file names absolute.
     */
    std::string
    resolved() const;

    /** The same with some values replaced, by their keys in values(). */
    std::string
    resolved(const std::map<std::string, std::string> &choices) const;

    /** A parameter file of all declarations, with their documentation. */
    std::string
    commented() const;

    /** The same as a Markdown page. */
    std::string
    markdown() const;

    /**
     * All that was read, keyed by "Subsection/Name", in a spelling that is the
     * same for equal values however they were written ("1 ps", "1000fs").
     */
    std::map<std::string, std::string>
    values() const;

    /**
     * The titles of the subsections that the user has named, as in values().
     */
    std::vector<std::string>
    named_titles() const;

    /** The keys of values() for which the user gave another text than the
     * default. */
    std::vector<std::string>
    changed_from_default() const;

    /**
     * A short text that changes with the version, with any of the values(), and
     * with the files that those name.
     */
    std::string
    fingerprint() const;

  private:
    explicit ParameterFile(Section top_level);

    /** The top level of the text of the file @p name. */
    static Section
    load(const std::string &bytes,
         const std::string &name,

         const std::vector<std::string> &overrides);

    Section top_level;
  };
} // namespace polariton

#endif
