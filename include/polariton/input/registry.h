#ifndef polariton_input_registry_h
#define polariton_input_registry_h

#include <polariton/input/section.h>

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace polariton
{
  /**
   * The implementations of @p Interface among which a parameter file can
   * choose. An implementation reads its own parameters in a constructor that
   * takes a Section, and enters itself with one line in its own file:
   * @code
   * const Registry<SheetLaw>::Add<MyLaw> add_my_law("my law", "What it is.");
   * @endcode
   */
  template <typename Interface>
  class Registry
  {
  public:
    template <typename Implementation>
    struct Add
    {
      Add(const std::string &name, const std::string &description)
      {
        items()[name] = {description, [](const Section &section) {
                           return std::make_unique<Implementation>(section);
                         }};
      }
    };

    /**
     * Create the implementation that the parameter @p selector names. The
     * result is never null, but is of no use if the section has faults.
     */
    static std::unique_ptr<Interface>
    create(const Section &section, Entry selector)
    {
      std::vector<std::string> names;
      for (const auto &[name, item] : items())
        {
          names.push_back(name);
          selector.documentation += " `" + name + "`: " + item.description;
        }
      const unsigned int chosen =
        section.choice(selector,
                       names,
                       [](const std::string &name, const Section &trial) {
                         items().at(name).create(trial);
                       });

      if (section.is_listing())
        for (const auto &[name, item] : items())
          item.create(section);
      return items().at(names.at(chosen)).create(section);
    }

  private:
    struct Item
    {
      std::string                                                description;
      std::function<std::unique_ptr<Interface>(const Section &)> create;
    };

    static std::map<std::string, Item> &
    items()
    {
      static std::map<std::string, Item> registered;
      return registered;
    }
  };
} // namespace polariton

#endif
