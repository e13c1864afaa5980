#ifndef polariton_simulation_discrete_problem_h
#define polariton_simulation_discrete_problem_h

#include <polariton/planning/discretization.h>
#include <polariton/simulation/checkpoint.h>

#include "time_stepping/spatial_operator.h"

namespace polariton
{
  /**
   * The equations of a Scenario, discretised in space: the triangulation, the
   * finite element spaces on it, the sources' loads and the scheme's operator.
   *
   * The functions that change the mesh renew the space and drop the operator.
   * Call rebuild() once the mesh is final. All functions are collective.
   */
  class DiscreteProblem
  {
  public:
    /**
     * Refine the coarse mesh as the parameters ask. Throws ExcInput, before it
     * takes the memory, if the result is too large.
     */
    DiscreteProblem(const APrioriChoices &choices,
                    Discretization        discretization,
                    const Communicator   &communicator);

    /** Restore the mesh of a checkpoint. */
    DiscreteProblem(const APrioriChoices &choices,
                    Discretization        discretization,
                    const Checkpoint     &checkpoint,
                    const Communicator   &communicator);

    ~DiscreteProblem();

    /** The level that each cell should have; see polariton::wanted_levels(). */
    std::vector<unsigned int>
    wanted_levels(const std::vector<double> &squares, double threshold);

    /** About how many cells there will be after a step toward these levels. */
    double
    cells_after(const std::vector<unsigned int> &levels) const;

    /**
     * Move each cell one level toward the one that it should have, and take
     * @p data along. Return whether any cell has changed.
     */
    bool
    change_mesh(const std::vector<unsigned int> &levels,
                const std::vector<Fields *>     &data = {});

    void
    refine_globally();

    /**
     * Share out the cells by what they cost, taking @p data along, and set up
     * the loads and the operator.
     */
    void
    rebuild(const std::vector<Fields *> &data = {});

    const Space &
    get_space() const;

    const SpatialOperator &
    get_operator() const;

    /** The sources, each with one of @p signals, and the prescribed fields. */
    Excitation
    excitation(const std::vector<Signal> &signals) const;

    const APrioriChoices choices;
    const Discretization discretization;

  private:
    void
    refine_as_asked();

    /** A point in the box may still be in a hole of a given mesh. */
    void
    check_spots() const;

    /** Returns the fine cells, if it has chosen them and they still hold. */
    std::optional<FineCells>
    partition(const std::vector<Fields *> &data);

    const std::unique_ptr<Grid> grid;
    std::unique_ptr<Space>      space;

    /** For each source. They have no signals. */
    std::vector<Excitation::Term>  terms;
    std::optional<SpatialOperator> spatial_operator;
  };
} // namespace polariton

#endif
