#ifndef polariton_materials_sheet_variation_h
#define polariton_materials_sheet_variation_h

#include <polariton/materials/active_law.h>

#include <functional>
#include <optional>
#include <vector>

namespace polariton
{
  /**
   * An ActiveLaw, and what a survey has found of it over the sheet and the run.
   */
  struct SheetActivity
  {
    /**
     * As ActiveLaw::carriers(), but it throws ExcInput for values that are not
     * passive.
     */
    Carriers
    carriers(Vec2 position, double time) const;

    const ActiveLaw *law;
    Origin           origin;

    /** The extremes of the Drude weight. */
    Band weights = {};

    /** The steps are stable for weights up to this. */
    double bound = 0.;

    /** A pole whose plasmon is about as short as any that the sheet has. */
    Pole typical = {};

    /**
     * The angular frequency of the modulation, or zero if it does not repeat.
     */
    double omega = 0.;

    /** When the modulation has set in. */
    double onset = 0.;

    /** A few times that show all that the law does. */
    std::vector<double> times = {};
  };

  /** How a sheet differs from one that is uniform, constant and linear. */
  struct SheetVariation
  {
    /** A Grading::Part whose law has been turned into poles. */
    struct Part
    {
      std::function<double(Vec2)> factor;
      std::vector<Pole>           poles;
      Remainder                   remainder;
    };

    /**
     * Where a law is asked for a point. In the PML, a sheet goes on as it
     * leaves the box.
     */
    Vec2
    place_of(Vec2 position) const;

    /** The factors of all parts. */
    std::vector<double>
    factors_at(Vec2 position) const;

    /** Their sum. A Remainder is taken at the real part of @p omega. */
    std::complex<double>
    conductivity_at(Vec2 position, std::complex<double> omega) const;

    Box box;

    /** It has one of these two. */
    std::vector<Part>            parts    = {};
    std::optional<SheetActivity> activity = {};
  };
} // namespace polariton

#endif
