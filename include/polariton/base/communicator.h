#ifndef polariton_base_communicator_h
#define polariton_base_communicator_h

#include <mpi.h>

#include <complex>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace polariton
{
  /**
   * The collective operations of dealii::Utilities::MPI that the program uses,
   * behind a header that is quick to compile.
   */
  class Communicator
  {
  public:
    explicit Communicator(MPI_Comm communicator = MPI_COMM_WORLD);

    MPI_Comm
    get() const;

    unsigned int
    rank() const;

    unsigned int
    size() const;

    bool
    is_root() const;

    double
    sum(double value) const;

    double
    max(double value) const;

    double
    min(double value) const;

    bool
    any(bool value) const;

    /** Replace each entry by its sum over all ranks. */
    void
    sum(std::vector<double> &values) const;

    void
    sum(std::vector<std::complex<double>> &values) const;

    /** The sum over the ranks before this one. */
    std::size_t
    sum_before(std::size_t value) const;

    /** The root's bytes. */
    std::string
    broadcast(const std::string &bytes) const;

    /** The lists of all ranks, one after the other. */
    std::vector<double>
    concatenate(const std::vector<double> &values) const;

    /** Send a list to each of some ranks, and receive theirs. */
    std::map<unsigned int, std::vector<double>>
    exchange(const std::map<unsigned int, std::vector<double>> &outgoing) const;

    /** Hand the bytes of all ranks to @p receive on the root, one at a time. */
    void
    stream_to_root(
      const std::string                              &bytes,
      const std::function<void(const std::string &)> &receive) const;

    /**
     * Do @p work, which must not communicate. If it throws ExcInput or
     * ExcRunFailed on some rank, throw the same on all, so that none is left
     * waiting.
     */
    void
    together(const std::function<void()> &work) const;

    /** Likewise, but only the root does the work. */
    void
    on_root(const std::function<void()> &work) const;

  private:
    MPI_Comm     communicator;
    unsigned int my_rank;
    unsigned int n_ranks;
  };
} // namespace polariton

#endif
