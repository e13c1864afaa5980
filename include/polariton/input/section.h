#ifndef polariton_input_section_h
#define polariton_input_section_h

#include <polariton/base/exceptions.h>
#include <polariton/geometry/shapes.h>
#include <polariton/input/values/expression.h>
#include <polariton/input/values/units.h>

#include <filesystem>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace polariton
{
  /** The declaration of a parameter. */
  struct Entry
  {
    std::string name;

    /** The default as a user would write it, or Entry::required. */
    std::optional<std::string> default_value;

    std::string documentation;

    static constexpr std::nullopt_t required = std::nullopt;
  };

  /** The values that a number may take, in the program's units. */
  struct Range
  {
    double low          = -std::numeric_limits<double>::max();
    double high         = std::numeric_limits<double>::max();
    bool   excludes_low = false;

    static Range
    positive();

    static Range
    not_negative();
  };

  /**
   * A handle to one subsection of a ParameterFile, or to its top level.
   *
   * To read a parameter is to declare it, so name, default and documentation
   * stand once, beside the code that uses the value. A bad value throws
   * nothing here: the fault is recorded, a harmless value is returned, and
   * ParameterFile::finish() reports all faults at once. Quantities come back
   * in the program's units, see Units.
   *
   * The functions that return an optional give none for the value "auto" if
   * that is the default, and for an empty value if the default is empty.
   * Those that return a list give an empty one in the same cases.
   */
  class Section
  {
  public:
    /** The subsection @p kind, whether or not the file has it. */
    Section
    subsection(const std::string &kind, const std::string &documentation) const;

    /** All subsections "@p kind NAME", in the order of the file. */
    std::vector<Section>
    named_subsections(const std::string &kind,
                      const std::string &documentation) const;

    /** The name that the user gave to this subsection. */
    const std::string &
    name() const;

    const Units &
    units() const;

    /** @name Reading */
    /** @{ */
    std::string
    text(const Entry &entry) const;

    /** The position of the value among @p choices. */
    unsigned int
    choice(const Entry &entry, const std::vector<std::string> &choices) const;

    /**
     * A choice that decides which parameters follow. If the value is none of
     * the @p choices, @p read_parameters is tried for each of them on a copy
     * of this section. The result is then the choice that best fits what the
     * user wrote, so that the section's other faults are found as well.
     */
    unsigned int
    choice(const Entry                    &entry,
           const std::vector<std::string> &choices,
           const std::function<void(const std::string &, const Section &)>
             &read_parameters) const;

    /** The positions for a list of values separated by commas. */
    std::vector<unsigned int>
    choices(const Entry &entry, const std::vector<std::string> &choices) const;

    unsigned int
    integer(const Entry &entry, unsigned int low, unsigned int high) const;

    std::optional<unsigned int>
    optional_integer(const Entry &entry,
                     unsigned int low,
                     unsigned int high) const;

    /** Whole numbers separated by commas or semicolons. */
    std::vector<unsigned int>
    integers(const Entry &entry, unsigned int low, unsigned int high) const;

    double
    number(const Entry &entry, const Range &range = {}) const;

    std::optional<double>
    optional_number(const Entry &entry, const Range &range = {}) const;

    /** A number with its unit. Only lengths may go without. */
    double
    quantity(const Entry &entry,
             Dimension    dimension,
             const Range &range = {}) const;

    std::optional<double>
    optional_quantity(const Entry &entry,
                      Dimension    dimension,
                      const Range &range = {}) const;

    /**
     * Quantities separated by commas or semicolons. Voltages and electric
     * fields may go without unit, and are then in V and V/m.
     */
    std::vector<double>
    quantities(const Entry &entry,
               Dimension    dimension,
               const Range &range = {}) const;

    Vec2
    point(const Entry &entry) const;

    /** "x, y; x, y; ..." */
    std::vector<Vec2>
    points(const Entry &entry) const;

    std::optional<Box>
    box(const Entry &entry) const;

    Path
    path(const Entry &entry) const;

    std::optional<Shape>
    shape(const Entry &entry) const;

    /** "name = number, name = number, ..." */
    Expression::Constants
    constants(const Entry &entry) const;

    /** An empty value gives an Expression without a formula. */
    Expression
    expression(const Entry                    &entry,
               const std::vector<std::string> &variables,
               const Expression::Constants    &constants,
               unsigned int                    n_components = 1) const;

    /**
     * A value of a kind of one's own, which @p form describes. Unless it is
     * empty, its text goes to @p parse. That throws ExcInput with the bare
     * cause, or returns a spelling that is the same for equal values.
     */
    void
    parse(const Entry                                           &entry,
          const std::string                                     &form,
          const std::function<std::string(const std::string &)> &parse) const;

    /** The absolute name of a readable file, given relative to this one. */
    std::optional<std::filesystem::path>
    file(const Entry &entry) const;

    /**
     * The absolute names of files that are separated by commas. A name may
     * itself hold commas.
     */
    std::vector<std::filesystem::path>
    files(const Entry &entry) const;
    /** @} */

    /**
     * The value as the user wrote it, if they did. This declares nothing; it
     * lets the caller choose among the functions above for a parameter that
     * has several forms.
     */
    std::optional<std::string>
    peek(const std::string &parameter) const;

    /** "Subsection/Name", as in ParameterFile::values(). */
    std::string
    key_of(const std::string &parameter) const;

    /** Where a parameter stands or, if it does not, where this section does. */
    Origin
    origin(const std::string &parameter = "") const;

    /**
     * Record a fault that reading alone does not show. It is dropped if the
     * parameter has one already.
     */
    void
    refuse(const std::string &parameter, const std::string &cause) const;

    /** Whether all that was read from this section so far is free of faults. */
    bool
    ok() const;

    /**
     * Whether the parameters are only being listed. Then every named kind has
     * one subsection, and no value means anything.
     */
    bool
    is_listing() const;

    /** Replace "auto" by the value chosen, for ParameterFile::resolved(). */
    void
    resolve(const std::string &parameter, const std::string &value) const;

    /** The state behind this handle. It is for the input layer alone. */
    struct Node;

  private:
    friend class ParameterFile;

    explicit Section(std::shared_ptr<Node> node);

    std::shared_ptr<Node> node;
  };
} // namespace polariton

#endif
