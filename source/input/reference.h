#ifndef polariton_input_reference_h
#define polariton_input_reference_h

#include <polariton/input/section_node.h>

#include <functional>

namespace polariton
{
  /**
   * The values that were read or, if @p as_reference, the defaults. @p choices
   * replace some, by their keys in ParameterFile::values().
   */
  Prm::Listing
  listing_of(const Section::Node                      &node,
             bool                                      as_reference,
             const std::map<std::string, std::string> &choices = {});

  /** A table of the parameters, and then those of the subsections. */
  std::string
  markdown_of(const Section::Node &node);

  /** Call @p visit with each parameter that was read, here and below. */
  void
  for_each_parameter(
    const Section::Node                                         &node,
    const std::function<void(const Section::Node &,
                             const Section::Node::Parameter &)> &visit);
} // namespace polariton

#endif
