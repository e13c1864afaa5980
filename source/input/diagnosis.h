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

  /**
   * Guess what a wrong choice was meant to be, and return its position. The
   * @p trials are copies of @p node, from each of which the parameters of one
   * choice have been read. The candidates are those that read most of what the
   * user has set, and the @p fallback wins a tie. A parameter with which some
   * candidate finds no fault is entered in Section::Node::excused_by_guess.
   */
  unsigned int
  guess_choice(Section::Node                    &node,
               const std::vector<Section::Node> &trials,
               unsigned int                      fallback);
} // namespace polariton

#endif
