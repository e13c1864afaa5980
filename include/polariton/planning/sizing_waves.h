#ifndef polariton_planning_sizing_waves_h
#define polariton_planning_sizing_waves_h

#include <polariton/materials/sheet_law.h>
#include <polariton/mesh/generation/mesher.h>

namespace polariton
{
  /** The waves that a mesh and a run have to allow for. */
  struct Waves
  {
    /** The plasmons of one sheet over the band. */
    struct Guided
    {
      struct Mode
      {
        double               omega;
        std::complex<double> wavenumber;
      };

      /** At some frequencies of the band. Empty if the sheet guides nothing. */
      std::vector<Mode> modes;

      /** The largest real part among them, and at least that of light. */
      double wavenumber = 0.;

      /**
       * The radians that a wave on this sheet oscillates before it has died.
       */
      double quality = 1.;

      double length = 0.;
    };

    Waves(const Layout                         &layout,
          const SheetOutline                   &outline,
          const std::vector<std::vector<Pole>> &poles,
          const Band                           &band);

    /** Raise #highest_light for a source that starts abruptly. */
    void
    allow_for_overtones(const Box &box);

    /** Whether a plasmon lives on for good. */
    bool
    has_lossless_sheet() const;

    Band band;

    /**
     * The frequency up to which light has to cross the mesh and be absorbed.
     */
    double highest_light;

    /** The smallest and the largest refractive index. */
    double lowest_index;
    double highest_index;

    std::vector<Guided> sheets;

    /**
     * The extremes of the plasmons' group velocity; those of light if there are
     * none.
     */
    double slowest_speed;
    double fastest_speed;

    /** The longest time in which a plasmon's amplitude falls by e. */
    double lifetime = 0.;
  };
} // namespace polariton

#endif
