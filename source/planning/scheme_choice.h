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
  is_explicit_by_request(const APrioriChoices &choices);

  /**
   * The scheme that the parameters ask for, or else the one that is expected
   * to be cheaper. All of @p choices but the scheme must be made.
   */
  SchemeChoice
  choose_scheme(const APrioriChoices               &choices,
                const APrioriChoices::MeshMeasures &mesh,
                const Communicator                 &communicator);

  /**
   * Whether the time domain is expected to answer sooner, given harmonic @p
   * choices.
   */
  bool
  is_cheaper_in_time(const APrioriChoices &choices,
                     const Communicator   &communicator);

  /**
   * What the frequency domain would take on so many cells, its self-check
   * apart.
   */
  double
  harmonic_seconds(const APrioriChoices &choices, double n_cells);
} // namespace polariton

#endif
