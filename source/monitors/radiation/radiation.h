#ifndef polariton_monitors_radiation_radiation_h
#define polariton_monitors_radiation_radiation_h

#include <polariton/monitors/monitor.h>

#include "monitors/radiation/far_field.h"

namespace polariton
{
  /**
   * What a RadiationMonitor has found: how it is judged, and how it is written.
   */
  struct Radiation
  {
    using Spectrum = std::vector<double>;

    struct Emitter
    {
      std::string name;
      Spectrum    power;
      /** In its own unbounded medium. */
      Spectrum free_power;
    };

    std::vector<Observable>
    verified_results() const;

    /** @p depth is Layout::depth_unit(). */
    void
    write(const std::vector<double> &omegas,
          const Units               &units,
          double                     depth,
          OutputFolder              &folder) const;

    /** What reaches the far field. It is empty without a Background. */
    Spectrum far_power;
    /** Under a plane wave, as powers over its intensity. */
    Spectrum absorption;
    Spectrum scattering;
    /**
     * Where the background has no loss, the optical theorem gives their sum a
     * second time, as the real part of a complex forward amplitude. These are
     * the gap between the two, or else zero, and that amplitude's modulus.
     */
    Spectrum             extinction_gap;
    Spectrum             forward_amplitude;
    std::vector<Emitter> emitters;
    /**
     * Where all power must be absorbed in the box or reach the far field: the
     * share of the emitters' power by which that balance is broken.
     */
    Spectrum imbalance;
    /** Whether the emitters are the only sources of the far field. */
    bool are_emitters_alone = false;

  private:
    /**
     * The share of the emitters' power that is radiated. It is empty if it is
     * not known.
     */
    Spectrum
    radiated() const;
  };
} // namespace polariton

#endif
