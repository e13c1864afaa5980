#ifndef polariton_solvers_arnoldi_h
#define polariton_solvers_arnoldi_h

#include <polariton/base/communicator.h>

#include <functional>

#include "base/complex_matrix.h"

namespace polariton
{
  /**
   * Finds the eigenvalues of largest modulus of an operator on distributed
   * vectors, by Arnoldi's method with a block of starting vectors.
   *
   * ARPACK is asked for a number of eigenvalues, and stalls if the last is in a
   * cluster, as a PML has them. This class tells instead down to which modulus
   * it has found all.
   */
  class Arnoldi
  {
  public:
    using Operator = std::function<ComplexVector(const ComplexVector &)>;

    /**
     * It sees as many copies of a multiple eigenvalue as there are @p starts.
     */
    Arnoldi(Operator                          apply,
            const std::vector<ComplexVector> &starts,
            double                            tolerance,
            const Communicator               &communicator);

    /** Apply the operator so many times more, and renew the results. */
    void
    iterate(unsigned int n_steps);

    unsigned int
    n_steps_done() const;

    /** The first @p size entries of the eigenvector of one of #eigenvalues. */
    ComplexVector
    eigenvector(std::size_t number, std::size_t size) const;

    /** Those that have converged. */
    ComplexVector eigenvalues;
    /** The largest modulus of a Ritz value that has not. */
    double unconverged = 0.;

  private:
    /** Returns the vector's coordinates in the longer basis. */
    ComplexVector
    append(ComplexVector vector);

    const Operator apply;
    /** For the residual of an eigenpair, over its eigenvalue. */
    const double       tolerance;
    const Communicator communicator;
    const std::size_t  block_size;
    ComplexMatrix      basis;
    /**
     * The operator in that basis. It has #block_size more rows than columns.
     */
    ComplexMatrix              hessenberg;
    std::vector<ComplexVector> coordinates;
  };
} // namespace polariton

#endif
