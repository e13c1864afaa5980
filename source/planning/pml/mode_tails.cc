#include "planning/pml/mode_tails.h"

namespace polariton
{
  namespace
  {
    /** The PML's real rows span so many radians of light. */
    constexpr double tail_radians = 6.;

    /** The slowest decay that counts, over the wavenumber of light. */
    constexpr double longest_tail = 0.1;

    /** A tail has decayed over this share of the box when it meets the PML. */
    constexpr double tail_clearance = 0.1;

    /** What is left of a tail counts e to this power more than light does. */
    constexpr double tail_weight = 3.;
  } // namespace



  void
  add_mode_tails(const APrioriChoices &choices,
                 const Arrivals       &arrivals,
                 const unsigned int    side,
                 const Band           &band,
                 SideDemands          &demands)
  {
    if (demands.real_length > 0.)
      demands.real_length = tail_radians / (arrivals.highest_index * band.high);

    const double clearance = tail_clearance * choices.box.extent()[side / 2];
    for (double k = longest_tail * arrivals.lowest_index * band.low;
         k * clearance < 10.;
         k *= 1.3)
      demands.waves.push_back(
        {{0., k}, 2. * k * clearance - tail_weight, false, true});
  }
} // namespace polariton
