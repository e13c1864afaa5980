#include <polariton/discretization/lumped_cell.h>
#include <polariton/discretization/lumped_operator.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace polariton
{
  using kernels::Batch;
  using kernels::BatchLayout;
  using kernels::CellKind;

  namespace
  {
    /** So many that their part of the skeleton stays in the second-level cache.
     */
    constexpr unsigned int batches_per_chunk = 16;
  } // namespace



  LumpedOperator::LumpedOperator(const Space                     &space,
                                 const std::vector<unsigned int> &forced_cells,
                                 const bool                is_current_free,
                                 const kernels::KernelSet &kernel_set)
    : space(space)
    , is_current_free(is_current_free)
    , kernel_set(kernel_set)
    , tables(make_kernel_tables(space.basis))
    , skeleton(space)
    , traces(space.sheet_mass.size())
    , trace_changes(traces.size())
  {
    form_batches();

    std::vector<unsigned int> chunk_of_cell;
    chunk_of_cell.reserve(places.size());
    for (const Place &place : places)
      chunk_of_cell.push_back(place.batch / batches_per_chunk);
    skeleton.schedule(chunk_of_cell, n_chunks);

    fill_batches(forced_cells);
    for (const Space::SheetFace &face : space.sheet_faces)
      sheet_offsets.push_back(skeleton.offset(face.cell, face.face));
  }



  void
  LumpedOperator::form_batches()
  {
    // Cells for which other ranks wait go first, so that the messages travel
    // while the rest are swept.
    std::vector<unsigned int> order(space.cells.size());
    std::iota(order.begin(), order.end(), 0);
    const std::size_t n_early =
      space.communicator.size() == 1 ?
        order.size() :
        std::stable_partition(order.begin(),
                              order.end(),
                              [&](const unsigned int c) {
                                return skeleton.feeds_clusters(c);
                              }) -
          order.begin();

    const std::vector<CellKind>      kinds = classify_cells(space);
    std::map<CellKind, unsigned int> open_batches;
    places.resize(order.size());
    for (std::size_t i = 0; i < order.size(); ++i)
      {
        const CellKind kind = kinds[order[i]];
        const auto [open, is_new] =
          open_batches.try_emplace(kind, batches.size());
        if (is_new)
          batches.push_back({kind, 0, 0, 0, 0, Batch::no_loads});
        places[order[i]] = {open->second, batches[open->second].n_cells++};
        if (batches[open->second].n_cells == kernel_set.n_lanes)
          open_batches.erase(open);

        n_chunks = (batches.size() + batches_per_chunk - 1) / batches_per_chunk;
        if (i < n_early)
          n_early_chunks = n_chunks;
      }
  }



  void
  LumpedOperator::fill_batches(const std::vector<unsigned int> &forced_cells)
  {
    const NodalBasis  &basis = space.basis;
    const unsigned int r     = basis.degree;
    const std::size_t  lanes = kernel_set.n_lanes;

    Batch end{};
    for (Batch &batch : batches)
      {
        const BatchLayout layout(batch.kind, r);
        batch.state        = end.state;
        batch.coefficients = end.coefficients;
        batch.masses       = end.masses;
        end.state += layout.change + (is_current_free ? layout.n_electric : 0);
        end.coefficients += layout.n_coefficients;
        end.masses +=
          batch.kind == CellKind::general ? 3 * (r + 1) * (r + 1) : 0;
      }
    for (const unsigned int c : forced_cells)
      if (Batch &batch = batches[places[c].batch];
          batch.loads == Batch::no_loads)
        {
          batch.loads = end.loads;
          end.loads += basis.n_electric + basis.n_magnetic;
        }

    state.resize(end.state * lanes);
    coefficients.resize(end.coefficients * lanes, 1.);
    masses.resize(end.masses * lanes);
    loads.resize(end.loads * lanes);
    cells.resize(batches.size() * lanes);
    edges.resize(batches.size() * 4 * lanes, skeleton.spare_offset());

    for (unsigned int c = 0; c < space.cells.size(); ++c)
      {
        const auto [index, lane]    = places[c];
        const Batch &batch          = batches[index];
        cells[index * lanes + lane] = c;
        for (unsigned int f = 0; f < 4; ++f)
          edges[(index * 4 + f) * lanes + lane] = skeleton.offset(c, f);

        const std::vector<double> values =
          kernel_coefficients(space, space.cells[c], batch.kind);
        put(
          coefficients, batch.coefficients, lane, values.data(), values.size());
        if (batch.kind == CellKind::general)
          {
            const LumpedCell mass(basis, space.cells[c]);
            for (unsigned int k = 0; k < (r + 1) * (r + 1); ++k)
              put(masses,
                  batch.masses + 3 * k,
                  lane,
                  mass.at(k % (r + 1), k / (r + 1)).data(),
                  3);
          }
      }
  }



  void
  LumpedOperator::put(Array             &array,
                      const std::size_t  offset,
                      const unsigned int lane,
                      const double      *values,
                      const unsigned int n) const
  {
    for (unsigned int k = 0; k < n; ++k)
      array[(offset + k) * kernel_set.n_lanes + lane] = values[k];
  }



  void
  LumpedOperator::set_step(const double step, const bool with_damping)
  {
    time_step = step;
    const BatchLayout layout(CellKind::layer, space.basis.degree);
    for (unsigned int c = 0; c < space.cells.size(); ++c)
      if (space.cells[c].in_layer)
        {
          const std::vector<double> gains =
            layer_gains(space, space.cells[c], with_damping ? step : 0.);
          put(coefficients,
              batches[places[c].batch].coefficients + layout.gains,
              places[c].lane,
              gains.data(),
              gains.size());
        }
  }



  void
  LumpedOperator::set_magnetic(const std::vector<double> &magnetic)
  {
    is_first_step = true;
    std::fill(state.begin(), state.end(), 0.);
    for (std::vector<double> *array :
         {&skeleton.changes, &traces, &trace_changes})
      std::fill(array->begin(), array->end(), 0.);

    const unsigned int n = space.basis.n_magnetic;
    for (std::size_t c = 0; c < space.cells.size(); ++c)
      {
        const Batch &batch = batches[places[c].batch];
        put(state,
            batch.state + BatchLayout(batch.kind, space.basis.degree).magnetic,
            places[c].lane,
            &magnetic[c * n],
            n);
      }
  }



  void
  LumpedOperator::set_fields(const Fields &staggered)
  {
    set_magnetic(staggered.magnetic);

    const NodalBasis  &basis = space.basis;
    const unsigned int r     = basis.degree;

    // The Legendre polynomial that vanishes at the Gauss points, and is one at
    // zero.
    std::vector<double> dropped(r + 1, 1.);
    for (unsigned int k = 0; k <= r; ++k)
      for (const double root : basis.gauss.points)
        dropped[k] *= 1. - basis.lobatto.points[k] / root;

    for (std::size_t c = 0; c < space.cells.size(); ++c)
      {
        const Batch       &batch    = batches[places[c].batch];
        const unsigned int lane     = places[c].lane;
        const double      *electric = &staggered.electric[c * basis.n_electric];
        if (batch.kind == CellKind::general)
          for (unsigned int line = 0; line < 2 * (r + 1); ++line)
            {
              double lifted[NodalBasis::max_degree + 1];
              basis.to_lobatto.vmult(lifted, electric + line * r);
              for (unsigned int k = 0; k <= r; ++k)
                lifted[k] +=
                  staggered.surplus[c * 2 * (r + 1) + line] * dropped[k];
              put(state, batch.state + line * (r + 1), lane, lifted, r + 1);
            }
        else
          put(state, batch.state, lane, electric, basis.n_electric);

        if (batch.kind == CellKind::layer)
          put(state,
              batch.state + BatchLayout(batch.kind, r).split,
              lane,
              &staggered.split[c * basis.n_magnetic],
              basis.n_magnetic);
      }

    double *trace = traces.data();
    for (const Space::SheetFace &face : space.sheet_faces)
      trace = std::copy_n(
        &staggered.electric[std::size_t{face.cell} * basis.n_electric +
                            basis.face_index(face.face)],
        r,
        trace);
  }



  const std::vector<double> &
  LumpedOperator::sheet_traces() const
  {
    return traces;
  }



  void
  LumpedOperator::apply_forcing(const Forcing &forcing)
  {
    const NodalBasis &basis = space.basis;
    for (std::size_t i = 0; i < forcing.cells.size(); ++i)
      {
        const auto [index, lane]  = places[forcing.cells[i]];
        const unsigned int offset = batches[index].loads;
        put(loads,
            offset,
            lane,
            &forcing.electric[i * basis.n_electric],
            basis.n_electric);
        put(loads,
            offset + basis.n_electric,
            lane,
            &forcing.magnetic[i * basis.n_magnetic],
            basis.n_magnetic);
      }
    for (std::size_t s = 0; s < sheet_offsets.size(); ++s)
      basis.to_gauss.Tvmult_add(&skeleton.residuals[sheet_offsets[s]],
                                &forcing.sheets[s * basis.degree]);
    skeleton.set_walls(forcing.walls);
  }



  void
  LumpedOperator::update_sheet_traces(const double memory)
  {
    // Sheets cross the layer along the direction in which it damps, so it does
    // not damp their tangential field.
    const unsigned int r = space.basis.degree;
    for (std::size_t s = 0; s < sheet_offsets.size(); ++s)
      {
        double change[NodalBasis::max_degree];
        space.basis.to_gauss.vmult(change, &skeleton.changes[sheet_offsets[s]]);
        for (unsigned int i = 0; i < r; ++i)
          {
            trace_changes[s * r + i] =
              memory * trace_changes[s * r + i] + change[i];
            traces[s * r + i] += trace_changes[s * r + i];
          }
      }
  }



  double
  LumpedOperator::step(const Forcing &forcing,
                       const double   memory,
                       const bool     write_all,
                       Fields        &fields)
  {
    apply_forcing(forcing);

    const kernels::Sweep sweep{&tables,
                               batches.data(),
                               cells.data(),
                               edges.data(),
                               skeleton.changes.data(),
                               skeleton.residuals.data(),
                               state.data(),
                               coefficients.data(),
                               masses.data(),
                               loads.data(),
                               time_step,
                               memory,
                               is_current_free,
                               write_all,
                               std::exchange(is_first_step, false),
                               fields.electric.data(),
                               fields.magnetic.data(),
                               fields.split.data(),
                               fields.surplus.data()};

    double     energy       = 0.;
    const auto sweep_chunks = [&](const unsigned int begin,
                                  const unsigned int end) {
      for (unsigned int chunk = begin; chunk < end; ++chunk)
        {
          const std::size_t first = chunk * batches_per_chunk;
          energy += kernel_set.sweep(
            sweep, first, std::min(first + batches_per_chunk, batches.size()));
          kernel_set.solve(skeleton.part(chunk));
        }
    };

    const unsigned int halfway = (n_early_chunks + n_chunks) / 2;
    sweep_chunks(0, n_early_chunks);
    skeleton.start_clusters();
    sweep_chunks(n_early_chunks, halfway);
    skeleton.solve_clusters();
    sweep_chunks(halfway, n_chunks);
    kernel_set.solve(skeleton.part(n_chunks));
    skeleton.finish();

    update_sheet_traces(memory);
    return energy;
  }
} // namespace polariton
