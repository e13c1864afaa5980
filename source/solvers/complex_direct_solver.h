#ifndef polariton_solvers_complex_direct_solver_h
#define polariton_solvers_complex_direct_solver_h

#include <polariton/base/communicator.h>

#include <memory>

#include "base/complex_matrix.h"

namespace polariton
{
  /**
   * MUMPS for complex matrices that share one pattern. Each rank gives a list
   * of entries, and those in the same place add up. All functions are
   * collective.
   */
  class ComplexDirectSolver
  {
  public:
    /**
     * Analyse the pattern. If the matrix is symmetric, give one of each pair of
     * entries. Throws ExcInput if the factors would not fit in @p free_bytes.
     */
    ComplexDirectSolver(unsigned int        size,
                        std::vector<int>    rows,
                        std::vector<int>    columns,
                        bool                is_symmetric,
                        double              free_bytes,
                        const Communicator &communicator);

    ~ComplexDirectSolver();

    /** Returns false if the matrix is singular. */
    bool
    factorize(ComplexVector &entries);

    /**
     * Each rank gives its share of the whole right-hand side, and gets the
     * whole solution.
     */
    void
    solve(ComplexVector &vector);

  private:
    struct Mumps;

    const Communicator           communicator;
    const std::unique_ptr<Mumps> mumps;
  };
} // namespace polariton

#endif
