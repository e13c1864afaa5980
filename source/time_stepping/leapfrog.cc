#include <polariton/base/flush_denormals.h>
#include <polariton/discretization/lumped/local_steps.h>
#include <polariton/time_stepping/leapfrog.h>
#include <polariton/time_stepping/stable_step.h>

#include <algorithm>

namespace polariton
{
  Leapfrog::Leapfrog(const Space                      &space,
                     const Excitation                 &excitation,
                     std::unique_ptr<LeapfrogOperator> field_operator,
                     const bool                        is_current_free)
    : Leapfrog(space,
               excitation,
               std::move(field_operator),
               {},
               is_current_free)
  {
    limits = estimate_step_limits(space, *this->field_operator);
  }



  Leapfrog::Leapfrog(const Space                      &space,
                     const Excitation                 &excitation,
                     std::shared_ptr<LeapfrogOperator> field_operator,
                     const StepLimits                 &limits,
                     const bool                        is_current_free)
    : space(space)
    , excitation(excitation)
    , field_operator(std::move(field_operator))
    , is_current_free(is_current_free)
    , limits(limits)
  {
    forcing.cells = excitation.cells();
    forcing.sheets.resize(space.sheet_mass.size());
  }



  StepLimits
  Leapfrog::step_limits() const
  {
    return limits;
  }



  std::optional<StepFilter>
  Leapfrog::filter_for(const double step) const
  {
    const double ratio = step / (StepLimits::safety * limits.uniform);
    if (ratio <= 1. || field_operator->local_steps() == nullptr)
      return std::nullopt;
    return StepFilter(ratio);
  }



  LocalStepCount
  Leapfrog::count_local_steps(const double step) const
  {
    if (const std::optional<StepFilter> filter = filter_for(step))
      return {field_operator->local_steps()->fine.n_global, filter->n_passes()};
    return {};
  }



  void
  Leapfrog::start(Fields fields, const double time, const double new_time_step)
  {
    state       = std::move(fields);
    start_time  = time;
    time_step   = new_time_step;
    step_number = 0;

    stagger();
    field_operator->set_step(time_step, true);
    if (LocalSteps *local = field_operator->local_steps())
      local->set_filter(filter_for(time_step));
    field_operator->set_fields(state);

    excitation.magnetic(time, forcing.next_magnetic);
    excitation.electric(time - 0.5 * time_step, electric_loads[1]);
    for (std::vector<double> &values : walls)
      excitation.walls(time, values);
    step(true);
    balance.dissipated = balance.supplied = 0.;
  }



  void
  Leapfrog::stagger()
  {
    const NodalBasis  &basis     = space.basis;
    const unsigned int r         = basis.degree;
    const double       half_step = 0.5 * time_step;

    excitation.magnetic(start_time, forcing.magnetic);
    for (std::size_t c = 0, loaded = 0; c < space.cells.size(); ++c)
      {
        const Space::Cell &cell = space.cells[c];
        double             first[NodalBasis::max_magnetic];
        double             second[NodalBasis::max_magnetic];
        basis.curl_terms(&state.electric[c * basis.n_electric], first, second);
        if (loaded < forcing.cells.size() && forcing.cells[loaded] == c)
          {
            for (unsigned int k = 0; k < r * r; ++k)
              second[k] +=
                forcing.magnetic[loaded * r * r + k] / basis.magnetic_weight(k);
            ++loaded;
          }

        for (unsigned int k = 0; k < r * r; ++k)
          {
            double      &total   = state.magnetic[c * r * r + k];
            double      &split   = state.split[c * r * r + k];
            const Vec2   node    = basis.magnetic_node(k);
            const double density = space.magnetic_density(cell, k);
            const double first_fall =
              first[k] / density + space.damping(cell, 0, node.x) * split;
            const double second_fall =
              second[k] / density +
              space.damping(cell, 1, node.y) * (total - split);
            total += half_step * (first_fall + second_fall);
            if (cell.in_layer)
              split += half_step * first_fall;
          }
      }

    currents = state.currents;
    for (const Space::SheetFace &face : space.sheet_faces)
      {
        const double *trace =
          &state.electric[std::size_t{face.cell} * basis.n_electric +
                          basis.face_index(face.face)];
        double *values = &currents[face.offset];
        for (const Pole &pole : space.media.sheets[face.sheet])
          {
            for (unsigned int i = 0; i < r; ++i)
              values[i] -=
                half_step * (pole.weight * trace[i] - pole.damping * values[i] -
                             pole.resonance * pole.resonance * values[r + i]);
            values += 2 * r;
          }
      }
  }



  void
  Leapfrog::step_sheets(const double memory, const bool write_all)
  {
    const unsigned int         r            = space.basis.degree;
    const double               dt           = time_step;
    const bool                 uses_current = memory == 0.;
    const std::vector<double> &traces       = field_operator->sheet_traces();

    double dissipation = 0.;
    double stored      = 0.;
    std::fill(forcing.sheets.begin(), forcing.sheets.end(), 0.);
    for (std::size_t s = 0; s < space.sheet_faces.size(); ++s)
      {
        const Space::SheetFace &face   = space.sheet_faces[s];
        const double *const     trace  = &traces[s * r];
        const double *const     mass   = &space.sheet_mass[s * r];
        double *const           load   = &forcing.sheets[s * r];
        const bool              counts = !space.cells[face.cell].in_layer;

        std::size_t k = face.offset;
        for (const Pole &pole : space.media.sheets[face.sheet])
          {
            const double gain      = 1. / (1. + 0.5 * dt * pole.damping);
            const double stiffness = pole.resonance * pole.resonance;
            const double scale     = counts ? 1. / pole.weight : 0.;
            for (unsigned int i = 0; i < r; ++i)
              {
                const double before       = currents[k + i];
                const double polarization = currents[k + r + i];
                const double drive =
                  pole.weight * trace[i] - stiffness * polarization;
                const double mean  = gain * (before + 0.5 * dt * drive);
                const double after = 2. * mean - before;

                currents[k + i] = after;
                currents[k + r + i] += dt * after;
                load[i] -=
                  dt * mass[i] *
                  (uses_current ? after : gain * dt * pole.weight * trace[i]);
                dissipation += scale * mass[i] * pole.damping * mean * mean;
                if (write_all)
                  {
                    state.currents[k + i]     = mean;
                    state.currents[k + r + i] = polarization;
                    stored += 0.25 * scale * mass[i] *
                              (before * before + after * after +
                               2. * stiffness * polarization * polarization -
                               dt * drive * (after - before));
                  }
              }
            k += 2 * r;
          }
      }
    power.dissipated = dissipation;
    balance.stored   = stored;
  }



  void
  Leapfrog::step_sources(const double memory)
  {
    const double time = start_time + step_number * time_step;
    forcing.magnetic.swap(forcing.next_magnetic);
    excitation.magnetic(time + time_step, forcing.next_magnetic);

    electric_loads[0].swap(electric_loads[1]);
    excitation.electric(time + 0.5 * time_step, electric_loads[1]);
    forcing.electric.resize(electric_loads[1].size());
    for (std::size_t i = 0; i < forcing.electric.size(); ++i)
      forcing.electric[i] =
        time_step * (electric_loads[1][i] - memory * electric_loads[0][i]);

    std::rotate(walls.begin(), walls.begin() + 1, walls.end());
    excitation.walls(time + time_step, walls[2]);
    forcing.walls.resize(walls[2].size());
    for (std::size_t i = 0; i < forcing.walls.size(); ++i)
      forcing.walls[i] =
        walls[2][i] - walls[1][i] - memory * (walls[1][i] - walls[0][i]);
  }



  void
  Leapfrog::step(const bool write_all)
  {
    // The first step has no predecessor to subtract, and takes in the initial
    // current through the surface current formulation.
    const double loss =
      is_current_free ? 0.5 * time_step * common_damping(space.media).value() :
                        0.;
    const double memory =
      is_current_free && step_number > 0 ? (1. - loss) / (1. + loss) : 0.;

    if (const LocalSteps *local = field_operator->local_steps())
      balance.supplied += local->added_work();

    const EnergyBalance last_power = power;
    step_sheets(memory, write_all);
    step_sources(memory);
    balance.stored += field_operator->step(forcing, memory, write_all, state);

    // The conserved energy lives at half steps. We report the mean of the two
    // beside the present time, which sees half of this step's flows.
    const double work_before =
      excitation.product(electric_loads[0], state.electric);
    const double work_after =
      excitation.product(electric_loads[1], state.electric);
    power.supplied = 0.5 * (work_before + work_after) -
                     excitation.product(forcing.magnetic, state.magnetic);
    balance.stored += 0.25 * time_step * (work_after - work_before);
    balance.dissipated +=
      0.5 * time_step * (last_power.dissipated + power.dissipated);
    balance.supplied +=
      0.5 * time_step * (last_power.supplied + power.supplied);
  }



  void
  Leapfrog::advance(const unsigned int n_steps)
  {
    [[maybe_unused]] const FlushDenormals flush_denormals;
    for (unsigned int n = 1; n <= n_steps; ++n)
      {
        ++step_number;
        step(n == n_steps);
      }
  }



  const Fields &
  Leapfrog::fields() const
  {
    return state;
  }



  EnergyBalance
  Leapfrog::energy() const
  {
    return balance;
  }
} // namespace polariton
