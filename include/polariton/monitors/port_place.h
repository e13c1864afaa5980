#ifndef polariton_monitors_port_place_h
#define polariton_monitors_port_place_h

#include <polariton/input/section.h>

namespace polariton
{
  /** A subsection "Port". */
  struct PortPlace
  {
    Section section;
    /** On the sheet. It is the reference plane. */
    Vec2 position;
    /**
     * The side of the box through which the sheet leaves. Only
     * APrioriChoices::ports know it.
     */
    unsigned int side = 0;
    /** The port takes the branch whose index starts nearest to this. */
    std::optional<double> target_index = {};
  };
} // namespace polariton

#endif
