#ifndef polariton_adaptivity_settings_h
#define polariton_adaptivity_settings_h

#include <polariton/adaptivity/indicator.h>

namespace polariton
{
  /** The subsection "Adaptivity". */
  struct AdaptivitySettings
  {
    enum class Mode
    {
      none,
      follow_waves,
      converge
    };

    enum class Marking
    {
      threshold,
      fixed_fraction,
      fixed_number
    };

    /**
     * Levels count from the coarse mesh, of which there are @p
     * global_refinements.
     */
    AdaptivitySettings(const Section &root, unsigned int global_refinements);

    Section                          section;
    Mode                             mode;
    double                           tolerance;
    std::shared_ptr<const Indicator> indicator;
    Marking                          marking;
    double                           refine_fraction;
    double                           coarsen_fraction;
    unsigned int                     lowest_level;
    unsigned int                     highest_level;

    /** For following waves. */
    std::optional<double> interval;
    std::optional<double> wave_speed;

    /** For converging. */
    bool         weights_by_adjoint;
    unsigned int max_cycles;
    unsigned int max_unknowns;
  };
} // namespace polariton

#endif
