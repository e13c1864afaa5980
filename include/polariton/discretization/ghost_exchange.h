#ifndef polariton_discretization_ghost_exchange_h
#define polariton_discretization_ghost_exchange_h

#include <polariton/base/communicator.h>

#include <memory>

namespace dealii::Utilities::MPI
{
  class Partitioner;
}

namespace polariton
{
  /**
   * The communication for a distributed array, through deal.II's partitioner.
   * Each rank stores its own entries, and behind them copies of some others in
   * ascending order. No exchange allocates memory.
   */
  class GhostExchange
  {
  public:
    /**
     * The ranks own consecutive ranges of blocks of @p width entries. @p ghosts
     * are the sorted global numbers of the blocks of which this rank has
     * copies.
     */
    GhostExchange(std::size_t                     n_owned,
                  const std::vector<std::size_t> &ghosts,
                  unsigned int                    width,
                  const Communicator             &communicator);

    /** The number of entries, copies included. */
    std::size_t
    size() const;

    std::size_t
    n_owned() const;

    /** Add the copies to their owners' entries, and clear them. */
    void
    start_sum(std::vector<double> &values) const;

    void
    finish_sum(std::vector<double> &values) const;

    /** Overwrite the copies with their owners' entries. */
    void
    start_update(std::vector<double> &values) const;

    void
    finish_update(std::vector<double> &values) const;

    /** Leave the sum of all copies in each of them. */
    void
    sum_everywhere(std::vector<double> &values) const;

    /** Leave the largest of all copies in each of them. */
    void
    max_everywhere(std::vector<double> &values) const;

  private:
    std::shared_ptr<const dealii::Utilities::MPI::Partitioner> partitioner;
    mutable std::vector<double>                                buffer;
    mutable std::vector<MPI_Request>                           requests;
  };
} // namespace polariton

#endif
