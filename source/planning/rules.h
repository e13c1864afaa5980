#ifndef polariton_planning_rules_h
#define polariton_planning_rules_h



/**
 * The constants of the automatic choices that several formulas share, or that
 * are a matter of judgement. doc/method.md has the rules themselves.
 */
namespace polariton::Rules
{
  /** @name Errors, as shares of the accuracy */
  /** @{ */

  /**
   * What each part of the discretisation is designed for, since several errors
   * add up. Small cells cost the implicit scheme little, so its margin is
   * wider.
   */
  constexpr double implicit_design_share = 0.1;
  constexpr double explicit_design_share = 0.3;

  /** An early end is cheap to avoid, since the tail dies exponentially. */
  constexpr double settling_share = 0.01;

  /** While converging, the same as a share of the tolerance. */
  constexpr double converging_settling_share = 0.1;

  /**
   * Over the settling tolerance: what the fast sweep of a second run may leave
   * out.
   */
  constexpr double second_sweep_tolerance = 5.;

  /** Over the settling tolerance. Each pole more costs time in every step. */
  constexpr double fit_tolerance = 3.;

  /** Over the settling tolerance. Oblique waves reflect more than this. */
  constexpr double pml_reflection = 0.01;

  /** Over the design error. A wave crosses the PML twice. */
  constexpr double pml_design_share = 0.5;

  /** For the drift of the phase in traces. The mesh has the other half. */
  constexpr double drift_share = 0.5;
  /** @} */

  /** @name A run that is repeated: by how much the design error falls */
  /** @{ */

  /** With one degree more, this takes a quarter off the cells in the bulk. */
  constexpr double gain_with_degree = 64.;

  /**
   * The same for the tolerance of a fast sweep, in case a result magnifies its
   * error.
   */
  constexpr double sweep_gain = 30.;

  /**
   * On the flank of a resonance above this quality, the default degree fails
   * its check. A sweep then starts as a repeated run would.
   */
  constexpr double sharp_quality = 500.;

  /** An explicit step shrinks with the tips, which go as the design error. */
  constexpr double explicit_gain = 4.;
  /** @} */

  /** @name Steps */
  /** @{ */

  /**
   * The step times the highest angular frequency, for spectra alone. The
   * trapezoidal rule needs the fewest steps at this value. Leapfrog stays well
   * below 2, where its frequencies fold over, and refuses the last value.
   */
  constexpr double implicit_phase_per_step     = 2.;
  constexpr double explicit_phase_per_step     = 0.5;
  constexpr double max_explicit_phase_per_step = 1.5;

  /** Roughly, the stable step of leapfrog over the size of a cell. */
  constexpr double
  explicit_step_per_size(const unsigned int degree)
  {
    return 1. / (degree * (degree + 1.));
  }

  /** The phase drifts by (omega dt)<sup>2</sup> over these in each radian. */
  constexpr double implicit_drift_divisor = 12.;
  constexpr double explicit_drift_divisor = 24.;

  /** Traces still pass for accurate at this multiple of the step for them. */
  constexpr double trace_step_slack = 2.;

  /** A wave is taken to travel at least so far, about a pulse's own length. */
  constexpr double least_radians = 10.;

  /**
   * The estimates of Resolution are those of one wave along one axis, on cells
   * of just the size asked for. This multiple of Resolution::phase_at_point()
   * allows for oblique and evanescent waves, and for what a mesher delivers.
   */
  constexpr double bulk_factor = 1.5;

  /** A trace looks smooth with the first; a spectrum needs the second. */
  constexpr double samples_per_period       = 24.;
  constexpr double least_samples_per_period = 4.;

  /** The steps, and the samples, of a run that names no frequency. */
  constexpr double samples_without_band = 200.;

  /** They fill two rows of a picture, and end before the fields have gone. */
  constexpr unsigned int default_snapshots    = 6;
  constexpr double       share_with_snapshots = 0.6;
  /** @} */

  /** @name The expected length of a run */
  /** @{ */

  /** A sine is given this many periods, besides the time to fill the box. */
  constexpr double periods_of_sine = 10.;

  /** A slow plasmon has died after so many lifetimes, wherever it has got. */
  constexpr double lifetimes_of_transit = 5.;

  /** Of the decay down to the accuracy. The pulse's tail covers the rest. */
  constexpr double share_of_decay = 0.8;

  /**
   * No longer lifetime is planned for after a pulse, or without loss. A
   * ring-down that needs more still gets it, for as long as it decays.
   */
  constexpr double most_radians_of_decay = 2000.;

  /**
   * What the search for a waveguide's modes costs at each frequency, in solves
   * of a sweep.
   */
  constexpr double solves_for_modes = 3.;

  /** Plasmons up to this multiple of Modes/Highest index get their cells. */
  constexpr double resolved_above_highest_index = 4.;

  /**
   * The window of the harmonics tells two frequencies apart after so many of
   * their beats.
   */
  constexpr double beats_to_resolve = 11.;

  /**
   * A sheet that varies is planned for the doping that all but this share of it
   * exceeds. Its cells follow the local one.
   */
  constexpr double typical_share = 0.1;

  /**
   * Over the highest weight. Where the doping passes zero, the plasmon is
   * damped before it gets shorter.
   */
  constexpr double least_typical_weight = 0.03;

  /**
   * The limits of the sidebands that the mesh and the PML allow for, over the
   * driving frequency.
   */
  constexpr double lowest_sideband = 0.25;
  constexpr double widest_sideband = 2.;

  /**
   * A rise of the doping raises a plasmon's frequency. The step allows for at
   * most this factor.
   */
  constexpr double most_blueshift = 3.;

  /**
   * Where results depend on the step, each refinement multiplies it by this.
   */
  constexpr double step_per_refinement = 0.5;
  /** @} */

  /** @name The choice of the scheme */
  /** @{ */

  /** The PML and the grading about double the cells of the box. */
  constexpr double all_cells_per_box_cell = 2.;

  /** The size that our meshes are asked for, over their thinnest cell. */
  constexpr double size_per_height = 2.;

  /**
   * Local steps lengthen the step by this share of the ratio of the largest
   * size to the smallest, up to the gain that the paper's devices show.
   */
  constexpr double local_gain_per_ratio = 0.1;
  constexpr double max_local_gain       = 3.;

  /**
   * The implicit scheme is taken at up to this multiple of leapfrog's cost. It
   * is designed for a third of the error, and its self-check is cheaper.
   */
  constexpr double implicit_preference = 1.8;

  /** Traces have no check, and its longer step distorts their fastest parts. */
  constexpr double implicit_preference_for_traces = 0.8;

  /**
   * The frequency domain is taken at up to this multiple of the time domain's
   * cost, whose estimate is low if media ring with many modes.
   */
  constexpr double harmonic_preference = 2.;
  /**
   * A run in time mentions the frequency domain if that would save this factor,
   * and so many seconds.
   */
  constexpr double notable_gain    = 3.;
  constexpr double notable_seconds = 1.;
  /** What a fast sweep takes for a band without resonances. */
  constexpr double least_solves = 12.;

  /**
   * While following waves: the steps between two changes of mesh. That is about
   * twice as many as a change costs.
   */
  constexpr double implicit_steps_per_mesh = 60.;
  constexpr double explicit_steps_per_mesh = 900.;
  /** @} */

  /** @name Cell sizes */
  /** @{ */

  /** Of the box's diagonal, so that a near field has some cells to vary in. */
  constexpr double largest_cell = 0.25;

  /** The growth of size with distance that a mesher can follow, and afford. */
  constexpr double least_growth   = 0.2;
  constexpr double largest_growth = 1.;

  /**
   * The strengths of singular points, where a free tip has one. The field is
   * bounded at a junction, and mildly singular at a corner of dielectrics.
   */
  constexpr double junction_strength = 0.6;
  constexpr double corner_strength   = 0.5;

  /**
   * At a right-angled corner of metal, the error goes as the size to the power
   * 4/3.
   */
  constexpr double metal_corner_strength = 0.75;

  /**
   * Only tips exceed the first. Cells shrink above the second, and are graded
   * above the third.
   */
  constexpr double tip_strength     = 0.9;
  constexpr double notable_strength = 0.2;
  constexpr double graded_strength  = 0.1;

  /** A tip may stay this part of a level too coarse, to save a whole level. */
  constexpr double level_slack = 0.2;

  /** A probe beside a tip counts as up to so many plasmon wavenumbers. */
  constexpr double max_tip_nearness = 4.;

  /**
   * At a distance d from a sheet, the waves that have not decayed have
   * wavenumbers up to the first over d. Near a singularity the field varies
   * like a wave with the second over d.
   */
  constexpr double evanescent_reach    = 2.5;
  constexpr double singular_wavenumber = 2.;

  /** The same between a dipole and a border at the distance d. */
  constexpr double image_wavenumber = 3.;

  /**
   * But no probe asks for cells this much finer than its waves and the box do.
   */
  constexpr double max_spot_refinement = 20.;

  /**
   * With explicit steps, no spot is finer than this share of a sheet's cells.
   */
  constexpr double least_explicit_spot = 0.25;

  /**
   * A power is a product of E and H that are mostly out of phase, so the fields
   * on a flux path may have this share of the usual error.
   */
  constexpr double flux_error_share = 0.03;

  /**
   * Round an object the field is only the scattered one, and its errors average
   * out.
   */
  constexpr double contour_error_share = 12.;

  /** What decays faster than this over its wavenumber is a tip's near field. */
  constexpr double max_plasmon_damping = 1.5;

  /** A group velocity means something only for a wave of this quality. */
  constexpr double least_quality_of_wave = 2.;

  /**
   * Light whose wavenumber has an imaginary part of one over this share does
   * not travel.
   */
  constexpr double decay_against_travel = 2.5;

  /** A line without loss has an infinite index, in a band of no width. */
  constexpr double max_index = 30.;

  /**
   * Below a surface, each row of cells ends at this multiple of the depth of
   * the last.
   */
  constexpr double skin_row_ratio = 4.;

  /** At so many skin depths nothing is left. */
  constexpr double skin_reach = 6.;

  /**
   * The sum of the permittivities round a sheet up to which its plasmon counts
   * in full.
   */
  constexpr double usual_permittivity_sum = 12.;

  /**
   * A slow wave is left unresolved if even this error of it does not matter.
   */
  constexpr double negligible_wave_error = 0.3;

  /** The most radians for which a slow wave is taken to keep its phase. */
  constexpr double max_polariton_quality = 200.;

  /** A sheet without loss is sized as for this quality. */
  constexpr double max_quality = 1e6;
  /** @} */

  /** @name The PML's thickness */
  /** @{ */

  /** At least so many cells of the box, since near fields are not damped. */
  constexpr double least_pml_cells = 4.;

  /** At most so many of the shortest wavelengths, each of which takes cells. */
  constexpr double most_pml_wavelengths = 3.;

  /**
   * The same limit where the PML damps the poles of a medium, and has to be
   * gentle.
   */
  constexpr double most_adiabatic_wavelengths = 10.;

  /**
   * What that may reflect, over the PML's design error. Mostly the medium fills
   * only a part.
   */
  constexpr double adiabatic_error = 2.;

  /**
   * Of its decay by the PML, a backward wave is sure of this share from that
   * damping.
   */
  constexpr double backward_decay_share = 0.3;

  /** Empty space before the PML counts toward those, down to this many. */
  constexpr double least_pml_wavelengths = 1.;
  /** @} */

  /** @name The PML in the frequency domain */
  /** @{ */
  /**
   * The argument of its complex widths. Light decays with its sine, and near
   * fields with its cosine.
   */
  constexpr double stretch_angle = 1.;

  /**
   * Light is absorbed in full down to this cosine of its angle of incidence,
   * and resolved down to the second.
   */
  constexpr double absorbed_cosine = 0.5;
  constexpr double resolved_cosine = 0.1;

  /**
   * Its length in radians for grazing waves, if resonances are sought. A longer
   * one has modes that hardly move.
   */
  constexpr double radians_for_resonances = 100.;

  /**
   * Its rows are real for so many radians of light, unless a slow wave has to
   * be absorbed.
   */
  constexpr double near_field_radians = 1.;

  /**
   * A dipole's near field counts by e to this power less than light if it is as
   * long, and at most so much more.
   */
  constexpr double near_field_relief = 3.;

  /**
   * The rows that absorb light amplify a backward wave by at most e to this
   * power.
   */
  constexpr double backward_gain = 10.;

  /**
   * A strongly damped wave has fallen by e to this power on its way to the PML
   * and back.
   */
  constexpr double damped_wave_relief = 3.;

  /**
   * A second run multiplies its widths by this, which changes all that it
   * reflects.
   */
  constexpr double other_stretch = 0.85;
  /** @} */

  /** @name The margin that a trimmed box keeps */
  /** @{ */
  /** Of the shortest wavelength, so that near fields have faded. */
  constexpr double least_margin_wavelengths = 1.5;

  /**
   * Of the contents' breadth along that side. What the PML reflects back to
   * them has then met it at less than 45 degrees.
   */
  constexpr double margin_per_breadth = 0.5;

  /** A box is left as it is unless its area falls below this share. */
  constexpr double trimmed_share = 0.5;
  /** @} */
} // namespace polariton::Rules

#endif
