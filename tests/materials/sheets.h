#ifndef polariton_tests_materials_sheets_h
#define polariton_tests_materials_sheets_h

#include <polariton/base/constants.h>
#include <polariton/input/parameter_file.h>
#include <polariton/materials/graphene.h>

#include <gtest/gtest.h>

/**
 * What the tests of the sheet laws share. The length unit is the micrometre.
 */
namespace polariton::test_sheets
{
  /** One terahertz as an angular frequency, and one picosecond. */
  constexpr double THz = 2e6 * constants::pi / constants::speed_of_light;
  constexpr double ps  = 1e-6 * constants::speed_of_light;

  /** One electronvolt and one kelvin as angular frequencies. */
  constexpr double eV     = 241.7989242 * THz;
  constexpr double kelvin = 8.617333262e-5 * eV;

  /** The law of a subsection "Sheet film" with the given lines. */
  inline std::unique_ptr<SheetLaw>
  read_law(const std::string &lines)
  {
    const ParameterFile file =
      ParameterFile::from_text("subsection Sheet film\n" + lines + "\nend\n");
    auto law = read_sheet_law(file.root().named_subsections("Sheet", "").at(0));
    file.finish();
    return law;
  }

  inline std::unique_ptr<SheetLaw>
  read_graphene(const std::string &model,
                const std::string &chemical_potential,
                const std::string &relaxation_time,
                const std::string &temperature)
  {
    return read_law("set Model = " + model +
                    "\nset Chemical potential = " + chemical_potential +
                    "\nset Relaxation time = " + relaxation_time +
                    "\nset Temperature = " + temperature);
  }

  /** The message of the ExcInput that @p action throws, if it does. */
  template <typename Action>
  std::string
  refusal(const Action &action)
  {
    try
      {
        action();
      }
    catch (const ExcInput &exception)
      {
        return exception.what();
      }
    return "accepted";
  }

  inline testing::AssertionResult
  mentions(const std::string &message, const std::string &words)
  {
    if (message.find(words) != std::string::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "The message is: " << message;
  }
} // namespace polariton::test_sheets

#endif
