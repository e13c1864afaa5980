#ifndef polariton_physics_bulk_currents_h
#define polariton_physics_bulk_currents_h

#include <polariton/base/assertions.h>
#include <polariton/materials/bulk_law.h>

namespace polariton
{
  /**
   * The owner of the currents in dispersive regions, as Currents is of those
   * on sheets. Both apply the PoleEquation.
   *
   * J and Q of a pole are functions like E on each cell, but discontinuous.
   * They act on Ampère's law through the cell's mass matrix. So any scheme
   * integrates them just as it does the permittivity at high frequencies. That
   * keeps the energy identity, and the sign of their sum for every mode.
   *
   * The poles of a medium form one <i>group</i>, or else one for each axis,
   * whose mass counts only that component. A <i>patch</i> is a group on a
   * cell. A <i>state</i> is an array like Fields::bulk. It has J and Q for
   * each pole of each patch, and each of those is laid out like a cell's
   * Fields::electric followed by its Fields::surplus.
   *
   * In the PML, a line of nodes that is damped at the rate sigma feels the
   * current J + sigma Q. That would amplify backward waves, at a rate of up to
   * sigma times d ln(omega)/d ln(k). Where they can enter, the damping of each
   * pole on that line therefore grows with sigma, by enough to outweigh this
   * for any quasi-static wave.
   */
  class BulkCurrents
  {
  public:
    struct Group
    {
      /** The weights of x and y in its mass. */
      Vec2              axes;
      std::vector<Pole> poles;

      /** For each pole, its damping in the PML over sigma. */
      std::vector<double> layer_factors;
    };

    /** The PML on one line of nodes. */
    struct Line
    {
      double damping;
      bool   damps_poles;
    };

    struct Patch
    {
      unsigned int cell;
      unsigned int group;
      std::size_t  offset;

      /** One for each line of the NodalBasis in the PML, and none in the box.
       */
      std::vector<Line> lines;
    };

    /** @p media has an entry for each material, or none at all. */
    BulkCurrents(unsigned int degree, const std::vector<Medium> &media);

    /** Cells come in order. @p lines are as in a Patch. */
    void
    add_cell(unsigned int             cell,
             unsigned int             material,
             const std::vector<Line> &lines);

    /** @name Layout */
    /** @{ */
    /** The length of a state. */
    std::size_t
    size() const;

    /** The first and the end of a material's positions in #groups. */
    std::pair<unsigned int, unsigned int>
    groups_of(unsigned int material) const;

    /** The same for a cell's positions in #patches. */
    std::pair<std::size_t, std::size_t>
    patches_of(unsigned int cell) const;

    /** The first position and the length of a cell's part of a state. */
    std::pair<std::size_t, std::size_t>
    range_of(unsigned int cell) const;

    /** A pole as it is on one line of a patch. */
    Pole
    pole_on(const Patch &patch, unsigned int pole, unsigned int line) const;

    /** Write the nodal values of Q, summed over a patch's poles. */
    void
    polarization(const std::vector<double> &state,
                 const Patch               &patch,
                 double                    *values) const;

    /** Likewise for the current that Ampère's law feels. */
    void
    current(const std::vector<double> &state,
            const Patch               &patch,
            double                    *values) const;
    /** @} */

    /**
     * A bound on what the poles add to the square of the highest frequency, if
     * their mass is at most @p mass_ratio times that of E. This rank's share.
     */
    double
    highest_frequency_square(double mass_ratio) const;

    /**
     * @name Steps
     * Arrays of @p currents have a cell's nodal values for each patch. Those
     * of @p means are like a state, with the mean of J over the step.
     */
    /** @{ */
    /** Take J back by half a step of leapfrog. */
    void
    stagger(const std::vector<double> &electric,
            const std::vector<double> &surplus,
            double                     time_step,
            std::vector<double>       &state) const;

    /** Advance a staggered state. In place of Q, the @p means get the drive. */
    void
    step_explicitly(const std::vector<double> &electric,
                    double                     time_step,
                    std::vector<double>       &staggered,
                    std::vector<double>       &currents,
                    std::vector<double>       &means) const;

    /** For the trapezoidal rule: a line's mean current per mean field. */
    double
    implicit_conductance(const Patch &patch,
                         unsigned int line,
                         double       half_step) const;

    /** The mean currents over a step, if E did not change. */
    void
    implicit_currents(const std::vector<double> &state,
                      const std::vector<double> &electric,
                      double                     half_step,
                      std::vector<double>       &currents) const;

    /** Advance by a step, given E at its end and half of its change. */
    void
    step_implicitly(const std::vector<double> &electric,
                    const std::vector<double> &half_change,
                    double                     half_step,
                    std::vector<double>       &state,
                    std::vector<double>       &means) const;
    /** @} */

    const unsigned int degree;

    /** The nodal values of a cell, and the length of one J or Q. */
    const unsigned int n_nodes;
    const unsigned int function_size;

    std::vector<Group> groups;
    std::vector<Patch> patches;

  private:
    /** Some consecutive nodes of one pole, on which it is the same. */
    struct Run
    {
      Pole   pole;
      double layer_damping;

      /** Positions in Fields::electric, in an array of currents, and of J in a
       * state. */
      std::size_t  electric;
      std::size_t  node;
      std::size_t  current;
      unsigned int size;
    };

    template <typename Visit>
    void
    for_each_run(const Patch &patch, const Visit &visit) const;

    std::vector<unsigned int> first_groups;
    std::size_t               state_size = 0;

    /** For each material: the sum of w/epsilon, and the square of the highest
     * resonance. */
    std::vector<std::pair<double, double>> frequency_squares;
    std::vector<bool>                      is_present;
  };
} // namespace polariton

#endif
