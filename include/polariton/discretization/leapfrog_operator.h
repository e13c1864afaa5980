#ifndef polariton_discretization_leapfrog_operator_h
#define polariton_discretization_leapfrog_operator_h

#include <polariton/discretization/fields.h>

namespace polariton
{
  class LocalSteps;

  /** All that acts on the fields in one step, besides the fields themselves. */
  struct Forcing
  {
    /** The cells that have sources. They are the same in every step. */
    std::vector<unsigned int> cells;

    /** For each of them, what is added to Ampère's law times the step. */
    std::vector<double> electric;

    /**
     * For each of them, the magnetic current tested with the shape functions.
     */
    std::vector<double> magnetic;

    /** The same a step later. */
    std::vector<double> next_magnetic;

    /** Like #electric, with r values for each of Space::sheet_faces. */
    std::vector<double> sheets;

    /** The change of E on each of Space::metal_faces. Empty means zero. */
    std::vector<double> walls;
  };

  /**
   * The part of a leapfrog step that depends on the mass matrix. Between two
   * calls it holds E<sup>n</sup> and H<sup>n-1/2</sup>.
   */
  class LeapfrogOperator
  {
  public:
    virtual ~LeapfrogOperator() = default;

    /** Null unless the operator has fine cells. */
    virtual LocalSteps *
    local_steps()
    {
      return nullptr;
    }

    /**
     * Choose the step, and whether the layer damps and the regions' poles act.
     * Then set the fields.
     */
    virtual void
    set_step(double time_step, bool with_damping) = 0;

    /** Set H from the front of an array, and all else to zero. */
    virtual void
    set_magnetic(const std::vector<double> &magnetic) = 0;

    /** Set E<sup>n</sup>, and H and the regions' J half a step earlier. */
    virtual void
    set_fields(const Fields &staggered) = 0;

    /** E<sup>n</sup> on the sheets: r values for each of Space::sheet_faces. */
    virtual const std::vector<double> &
    sheet_traces() const = 0;

    /**
     * Advance H by Faraday's law, and then E by Ampère's. If we write the
     * latter as R<sup>+</sup> = dt C<sup>T</sup> H<sup>+</sup> + forcing, with
     * all terms in E on the left, what is really solved is
     * @f[
     *   R^+ - \alpha R^- = dt\, C^T (H^+ - \alpha H^-) + \text{forcing},
     * @f]
     * with alpha = @p memory. It is zero except in the current-free
     * formulation.
     *
     * E<sup>n</sup> and the mean of the two H are written to @p fields, at
     * least in the forced cells. If @p write_all, they are written in all
     * cells, and the result is this rank's share of the energy of the fields
     * and the regions in the box.
     */
    virtual double
    step(const Forcing &forcing,
         double         memory,
         bool           write_all,
         Fields        &fields) = 0;

    /** The power that the regions dissipated at the time of the last step(). */
    virtual double
    bulk_loss() const
    {
      return 0.;
    }
  };
} // namespace polariton

#endif
