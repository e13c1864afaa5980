#ifndef polariton_materials_resistance_h
#define polariton_materials_resistance_h

#include <polariton/materials/bulk_law.h>

namespace polariton
{
  /**
   * A conductivity that does not depend on the frequency, as poles.
   *
   * A Drude term with a fast damping gamma has it, up to a reactance of the
   * relative size omega/gamma. That is cancelled by a capacitance, which
   * leaves an error of (omega/gamma)<sup>2</sup>. The fast rate bounds the
   * explicit step, so it is no faster than the tolerance asks.
   */
  class Resistance
  {
  public:
    /** Throws ExcInput if there is no @p band. */
    Resistance(double                     conductivity,
               const std::optional<Band> &band,
               double                     tolerance,
               const Origin              &origin)
      : conductivity(conductivity)
      , error(tolerance / 3.)
      , damping(band ? band->high / std::sqrt(error) : 0.)
    {
      if (!band)
        throw ExcInput(
          origin,
          "a conductivity is modelled for the frequencies of the run, but this run names none. Add a subsection Spectrum.");
    }

    void
    add_to(Medium &medium) const
    {
      for (unsigned int axis = 0; axis < 3; ++axis)
        {
          medium.poles[axis].push_back({conductivity * damping, damping, 0.});
          medium.permittivity[axis] += conductivity / damping;
        }
    }

    /** A sheet gets its capacitance from a line far above the band. */
    std::vector<Pole>
    sheet_poles() const
    {
      return {{conductivity * damping, damping, 0.},
              {conductivity * damping, 0.1 * damping, damping}};
    }

    const double conductivity;

    /** At the top of the band. */
    const double error;

  private:
    const double damping;
  };
} // namespace polariton

#endif
