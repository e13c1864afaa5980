#include <polariton/base/exceptions.h>
#include <polariton/solvers/direct_solver.h>

#include <Amesos.h>
#include <Amesos_BaseSolver.h>
#include <Epetra_FECrsMatrix.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <Teuchos_ParameterList.hpp>

namespace polariton
{
  /**
   * Amesos is called directly, since deal.II's wrapper cannot pass on that the
   * matrix is symmetric or ask for more working space.
   */
  struct DirectSolver::Mumps
  {
    Mumps(const std::size_t               n_owned,
          const std::vector<MatrixEntry> &entries,
          const Communicator             &communicator)
      : rows(-1,
             static_cast<int>(n_owned),
             0,
             Epetra_MpiComm(communicator.get()))
      , matrix(Copy, rows, 0)
      , solution(rows)
      , right_hand_side(rows)
      , problem(&matrix, &solution, &right_hand_side)
    {
      for (const MatrixEntry &entry : entries)
        if (entry.row >= entry.column)
          {
            const int row    = entry.row;
            const int column = entry.column;
            matrix.InsertGlobalValues(row, 1, &entry.value, &column);
            if (row != column)
              matrix.InsertGlobalValues(column, 1, &entry.value, &row);
          }
      matrix.GlobalAssemble(false);
      for (int i = 0; i < rows.NumMyElements(); ++i)
        if (const int row = rows.GID(i); matrix.NumGlobalEntries(row) == 0)
          {
            const double one = 1.;
            matrix.InsertGlobalValues(row, 1, &one, &row);
          }
      matrix.FillComplete();

      solver.reset(Amesos().Create("Amesos_Mumps", problem));
      if (!solver)
        throw ExcRunFailed(
          "This Trilinos was built without MUMPS, which a factorisation of this size on several ranks needs. Run on one rank, or set Scheme = leapfrog with the lumped mass.");
      Teuchos::ParameterList parameters;
      parameters.set("MaxProcs", static_cast<int>(communicator.size()));
      parameters.sublist("mumps").set("ICNTL(14)", 100);
      solver->SetParameters(parameters);
      if (communicator.any(solver->SymbolicFactorization() != 0 ||
                           solver->NumericFactorization() != 0))
        throw ExcRunFailed(
          "MUMPS could not factorise the system matrix. Take a coarser mesh, or set Scheme = leapfrog.");
    }

    Epetra_Map                         rows;
    Epetra_FECrsMatrix                 matrix;
    Epetra_Vector                      solution;
    Epetra_Vector                      right_hand_side;
    Epetra_LinearProblem               problem;
    std::unique_ptr<Amesos_BaseSolver> solver;
  };



  DirectSolver::DirectSolver(const std::size_t        n_owned,
                             std::vector<MatrixEntry> entries,
                             const Communicator      &communicator)
    : communicator(communicator)
    , n_owned(n_owned)
    , first_owned(communicator.sum_before(n_owned))
  {
    const auto size = static_cast<std::size_t>(communicator.sum(n_owned));
    if (communicator.size() > 1 && size > max_replicated_rows)
      {
        parallel = std::make_unique<Mumps>(n_owned, entries, communicator);
        return;
      }

    if (communicator.size() > 1)
      {
        std::vector<double> triples;
        for (const MatrixEntry &entry : entries)
          triples.insert(triples.end(),
                         {1. * entry.row, 1. * entry.column, entry.value});
        triples = communicator.concatenate(triples);
        entries.clear();
        for (std::size_t i = 0; i < triples.size(); i += 3)
          entries.push_back({static_cast<std::size_t>(triples[i]),
                             static_cast<std::size_t>(triples[i + 1]),
                             triples[i + 2]});
        gathered.resize(size);
      }

    communicator.together(
      [&] { whole = std::make_unique<SparseCholesky>(size, entries); });
  }



  DirectSolver::~DirectSolver() = default;



  void
  DirectSolver::solve(double *values) const
  {
    if (communicator.size() == 1)
      return whole->solve(values);

    if (whole)
      {
        std::fill(gathered.begin(), gathered.end(), 0.);
        std::copy_n(values, n_owned, gathered.data() + first_owned);
        communicator.sum(gathered);
        whole->solve(gathered.data());
        std::copy_n(gathered.data() + first_owned, n_owned, values);
        return;
      }

    std::copy_n(values, n_owned, parallel->right_hand_side.Values());
    if (communicator.any(parallel->solver->Solve() != 0))
      throw ExcRunFailed(
        "MUMPS could not solve with its factor; its memory may be used up. Take a coarser mesh, or set Scheme = leapfrog.");
    std::copy_n(parallel->solution.Values(), n_owned, values);
  }
} // namespace polariton
