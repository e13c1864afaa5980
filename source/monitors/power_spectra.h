#ifndef polariton_monitors_power_spectra_h
#define polariton_monitors_power_spectra_h

#include <polariton/monitors/monitor.h>

#include "monitors/diffraction.h"

namespace polariton
{
  /** What a PowerMonitor has found: how it is judged, and how it is written. */
  struct PowerSpectra
  {
    /** A value for each frequency. */
    using Spectrum = std::vector<double>;

    struct Named
    {
      std::string name;
      Spectrum    values;
      /** Of a flux. */
      Path path = {};
    };

    std::vector<Observable>
    observables() const;

    /** These, and each loss where A does not stand for it. */
    std::vector<Observable>
    verified_results() const;

    /** @p watts is the unit of the powers in SI. */
    void
    write(const std::vector<double> &omegas,
          const Units               &units,
          double                     watts,
          OutputFolder              &folder) const;

    std::vector<Named> fluxes;
    /** Of the sheets, and then of the regions that have any. */
    std::vector<Named> losses;
    /** R, T and A, if there is a plane wave. */
    std::vector<Spectrum> fractions;
    /**
     * Whether those must be positive and add up to one: the device is passive,
     * and the wave is the only way in, and the top and bottom the only ways
     * out.
     */
    bool is_balanced = false;
    /** R and T by order, if the cell is periodic too. */
    std::vector<Diffraction::Order> orders;
  };
} // namespace polariton

#endif
