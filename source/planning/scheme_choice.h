#ifndef polariton_planning_scheme_choice_h
#define polariton_planning_scheme_choice_h

#include <polariton/planning/a_priori_choices.h>

namespace polariton
{
  /** A way to step, and why it was chosen, in words for the user. */
  struct SchemeChoice
  {
    Scheme      scheme;
    std::string reason;
  };

  /** Whether the parameters allow for leapfrog only. */
  bool
  is_explicit_by_request(const Numerics &numerics);

  /**
   * The scheme that the parameters ask for, or else the one that is expected
   * to be cheaper. All of @p choices but the scheme must be made.
   */
  SchemeChoice
  choose_scheme(const APrioriChoices               &choices,
                const APrioriChoices::MeshMeasures &mesh,
                const Communicator                 &communicator);
} // namespace polariton

#endif
