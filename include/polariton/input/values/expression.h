#ifndef polariton_input_values_expression_h
#define polariton_input_values_expression_h

#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace polariton
{
  /**
   * A formula in the syntax of dealii::FunctionParser, with one or more
   * components separated by semicolons. Copies share their parser, so this
   * class is not thread-safe.
   */
  class Expression
  {
  public:
    using Constants = std::map<std::string, double>;

    /** No formula at all. */
    Expression() = default;

    /** Throws ExcInput, with the bare cause, if @p text is no such formula. */
    Expression(const std::string              &text,
               const std::vector<std::string> &variables,
               const Constants                &constants,
               unsigned int                    n_components);

    /**
     * Read "name = number, name = number, ...", where a formula in the earlier
     * names may stand for a number. Throws like the constructor.
     */
    static Constants
    parse_constants(const std::string &text);

    /** Throw like the constructor if no constant can have this name. */
    static void
    check_name(const std::string &name);

    /** The units that a formula in the time in seconds may use. */
    static Constants
    time_constants();

    /** Whether any component names a variable. */
    bool
    uses(const std::string &variable) const;

    /** Whether there is a formula. */
    explicit operator bool() const;

    /** One component, for values in the order of the variables. */
    double
    operator()(std::initializer_list<double> values,
               unsigned int                  component = 0) const;

  private:
    struct Implementation;
    std::shared_ptr<Implementation> implementation;
  };
} // namespace polariton

#endif
