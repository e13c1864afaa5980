#ifndef polariton_planning_plasmon_wavelength_h
#define polariton_planning_plasmon_wavelength_h

#include <polariton/planning/sizing_waves.h>

namespace polariton
{
  /**
   * The shortest wavelength that the plasmon of a @p sheet has, anywhere along
   * it and within the band of the @p waves, or none if it guides nothing.
   *
   * The plasmon is the mode of all the flat layers, gates and other sheets that
   * lie parallel to the sheet. Waves::Guided is no substitute: it puts the
   * sheet between two half-spaces without dispersion, and leaves the rest to
   * other rules of the mesh.
   */
  std::optional<double>
  shortest_plasmon_wavelength(const Layout       &layout,
                              const SheetOutline &outline,
                              const Waves        &waves,
                              unsigned int        sheet);
} // namespace polariton

#endif
