#include <polariton/base/exceptions.h>
#include <polariton/discretization/direct_solver.h>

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
  {
    if (communicator.size() > 1)
      {
        parallel = std::make_unique<Mumps>(n_owned, entries, communicator);
        return;
      }

    std::vector<bool> is_used(n_owned);
    for (const MatrixEntry &entry : entries)
      is_used[entry.row] = true;
    for (std::size_t row = 0; row < n_owned; ++row)
      if (!is_used[row])
        entries.push_back({row, row, 1.});
    serial = std::make_unique<SparseCholesky>(n_owned, entries);
  }



  DirectSolver::~DirectSolver() = default;



  void
  DirectSolver::solve(double *values) const
  {
    if (serial)
      return serial->solve(values);

    const int n_owned = parallel->rows.NumMyElements();
    std::copy_n(values, n_owned, parallel->right_hand_side.Values());
    parallel->solver->Solve();
    std::copy_n(parallel->solution.Values(), n_owned, values);
  }
} // namespace polariton
