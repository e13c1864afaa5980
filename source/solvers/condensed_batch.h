#ifndef polariton_solvers_condensed_batch_h
#define polariton_solvers_condensed_batch_h

#include <polariton/base/small_matrix.h>

#include <cmath>

#include "base/lanes.h"

namespace polariton
{
  /**
   * The static condensation of a LaneBatch of cells of degree @p r. With I for
   * the inner unknowns and F for those of the faces, it holds the Cholesky
   * factor of A<sub>II</sub>, and the extension X = A<sub>II</sub><sup>-1</sup>
   * A<sub>IF</sub>.
   */
  template <unsigned int r>
  class CondensedBatch
  {
  public:
    static constexpr unsigned int n_inner = 2 * r * (r - 1);
    static constexpr unsigned int n_outer = 4 * r;
    static constexpr unsigned int n_all   = n_inner + n_outer;

    /** The number of vectors that a batch stores. */
    static constexpr unsigned int size =
      n_inner * (n_inner + 1) / 2 + n_inner * n_outer + n_inner;

    /** The position in the NodalBasis of an inner unknown. */
    static constexpr unsigned int
    inner_index(const unsigned int i)
    {
      return i + (2 * i < n_inner ? r : 3 * r);
    }

    /** The same for the unknowns of the four faces, one after the other. */
    static constexpr unsigned int
    outer_index(const unsigned int a)
    {
      constexpr unsigned int lines[] = {r + 1, 2 * r + 1, 0, r};
      return lines[a / r] * r + a % r;
    }

    CondensedBatch(double *storage, const std::size_t index)
      : factor(reinterpret_cast<Lanes *>(storage) + index * size)
      , extension(factor + n_inner * (n_inner + 1) / 2)
      , inner(extension + n_inner * n_outer)
    {}

    /** Factorise, and write the lower triangle of the Schur complement. */
    void
    set_up(const std::array<SmallMatrix, n_lanes> &matrices,
           Lanes (&schur)[n_outer][n_outer])
    {
      const auto read =
        [&](const unsigned int i, const unsigned int j, Lanes &entry) {
          entry = Lanes{matrices[0](i, j),
                        matrices[1](i, j),
                        matrices[2](i, j),
                        matrices[3](i, j)};
        };

      for (unsigned int a = 0; a < n_outer; ++a)
        for (unsigned int b = 0; b <= a; ++b)
          read(outer_index(a), outer_index(b), schur[a][b]);

      for (unsigned int i = 0; i != n_inner; ++i)
        {
          Lanes *const row = factor_row(i);
          for (unsigned int j = 0; j <= i; ++j)
            {
              Lanes rest;
              read(inner_index(i), inner_index(j), rest);
              for (unsigned int k = 0; k < j; ++k)
                rest -= row[k] * factor_row(j)[k];
              if (j < i)
                row[j] = rest * factor_row(j)[j];
              else
                for (unsigned int lane = 0; lane < n_lanes; ++lane)
                  row[i][lane] = 1. / std::sqrt(rest[lane]);
            }

          Lanes coupling[n_outer];
          for (unsigned int a = 0; a < n_outer; ++a)
            read(inner_index(i), outer_index(a), coupling[a]);
          for (unsigned int k = 0; k < i; ++k)
            for (unsigned int a = 0; a < n_outer; ++a)
              coupling[a] -= row[k] * extension[k * n_outer + a];
          for (unsigned int a = 0; a < n_outer; ++a)
            {
              extension[i * n_outer + a] = coupling[a] *= row[i];
              for (unsigned int b = 0; b <= a; ++b)
                schur[a][b] -= coupling[a] * coupling[b];
            }
        }

      solve_transposed<n_outer>(extension);
    }

    /**
     * Solve for the inner unknowns as if the faces' were zero, and write what
     * remains of the right-hand side on the faces.
     */
    void
    eliminate(const Lanes (&values)[n_all], Lanes (&outer)[n_outer])
    {
      for (unsigned int i = 0; i != n_inner; ++i)
        {
          const Lanes *const row  = factor_row(i);
          Lanes              rest = values[inner_index(i)];
          for (unsigned int k = 0; k < i; ++k)
            rest -= row[k] * inner[k];
          inner[i] = rest * row[i];

          for (unsigned int a = 0; a < n_outer; a += 2)
            __builtin_prefetch(extension + i * n_outer + a);
        }
      solve_transposed<1>(inner);

      for (unsigned int a = 0; a < n_outer; ++a)
        outer[a] = values[outer_index(a)];
      for (unsigned int i = 0; i != n_inner; ++i)
        {
          for (unsigned int a = 0; a < n_outer; ++a)
            outer[a] -= extension[i * n_outer + a] * values[inner_index(i)];

          // The next batch's factor.
          for (unsigned int k = 0; k <= n_inner / 2; k += 2)
            __builtin_prefetch(factor + size + i * (n_inner + 1) / 2 + k);
        }
    }

    /** After eliminate(): write the solution, given that on the faces. */
    void
    substitute(const Lanes (&outer)[n_outer], Lanes (&values)[n_all]) const
    {
      for (unsigned int i = 0; i != n_inner; ++i)
        {
          Lanes sums[2] = {inner[i], {}};
          for (unsigned int a = 0; a < n_outer; a += 2)
            {
              sums[0] -= extension[i * n_outer + a] * outer[a];
              sums[1] -= extension[i * n_outer + a + 1] * outer[a + 1];

              // The batches are taken backward.
              __builtin_prefetch(extension + i * n_outer + a - size);
            }
          values[inner_index(i)] = sums[0] + sums[1];
        }
      for (unsigned int a = 0; a < n_outer; ++a)
        values[outer_index(a)] = outer[a];
    }

  private:
    /** Up to the diagonal, whose entry is inverted. */
    Lanes *
    factor_row(const unsigned int i) const
    {
      return factor + i * (i + 1) / 2;
    }

    /** For a matrix with @p n columns, stored by rows. */
    template <unsigned int n>
    void
    solve_transposed(Lanes *matrix) const
    {
      for (unsigned int i = n_inner; i-- != 0;)
        {
          const Lanes *const row = factor_row(i);
          Lanes              known[n];
          for (unsigned int a = 0; a < n; ++a)
            known[a] = matrix[i * n + a] *= row[i];
          for (unsigned int k = 0; k < i; ++k)
            for (unsigned int a = 0; a < n; ++a)
              matrix[k * n + a] -= row[k] * known[a];
        }
    }

    Lanes *const factor;
    Lanes *const extension;
    Lanes *const inner;
  };
} // namespace polariton

#endif
