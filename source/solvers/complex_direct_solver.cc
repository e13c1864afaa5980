#include "solvers/complex_direct_solver.h"

#include <polariton/base/exceptions.h>
#include <polariton/base/log.h>

#include <zmumps_c.h>

namespace polariton
{
  /**
   * An instance of MUMPS. Its controls and messages have the numbers of its
   * manual.
   */
  struct ComplexDirectSolver::Mumps
  {
    enum Job
    {
      start     = -1,
      finish    = -2,
      analyse   = 1,
      factorize = 2,
      solve     = 3
    };

    Mumps(const bool is_symmetric, const Communicator &communicator)
    {
      state.par          = 1;
      state.sym          = is_symmetric ? 2 : 0;
      state.comm_fortran = MPI_Comm_c2f(communicator.get());
      run(start);

      // It is silent, and takes the entries from where they are.
      control(1) = control(2) = control(3) = control(4) = 0;
      control(18) = communicator.size() > 1 ? 3 : 0;
      // The analysis sees no values.
      control(6)  = 0;
      control(12) = 1;

      // Scaling and the search for pivots would take a third of the time. They
      // are turned on if a pivot is zero.
      control(8)    = 0;
      state.cntl[0] = 0.;
    }

    Mumps(const Mumps &) = delete;

    ~Mumps()
    {
      run(finish);
    }

    int &
    control(const unsigned int number)
    {
      return state.icntl[number - 1];
    }

    int
    message(const unsigned int number) const
    {
      return state.infog[number - 1];
    }

    /** Returns the status, which is negative after a failure. */
    int
    run(const Job job)
    {
      state.job = job;
      zmumps_c(&state);
      return message(1);
    }

    void
    check() const
    {
      constexpr int no_memory = -13;
      if (message(1) < 0)
        throw ExcRunFailed(
          message(1) == no_memory ?
            "The sparse factorisation ran out of memory. Take a coarser mesh." :
            "The sparse factorisation failed with MUMPS's status " +
              std::to_string(message(1)) + ".");
    }

    ZMUMPS_STRUC_C   state{};
    std::vector<int> rows;
    std::vector<int> columns;
  };



  ComplexDirectSolver::ComplexDirectSolver(const unsigned int  size,
                                           std::vector<int>    rows,
                                           std::vector<int>    columns,
                                           const bool          is_symmetric,
                                           const double        free_bytes,
                                           const Communicator &communicator)
    : communicator(communicator)
    , mumps(std::make_unique<Mumps>(is_symmetric, communicator))
  {
    mumps->rows    = std::move(rows);
    mumps->columns = std::move(columns);
    for (std::vector<int> *indices : {&mumps->rows, &mumps->columns})
      for (int &index : *indices)
        ++index;

    mumps->state.n   = size;
    mumps->state.nnz = mumps->state.nnz_loc = mumps->rows.size();
    mumps->state.irn = mumps->state.irn_loc = mumps->rows.data();
    mumps->state.jcn = mumps->state.jcn_loc = mumps->columns.data();
    if (size == 0)
      return;



    mumps->run(Mumps::analyse);
    mumps->check();

    if (const double bytes = 1e6 * mumps->message(17); bytes > free_bytes)
      throw ExcInput(
        "The factorisation would need about " + brief_memory(bytes) +
        " of memory; " + brief_memory(free_bytes) +
        " are free. Take larger cells or a lower degree, or set Analysis = time domain.");
  }



  ComplexDirectSolver::~ComplexDirectSolver() = default;



  bool
  ComplexDirectSolver::factorize(ComplexVector &entries)
  {
    AssertDimension(entries.size(), mumps->rows.size());
    if (mumps->state.n == 0)
      return true;

    // Pivoting may take more work space than the analysis has foreseen.
    constexpr int short_of_integers = -8, short_of_numbers = -9, singular = -10;
    constexpr int most_percent = 1000;
    mumps->state.a             = mumps->state.a_loc =
      reinterpret_cast<mumps_double_complex *>(entries.data());
    int status = mumps->run(Mumps::factorize);
    if (status == singular && mumps->state.cntl[0] == 0.)
      {
        mumps->control(8)    = 7;
        mumps->state.cntl[0] = 0.01;
        status               = mumps->run(Mumps::factorize);
      }
    while ((status == short_of_integers || status == short_of_numbers) &&
           mumps->control(14) < most_percent)
      {
        mumps->control(14) = 2 * mumps->control(14) + 10;
        status             = mumps->run(Mumps::factorize);
      }

    if (status == singular)
      return false;
    mumps->check();
    return true;
  }



  void
  ComplexDirectSolver::solve(ComplexVector &vector)
  {
    AssertDimension(vector.size(), mumps->state.n);
    if (vector.empty())
      return;

    communicator.sum(vector);
    mumps->state.rhs = reinterpret_cast<mumps_double_complex *>(vector.data());
    mumps->run(Mumps::solve);
    mumps->check();
    MPI_Bcast(vector.data(),
              vector.size(),
              MPI_C_DOUBLE_COMPLEX,
              0,
              communicator.get());
  }
} // namespace polariton
