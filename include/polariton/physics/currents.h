#ifndef polariton_physics_currents_h
#define polariton_physics_currents_h

#include <polariton/base/assertions.h>
#include <polariton/materials/sheet_variation.h>

namespace polariton
{
  /**
   * The owner of a set of currents that are sums of poles: where they lie in
   * the state, their coefficients, and how they step, store and lose energy.
   *
   * The currents live at <i>nodes</i>, at which E is known and the mass matrix
   * is diagonal. Each node has poles of its own. Nodes come in <i>patches</i>
   * of equal size, such as the Gauss points on one side of a sheet's face, and
   * move from mesh to mesh by patches. BulkCurrents does the same for
   * regions, whose mass matrices are not diagonal.
   *
   * A <i>state</i> is an array like Fields::currents. A <i>nodal</i> array has
   * a value for each node. Energies and powers are this rank's share, in the
   * box.
   */
  class Currents
  {
  public:
    enum class Quantity
    {
      current,
      polarization
    };

    /** What the sheets hold and lose at a whole step of leapfrog. */
    struct Balance
    {
      double stored;
      double dissipation;
    };

    /**
     * A node of an active sheet. ActiveCurrents steps it, and the functions
     * here only allow for it.
     */
    struct ActiveNode
    {
      const SheetActivity *activity;
      Vec2                 position;

      /** The factor from true to covariant values. */
      double length;

      /** The pole that the stable step and the implicit matrix reckon with. */
      Pole bound;

      /**
       * Positions in a nodal array, and of J, Q and ActiveLaw's u in a state.
       */
      std::size_t node         = 0;
      std::size_t current      = 0;
      std::size_t polarization = 0;
      std::size_t drift        = 0;

      /** The node's mass in the box, and zero in the PML. */
      double counted_mass = 0.;
    };

    explicit Currents(unsigned int nodes_per_patch);

    /**
     * Append a patch. Each node has a mass, and as many poles as the others.
     * The nodes are the entries of Fields::electric from @p first_electric on.
     */
    void
    add_patch(std::size_t                           first_electric,
              const std::vector<double>            &masses,
              const std::vector<std::vector<Pole>> &poles,
              bool                                  is_in_box);

    /**
     * The same for an active sheet. The positions of the @p nodes are set here.
     */
    void
    add_active_patch(std::size_t                    first_electric,
                     const std::vector<double>     &masses,
                     const std::vector<ActiveNode> &nodes,
                     bool                           is_in_box);

    const std::vector<ActiveNode> &
    active_nodes() const;

    /** @name Layout */
    /** @{ */

    /** The length of a state. */
    std::size_t
    size() const;

    /** A nodal array: the diagonal of the mass matrix. */
    const std::vector<double> &
    masses() const;

    /**
     * The first position and the length of a patch's part of a state. It is a
     * sequence of functions on the patch, each given at all its nodes.
     */
    std::pair<std::size_t, std::size_t>
    range(std::size_t patch) const;

    /** Write a quantity at a patch's nodes, summed over the poles. */
    void
    sum(const std::vector<double> &state,
        std::size_t                patch,
        Quantity                   quantity,
        double                    *values) const;

    /** Give the first pole of a patch the current @p values. */
    void
    set_current(std::size_t          patch,
                const double        *values,
                std::vector<double> &state) const;

    /** Copy E at the nodes into a nodal array. */
    void
    gather(const std::vector<double> &electric,
           std::vector<double>       &nodal) const;

    /** Add a nodal array to one that is laid out like Fields::electric. */
    void
    scatter_add(const std::vector<double> &nodal,
                std::vector<double>       &electric) const;
    /** @} */

    double
    energy(const std::vector<double> &state) const;

    /** For each entry of a state, the energy that a value of one stores. */
    std::vector<double>
    unit_energies() const;

    /** @name Leapfrog */
    /** @{ */

    /** Take J back by half a step, given the nodal @p field. */
    void
    stagger(const std::vector<double> &field,
            double                     time_step,
            std::vector<double>       &state) const;

    /**
     * Advance a @p staggered state by a step, and write the nodal @p loads on
     * Ampère's law, times the step. If @p is_current_free, those are the loads
     * less their damped predecessors, in which J has dropped out. Unless
     * @p whole_step is null, it receives the state at the time of @p field, and
     * Balance::stored is computed.
     */
    Balance
    step_explicitly(const std::vector<double> &field,
                    double                     time_step,
                    bool                       is_current_free,
                    std::vector<double>       &staggered,
                    std::vector<double>       &loads,
                    std::vector<double>       *whole_step) const;

    /**
     * For the stable step: the sum of w at each node, and the highest resonance
     * on this rank.
     */
    std::vector<double>
    total_weights() const;

    double
    highest_resonance() const;
    /** @} */

    /** @name The trapezoidal rule */
    /** @{ */

    /** What a node adds to the diagonal of the system matrix. */
    double
    implicit_diagonal(std::size_t  patch,
                      unsigned int node,
                      double       half_step) const;

    /** The nodal @p loads times half a step, if @p field did not change. */
    void
    implicit_loads(const std::vector<double> &state,
                   const std::vector<double> &field,
                   double                     half_step,
                   std::vector<double>       &loads) const;

    /** Advance by a step, and return the energy that it dissipates. */
    double
    step_implicitly(const std::vector<double> &mean_field,
                    double                     half_step,
                    std::vector<double>       &state) const;
    /** @} */

  private:
    struct Patch
    {
      std::size_t  first_electric;
      std::size_t  offset;
      unsigned int n_poles;
      bool         is_in_box;

      /**
       * Its first pole in #coefficients or, if it is active, its first node in
       * #active.
       */
      std::size_t first;
      bool        is_active;
    };

    /** One pole at one node. */
    struct Term
    {
      const Pole &pole;

      /** Positions in a nodal array, and of J and of Q in a state. */
      std::size_t node;
      std::size_t current;
      std::size_t polarization;

      /** The node's mass in the box, and zero in the PML. */
      double counted_mass;
    };

    template <typename Visit>
    void
    for_each_term(const Visit &visit) const;

    const unsigned int  nodes_per_patch;
    std::vector<Patch>  patches;
    std::vector<double> node_masses;

    /** By patch, pole and node. */
    std::vector<Pole> coefficients;

    std::vector<ActiveNode> active;
  };
} // namespace polariton

#endif
