#ifndef polariton_discretization_lumped_kernels_batch_operators_h
#define polariton_discretization_lumped_kernels_batch_operators_h

#include "simd.h"

namespace polariton::kernels
{
  namespace
  {
    /** The line of nodes that is the trace on a face. */
    template <int r>
    constexpr int
    tangential_line(const int face)
    {
      return (1 - face / 2) * (r + 1) + face % 2 * r;
    }

    /** A fine batch's part of Sweep::cell_changes. */
    template <int r>
    POLARITON_INLINE Number *
    cell_changes(const Sweep &sweep, const std::size_t index)
    {
      return reinterpret_cast<Number *>(sweep.cell_changes) +
             index * BatchLayout(CellKind::general, r).n_electric;
    }

    template <int r>
    POLARITON_INLINE Number *
    cleared_cell_changes(const Sweep &sweep, const std::size_t index)
    {
      return cleared(cell_changes<r>(sweep, index),
                     BatchLayout(CellKind::general, r).n_electric);
    }

    /** From a function of the larger space to its values in the NodalBasis, and
     * the rest. */
    template <int r>
    POLARITON_INLINE void
    split_off_surplus(const Tables &tables,
                      const Number *values,
                      Number       *nodal,
                      Number       *surplus)
    {
      constexpr int n = r + 1;
      for (int line = 0; line < 2 * n; ++line)
        {
          contract<n, r, 1, 1, 1>(tables.to_gauss,
                                  values + line * n,
                                  nodal + line * r);
          surplus[line] = values[line * n];
          for (int i = 0; i < r; ++i)
            surplus[line] -= tables.to_start[i] * nodal[line * r + i];
        }
    }

    /** The two terms of the curl of E at the nodes of H. */
    template <int r>
    POLARITON_INLINE void
    apply_curl(const Tables &tables,
               const Number *electric,
               Number       *first,
               Number       *second)
    {
      constexpr int n = r + 1;
      POLARITON_UNROLL
      for (int i = 0; i < r; ++i)
        {
          contract<n, r, -1, r, 1>(tables.derivative,
                                   electric + n * r + i,
                                   first + i * r);
          contract<n, r, -1, r, r>(tables.derivative, electric + i, second + i);
        }
    }

    /** The curl of H in Ampère's law, given H times the quadrature weights. */
    template <int r>
    POLARITON_INLINE void
    apply_transposed_curl(const Tables &tables,
                          const Number *tested,
                          Number       *residual)
    {
      constexpr int n = r + 1;
      Number        negated[r];
      POLARITON_UNROLL
      for (int i = 0; i < r; ++i)
        {
          contract<r, n, -1, 1, r>(tables.derivative_transposed,
                                   tested + i * r,
                                   residual + n * r + i);
          POLARITON_UNROLL
          for (int k = 0; k < r; ++k)
            negated[k] = -tested[k * r + i];
          contract<r, n, -1, 1, r>(tables.derivative_transposed,
                                   negated,
                                   residual + i);
        }
    }

    /**
     * The inverse mass of a batch of general cells, which acts on fields of the
     * larger space. The skeleton is solved between begin() and finish().
     */
    template <int r>
    struct GeneralMass
    {
      static constexpr int         n = r + 1;
      static constexpr BatchLayout layout{CellKind::general, r};

      /** The normal component at node @p k of a face. */
      static constexpr int
      normal_node(const int face, const int k)
      {
        return (face / 2 * n + k) * n + face % 2 * r;
      }

      /**
       * Add the cells' own part of a change, and pass on the rest. Unless null,
       * @p more is a further residual in the larger space.
       */
      POLARITON_INLINE void
      begin(const Number *residual,
            Number       *values,
            const Number *more = nullptr) const
      {
        Number lifted[2 * n * n];
        for (int line = 0; line < 2 * n; ++line)
          contract<r, n, 1, 1, 1>(sweep.tables->to_gauss_transposed,
                                  residual + line * r,
                                  lifted + line * n);

        if (more != nullptr)
          for (int k = 0; k < 2 * n * n; ++k)
            lifted[k] += more[k];

        const Number *inverse = coefficients + layout.inner_inverse;
        for (int iy = 1; iy < r; ++iy)
          {
            POLARITON_UNROLL
            for (int ix = 1; ix < r; ++ix, inverse += 3)
              {
                const int x = iy * n + ix;
                const int y = (n + ix) * n + iy;
                values[x] += inverse[0] * lifted[x] + inverse[1] * lifted[y];
                values[y] += inverse[1] * lifted[x] + inverse[2] * lifted[y];
              }
          }

        // The normal component on a face belongs to this cell alone: eliminate
        // it.
        POLARITON_UNROLL
        for (int face = 0; face < 4; ++face)
          {
            const Number *const terms =
              coefficients + layout.face_terms + 2 * (r - 1) * face;
            Number *const share = lifted + tangential_line<r>(face) * n;
            POLARITON_UNROLL
            for (int k = 1; k < r; ++k)
              {
                const Number normal = lifted[normal_node(face, k)];
                values[normal_node(face, k)] += terms[2 * k - 2] * normal;
                share[k] -= terms[2 * k - 1] * normal;
              }
            scatter_add<n>(share, edges + face * lanes, sweep.edge_residuals);
          }
      }

      /** Add what the skeleton has found on a face. */
      POLARITON_INLINE void
      finish(const int face, Number *values) const
      {
        Number change[n];
        gather<n>(sweep.edge_changes, edges + face * lanes, change);
        const Number *const terms =
          coefficients + layout.face_terms + 2 * (r - 1) * face;
        POLARITON_UNROLL
        for (int k = 0; k < n; ++k)
          values[tangential_line<r>(face) * n + k] += change[k];
        POLARITON_UNROLL
        for (int k = 1; k < r; ++k)
          values[normal_node(face, k)] -= terms[2 * k - 1] * change[k];
      }

      /** From the larger space to E. */
      POLARITON_INLINE void
      project(const Number *values, Number *electric) const
      {
        for (int line = 0; line < 2 * n; ++line)
          contract<n, r, 1, 1, 1>(sweep.tables->to_gauss,
                                  values + line * n,
                                  electric + line * r);
      }

      const Sweep              &sweep;
      const unsigned int *const edges;
      const Number *const       coefficients;
    };

    /** The same for rectangles, whose mass is diagonal and acts on E itself. */
    template <int r>
    struct RectangleMass
    {
      static constexpr int         n = r + 1;
      static constexpr BatchLayout layout{CellKind::rectangle, r};

      /** @p apply is given a line of nodes and its change. */
      template <typename Apply>
      POLARITON_INLINE void
      begin_by(const Number *residual, const Apply &apply) const
      {
        for (int component = 0; component < 2; ++component)
          for (int j = 1; j < r; ++j)
            {
              const int line = component * n + j;
              Number    change[r];
              POLARITON_UNROLL
              for (int i = 0; i < r; ++i)
                change[i] = coefficients[layout.inner_inverse + component] *
                            sweep.tables->inverse_electric_weights[j * r + i] *
                            residual[line * r + i];
              apply(line, change);
            }

        POLARITON_UNROLL
        for (int face = 0; face < 4; ++face)
          {
            Number share[n];
            contract<r, n, 1, 1, 1>(sweep.tables->to_gauss_transposed,
                                    residual + tangential_line<r>(face) * r,
                                    share);
            scatter_add<n>(share, edges + face * lanes, sweep.edge_residuals);
          }
      }

      /** Write what the skeleton has found on a face. */
      POLARITON_INLINE void
      find_trace(const int face, Number *trace) const
      {
        Number change[n];
        gather<n>(sweep.edge_changes, edges + face * lanes, change);
        contract<n, r, 1, 1, 1>(sweep.tables->to_gauss, change, trace);
      }

      /** These three are as for GeneralMass, given @p values that start at
       * zero. */
      POLARITON_INLINE void
      begin(const Number *residual, Number *values) const
      {
        begin_by(residual, [values](const int line, const Number *change) {
          for (int i = 0; i < r; ++i)
            values[line * r + i] = change[i];
        });
      }

      POLARITON_INLINE void
      finish(const int face, Number *values) const
      {
        find_trace(face, values + tangential_line<r>(face) * r);
      }

      POLARITON_INLINE void
      project(const Number *values, Number *electric) const
      {
        for (int k = 0; k < 2 * n * r; ++k)
          electric[k] = values[k];
      }

      const Sweep              &sweep;
      const unsigned int *const edges;
      const Number *const       coefficients;
    };
  } // namespace
} // namespace polariton::kernels

#endif
