#ifndef polariton_compatibility_normalized_text_h
#define polariton_compatibility_normalized_text_h

#include <polariton/input/prm_document.h>

namespace polariton::Prm
{
  /** Statements whose values go into a Block later. parse() needs none. */
  class NormalizedText
  {
  public:
    void
    enter_subsection(const std::string &key)
    {
      path.push_back(key);
    }

    void
    leave_subsection()
    {
      path.pop_back();
    }

    void
    set(const std::string &key, const std::string &value)
    {
      values[path][key] = value;
    }

    void
    parse_into(Block &top_level) const
    {
      for (const auto &[keys, settings] : values)
        {
          Block *block = &top_level;
          for (const std::string &key : keys)
            block = block->blocks.at(key).get();
          for (const auto &[key, value] : settings)
            block->settings.at(key).value = value;
        }
    }

  private:
    std::vector<std::string> path;
    std::map<std::vector<std::string>, std::map<std::string, std::string>>
      values;
  };
} // namespace polariton::Prm

#endif
