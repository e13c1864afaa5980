#ifndef polariton_discretization_lumped_kernels_batch_step_h
#define polariton_discretization_lumped_kernels_batch_step_h

#include "pole_step.h"

namespace polariton::kernels
{
  namespace
  {
    /**
     * One time step of one batch of cells. The step of E that the last sweep
     * began is finished with the skeleton's solution; H is advanced; and the
     * next step of E is taken as far as the cell can take it alone.
     */
    template <int r, CellKind kind>
    class BatchStep
    {
    public:
      POLARITON_INLINE
      BatchStep(const Sweep &sweep, const std::size_t index)
        : sweep(sweep)
        , tables(*sweep.tables)
        , index(index)
        , batch(sweep.batches[index])
        , edges(sweep.edges + index * 4 * lanes)
        , cells(sweep.cells + index * lanes)
        , state(reinterpret_cast<Number *>(sweep.state) + batch.state)
        , coefficients(reinterpret_cast<const Number *>(sweep.coefficients) +
                       batch.coefficients)
        , loads(batch.loads == Batch::no_loads ?
                  nullptr :
                  reinterpret_cast<const Number *>(sweep.loads) + batch.loads)
      {}

      /** Returns the energy of each cell, if the fields are written. */
      POLARITON_INLINE Number
      run()
      {
        if (!sweep.is_first)
          finish_electric();

        Number        projected[n_electric];
        const Number *electric = state;
        if constexpr (is_general)
          {
            general_mass().project(state, projected);
            electric = projected;
          }

        const bool writes = sweep.write_all || loads != nullptr;
        Number     before[2 * r * r];
        if (writes)
          for (unsigned int k = layout.magnetic; k < layout.change; ++k)
            before[k - layout.magnetic] = state[k];

        Number tested[r * r];
        advance_magnetic(electric, tested);
        Number energy = writes ? write_fields(electric, before) : Number{};

        const bool has_poles =
          batch.bulk != Batch::no_poles && sweep.bulk_batches != nullptr;
        Number of_poles[layout.n_electric];
        if (has_poles)
          energy +=
            step_poles<r, kind>(sweep, sweep.batches[index], state, of_poles);

        Number residual[n_electric];
        apply_transposed_curl<r>(tables, tested, residual);
        if (loads != nullptr)
          for (int k = 0; k < n_electric; ++k)
            residual[k] += loads[k];
        if (has_poles && !is_general)
          for (int k = 0; k < n_electric; ++k)
            residual[k] += of_poles[k];
        if (const double memory = sweep.memory; sweep.is_current_free)
          {
            POLARITON_UNROLL
            for (unsigned int k = 0; k < layout.n_electric; ++k)
              state[layout.change + k] *= memory;
          }
        if constexpr (is_general)
          begin_general(residual, has_poles ? of_poles : nullptr);
        else
          begin_rectangle(residual);
        return energy;
      }

    private:
      static constexpr int         n          = r + 1;
      static constexpr int         n_electric = 2 * n * r;
      static constexpr bool        is_general = kind == CellKind::general;
      static constexpr bool        is_layer   = kind == CellKind::layer;
      static constexpr BatchLayout layout{kind, r};

      POLARITON_INLINE GeneralMass<r>
                       general_mass() const
      {
        return {sweep, edges, coefficients};
      }

      POLARITON_INLINE RectangleMass<r>
                       rectangle_mass() const
      {
        return {sweep, edges, coefficients};
      }

      POLARITON_INLINE Number
      gauss_gain(const int direction, const int i) const
      {
        return coefficients[layout.gains + direction * (r + n) + i];
      }

      /** A component of E is damped along the direction across it. */
      POLARITON_INLINE Number
      line_gain(const int line) const
      {
        return gauss_gain(1 - line / n, r + line % n);
      }

      POLARITON_INLINE unsigned int
      n_state() const
      {
        return layout.change + (sweep.is_current_free ? layout.n_electric : 0);
      }

      /**
       * Ask for one part of the next batch's data, which follow ours. They are
       * used in too scattered an order for the processor to foresee.
       */
      static POLARITON_INLINE void
      prefetch_next(const Number      *ours,
                    const unsigned int size,
                    const unsigned int part,
                    const unsigned int n_parts = 4)
      {
        constexpr unsigned int per_line = 8 / lanes;
        const unsigned int     n_lines =
          (size + n_parts * per_line - 1) / (n_parts * per_line);
        const Number *const first = ours + size + part * n_lines * per_line;
        POLARITON_UNROLL
        for (unsigned int line = 0; line < n_lines; ++line)
          __builtin_prefetch(first + line * per_line);
      }

      /**
       * Where the changes of E go: into E, or into the sum that is added later.
       */
      POLARITON_INLINE Number *
      target() const
      {
        return sweep.is_current_free ? state + layout.change : state;
      }

      /** Add a change to one line of nodes of a rectangle. */
      POLARITON_INLINE void
      change_line(const int line, const Number *change)
      {
        Number *const values = target() + line * r;
        const bool    damps  = is_layer && !sweep.is_current_free;
        POLARITON_UNROLL
        for (int i = 0; i < r; ++i)
          values[i] = damps ? damped(values[i], change[i], line_gain(line)) :
                              values[i] + change[i];
      }

      POLARITON_INLINE void
      finish_electric()
      {
        POLARITON_UNROLL
        for (int face = 0; face < 4; ++face)
          {
            prefetch_next(state, n_state(), face);
            if constexpr (is_general)
              general_mass().finish(face, target());
            else
              {
                Number trace[r];
                rectangle_mass().find_trace(face, trace);
                change_line(tangential_line<r>(face), trace);
              }
          }

        if (sweep.is_current_free)
          add_stored_change();
      }

      /** The current-free formulation has summed up the change apart from E. */
      POLARITON_INLINE void
      add_stored_change()
      {
        constexpr int length = layout.n_electric / (2 * n);
        for (int line = 0; line < 2 * n; ++line)
          {
            Number *const       values = state + line * length;
            const Number *const change = values + layout.change;
            const Number        gain   = is_layer ? line_gain(line) : Number{};
            POLARITON_UNROLL
            for (int i = 0; i < length; ++i)
              values[i] = is_layer ? damped(values[i], change[i], gain) :
                                     values[i] + change[i];
          }
      }

      /** Faraday's law. @p tested is what Ampère's law takes the curl of. */
      POLARITON_INLINE void
      advance_magnetic(const Number *electric, Number *tested)
      {
        Number first[r * r];
        Number second[r * r];
        apply_curl<r>(tables, electric, first, second);
        if (loads != nullptr)
          for (int k = 0; k < r * r; ++k)
            second[k] -= loads[n_electric + k] / tables.magnetic_weights[k];

        const double  dt       = sweep.time_step;
        const double  memory   = sweep.memory;
        Number *const magnetic = state + layout.magnetic;
        Number *const split    = state + layout.split;
        for (int iy = 0; iy < r; ++iy)
          {
            if constexpr (is_general)
              prefetch_next(coefficients, layout.n_coefficients, iy, r);

            POLARITON_UNROLL
            for (int ix = 0; ix < r; ++ix)
              {
                const int    k     = iy * r + ix;
                const Number scale = dt * coefficients[is_general ? k : 0];
                const Number old   = magnetic[k];
                Number       next;
                if constexpr (is_layer)
                  {
                    const Number rest = damped(old - split[k],
                                               scale * second[k],
                                               gauss_gain(1, iy));
                    split[k] =
                      damped(split[k], -scale * first[k], gauss_gain(0, ix));
                    next = split[k] + rest;
                  }
                else
                  next = old + scale * (second[k] - first[k]);
                magnetic[k] = next;
                tested[k] =
                  dt * tables.magnetic_weights[k] * (next - memory * old);
              }
          }
      }



      POLARITON_INLINE void
      begin_rectangle(const Number *residual)
      {
        if (is_layer && sweep.cell_changes != nullptr)
          rectangle_mass().begin(residual,
                                 cleared_cell_changes<r>(sweep, index));
        else
          rectangle_mass().begin_by(
            residual,
            [this](const int line, const Number *change)
              __attribute__((always_inline)) { change_line(line, change); });
      }

      POLARITON_INLINE void
      begin_general(const Number *residual, const Number *of_poles)
      {
        general_mass().begin(residual,
                             sweep.cell_changes != nullptr ?
                               cleared_cell_changes<r>(sweep, index) :
                               target(),
                             of_poles);
      }

      /** Write the fields at the whole step, and return their energy. */
      Number
      write_fields(const Number *electric, const Number *before) const
      {
        Number mean[2 * r * r] = {};
        for (unsigned int k = 0; k < layout.change - layout.magnetic; ++k)
          mean[k] = 0.5 * (before[k] + state[layout.magnetic + k]);
        write_cells(electric, n_electric, cells, batch.n_cells, sweep.electric);
        write_cells(mean, r * r, cells, batch.n_cells, sweep.magnetic);
        if constexpr (is_general)
          {
            Number nodal[n_electric];
            Number surplus[2 * n];
            split_off_surplus<r>(tables, state, nodal, surplus);
            write_cells(surplus, 2 * n, cells, batch.n_cells, sweep.surplus);
          }
        if constexpr (is_layer)
          {
            write_cells(mean + r * r, r * r, cells, batch.n_cells, sweep.split);
            return Number{};
          }
        else
          return sweep.write_all ?
                   0.5 * (electric_square() + magnetic_square(before)) :
                   Number{};
      }

      Number
      electric_square() const
      {
        Number sum = {};
        if constexpr (is_general)
          {
            const Number *mass =
              reinterpret_cast<const Number *>(sweep.masses) + batch.masses;
            for (int iy = 0; iy < n; ++iy)
              for (int ix = 0; ix < n; ++ix, mass += 3)
                {
                  const Number x = state[iy * n + ix];
                  const Number y = state[(n + ix) * n + iy];
                  sum +=
                    mass[0] * x * x + 2. * mass[1] * x * y + mass[2] * y * y;
                }
          }
        else
          for (int component = 0; component < 2; ++component)
            {
              Number part = {};
              for (int k = 0; k < n * r; ++k)
                {
                  const Number value = state[component * n * r + k];
                  part +=
                    (1. / tables.inverse_electric_weights[k]) * value * value;
                }
              sum += part / coefficients[layout.inner_inverse + component];
            }
        return sum;
      }

      /**
       * H's part of the mean of the conserved energies at the two half steps.
       */
      Number
      magnetic_square(const Number *before) const
      {
        Number sum = {};
        for (int k = 0; k < r * r; ++k)
          {
            const Number after = state[layout.magnetic + k];
            sum += tables.magnetic_weights[k] * before[k] * after /
                   coefficients[is_general ? k : 0];
            if (loads != nullptr)
              sum -= 0.5 * sweep.time_step * loads[n_electric + k] *
                     (after - before[k]);
          }
        return sum;
      }

      const Sweep              &sweep;
      const Tables             &tables;
      const std::size_t         index;
      const Batch               batch;
      const unsigned int *const edges;
      const unsigned int *const cells;
      Number *const             state;
      const Number *const       coefficients;
      const Number *const       loads;
    };
  } // namespace
} // namespace polariton::kernels

#endif
