#ifndef polariton_input_diagnosis_h
#define polariton_input_diagnosis_h

#include <polariton/input/section_node.h>

namespace polariton
{
  /**
   * Add the faults of a section and of all below it, less those that follow
   * from others. What the file sets but nobody has read is a fault.
   */
  void
  diagnose(const Section::Node &node, std::vector<Prm::Fault> &faults);
} // namespace polariton

#endif
