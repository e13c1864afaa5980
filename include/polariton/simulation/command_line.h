#ifndef polariton_simulation_command_line_h
#define polariton_simulation_command_line_h

#include <polariton/simulation/simulation.h>

namespace polariton
{
  /** The arguments of the program. */
  struct CommandLine
  {
    enum class Action
    {
      run,
      help,
      version,
      print_parameters,
      print_reference,
      serve,
      print_materials
    };

    /** @p arguments are those after the program's name. Throws ExcInput. */
    explicit CommandLine(const std::vector<std::string> &arguments);

    static const char *const usage;

    Action                   action = Action::run;
    std::filesystem::path    parameter_file;
    std::vector<std::string> overrides;
    RunOptions               options;
  };
} // namespace polariton

#endif
