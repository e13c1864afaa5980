#include <polariton/base/flush_denormals.h>
#include <polariton/discretization/with_degree.h>
#include <polariton/physics/faraday_law.h>
#include <polariton/time_stepping/trapezoidal_rule.h>

#include <algorithm>

namespace polariton
{
  TrapezoidalRule::TrapezoidalRule(const Space      &space,
                                   const Excitation &excitation)
    : space(space)
    , excitation(excitation)
    , mass(space)
    , change(space.cells.size() * space.basis.n_electric)
  {}



  void
  TrapezoidalRule::bound_stiffness()
  {
    // The first leaves four digits of the mass of E. The second is the share of
    // the box's magnetic mass that may be added, and so of the error.
    constexpr double max_stiffness = 1e12;
    constexpr double max_addition  = 1e-5;

    const NodalBasis &basis  = space.basis;
    const double      reach  = half_step * basis.degree * basis.degree;
    const double      wanted = reach * reach / max_stiffness /
                          *std::min_element(space.media.permittivities.begin(),
                                            space.media.permittivities.end());

    std::vector<double> densities;
    densities.reserve(mass.magnetic.size());
    double n_tiny_cells = 0.;
    for (const Space::Cell &cell : space.cells)
      for (unsigned int k = 0; k < basis.n_magnetic; ++k)
        if (densities.emplace_back(space.magnetic_density(cell, k)) < wanted)
          n_tiny_cells += basis.magnetic_weight(k);

    const Vec2   extent = space.layer.box.extent();
    const double least_density =
      std::min(wanted,
               max_addition * space.media.permeability * extent.x * extent.y /
                 std::max(1., space.communicator.sum(n_tiny_cells)));

    inverse_densities.resize(densities.size());
    for (std::size_t k = 0; k < densities.size(); ++k)
      {
        const double density = std::max(densities[k], least_density);
        mass.magnetic[k] =
          basis.magnetic_weight(k % basis.n_magnetic) * density;
        inverse_densities[k] = 1. / density;
      }
  }



  void
  TrapezoidalRule::start(Fields       fields,
                         const double time,
                         const double time_step)
  {
    AssertDimension(fields.electric.size(), change.size());
    state       = std::move(fields);
    start_time  = time;
    step_number = 0;
    flows       = {};
    excitation.electric(time, electric_loads[1]);
    excitation.magnetic(time, magnetic_loads[1]);
    excitation.walls(time, walls[1]);
    if (solver && half_step == 0.5 * time_step)
      return;

    half_step = 0.5 * time_step;
    bound_stiffness();
    layer_cells.clear();
    for (const Space::Cell &cell : space.cells)
      layer_cells.push_back(
        cell.in_layer ?
          std::make_unique<const LayerCell>(space, cell, half_step) :
          nullptr);
    solver.emplace(space, [&](const unsigned int c) {
      return implicit_cell_matrix(
        space, mass, c, layer_cells[c].get(), half_step);
    });
  }



  void
  TrapezoidalRule::average_sources()
  {
    const double end_of_step = start_time + 2. * half_step * (step_number + 1);
    const auto   shift       = [&](std::array<std::vector<double>, 3> &values,
                           const auto                          evaluate,
                           const double                        sign) {
      values[0].swap(values[1]);
      (excitation.*evaluate)(end_of_step, values[1]);
      values[2].resize(values[1].size());
      for (std::size_t i = 0; i < values[2].size(); ++i)
        values[2][i] = 0.5 * (values[1][i] + sign * values[0][i]);
    };
    shift(electric_loads, &Excitation::electric, 1.);
    shift(magnetic_loads, &Excitation::magnetic, 1.);
    shift(walls, &Excitation::walls, -1.);
  }



  template <unsigned int r, bool is_prediction>
  void
  TrapezoidalRule::step_magnetic(const std::size_t cell,
                                 const double     *electric,
                                 const double     *load,
                                 double           *mean)
  {
    constexpr unsigned int n               = r + 1;
    const double *const    derivative      = &space.basis.derivative(0, 0);
    const double *const    inverse_density = &inverse_densities[cell * r * r];
    const LayerCell *const layer           = layer_cells[cell].get();
    double *const          total           = &state.magnetic[cell * r * r];
    double *const          split           = &state.split[cell * r * r];

    // Both by the point across the component, then along it.
    double slopes[2][r][r] = {};
    for (unsigned int c = 0; c < 2; ++c)
      for (unsigned int q = 0; q < r; ++q)
        for (unsigned int j = 0; j < n; ++j)
          for (unsigned int i = 0; i < r; ++i)
            slopes[c][q][i] +=
              derivative[q * n + j] * electric[(c * n + j) * r + i];
    if (load != nullptr)
      for (unsigned int k = 0; k < r * r; ++k)
        slopes[0][k / r][k % r] -= load[k] / space.basis.magnetic_weight(k);

    for (unsigned int iy = 0; iy < r; ++iy)
      for (unsigned int ix = 0; ix < r; ++ix)
        {
          const unsigned int k = iy * r + ix;
          const double       first =
            -half_step * inverse_density[k] * slopes[1][ix][iy];
          const double second =
            half_step * inverse_density[k] * slopes[0][iy][ix];
          const double old_total = is_prediction ? total[k] : 0.;
          if (layer == nullptr)
            mean[k] =
              FaradayLaw::mean({old_total, 0.}, {{first, second}}, {{1., 1.}})
                .total;
          else
            {
              const double old_split = is_prediction ? split[k] : 0.;
              const FaradayLaw::SplitField in_layer =
                FaradayLaw::mean({old_total, old_split},
                                 {{first, second}},
                                 {{layer->gains[0][ix], layer->gains[1][iy]}});
              mean[k] = in_layer.total;
              split[k] += 2. * (in_layer.split - old_split);
            }
          total[k] += 2. * (mean[k] - old_total);
        }
  }



  template <unsigned int r>
  void
  TrapezoidalRule::predict_fields()
  {
    constexpr unsigned int           n          = r + 1;
    const double *const              derivative = &space.basis.derivative(0, 0);
    const double *const              weights = space.basis.gauss.weights.data();
    const std::vector<unsigned int> &loaded_cells = excitation.cells();

    for (std::size_t cell = 0, loaded = 0; cell < space.cells.size(); ++cell)
      {
        const bool has_loads =
          loaded < loaded_cells.size() && loaded_cells[loaded] == cell;
        const double *const electric = &state.electric[cell * 2 * n * r];
        double              mean[r * r];
        step_magnetic<r, true>(cell,
                               electric,
                               has_loads ? &magnetic_loads[2][loaded * r * r] :
                                           nullptr,
                               mean);

        double tested[2][r][r];
        for (unsigned int iy = 0; iy < r; ++iy)
          for (unsigned int ix = 0; ix < r; ++ix)
            {
              tested[1][ix][iy] =
                half_step * weights[ix] * weights[iy] * mean[iy * r + ix];
              tested[0][iy][ix] = -tested[1][ix][iy];
            }

        double *const residual = &change[cell * 2 * n * r];
        for (unsigned int c = 0; c < 2; ++c)
          for (unsigned int j = 0; j < n; ++j)
            {
              double line[r] = {};
              for (unsigned int q = 0; q < r; ++q)
                for (unsigned int i = 0; i < r; ++i)
                  line[i] += derivative[q * n + j] * tested[c][q][i];
              std::copy_n(line, r, residual + (c * n + j) * r);
            }

        if (const LayerCell *const layer = layer_cells[cell].get())
          for (unsigned int i = 0; i < 2 * n * r; ++i)
            residual[i] -= layer->losses[i] * electric[i];
        if (has_loads)
          {
            for (unsigned int i = 0; i < 2 * n * r; ++i)
              residual[i] +=
                half_step * electric_loads[2][loaded * 2 * n * r + i];
            ++loaded;
          }
      }
  }



  void
  TrapezoidalRule::predict_sheets()
  {
    const Currents &currents = space.sheet_currents;
    currents.gather(state.electric, sheet_field);
    currents.implicit_loads(state.currents, sheet_field, half_step, sheet_work);
    currents.scatter_add(sheet_work, change);
  }



  template <unsigned int r>
  void
  TrapezoidalRule::correct_fields()
  {
    constexpr unsigned int n = r + 1;
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      {
        double *const half_change = &change[cell * 2 * n * r];
        if (const LayerCell *const layer = layer_cells[cell].get())
          for (unsigned int line = 0; line < 2 * n; ++line)
            for (unsigned int i = 0; i < r; ++i)
              half_change[line * r + i] *= layer->gains[line / n][i];

        double mean[r * r];
        step_magnetic<r, false>(cell, half_change, nullptr, mean);
        for (unsigned int i = 0; i < 2 * n * r; ++i)
          state.electric[cell * 2 * n * r + i] += 2. * half_change[i];
      }
  }



  void
  TrapezoidalRule::correct_sheets()
  {
    // The mean of E over the step is its old value plus half its change.
    space.sheet_currents.gather(change, sheet_work);
    for (std::size_t i = 0; i < sheet_field.size(); ++i)
      sheet_field[i] += sheet_work[i];
    flows.dissipated += space.sheet_currents.step_implicitly(sheet_field,
                                                             half_step,
                                                             state.currents);
  }



  double
  TrapezoidalRule::source_power() const
  {
    return excitation.product(electric_loads[2], state.electric) -
           excitation.product(magnetic_loads[2], state.magnetic);
  }



  void
  TrapezoidalRule::step()
  {
    average_sources();
    flows.supplied += half_step * source_power();

    with_degree(space.basis.degree, [&](const auto r) { predict_fields<r>(); });
    predict_sheets();
    solver->solve(change, walls[2]);
    with_degree(space.basis.degree, [&](const auto r) { correct_fields<r>(); });
    correct_sheets();

    flows.supplied += half_step * source_power();
    ++step_number;
  }



  void
  TrapezoidalRule::advance(const unsigned int n_steps)
  {
    [[maybe_unused]] const FlushDenormals flush_denormals;
    for (unsigned int n = 0; n < n_steps; ++n)
      step();
  }



  const Fields &
  TrapezoidalRule::fields() const
  {
    return state;
  }



  EnergyBalance
  TrapezoidalRule::energy() const
  {
    const unsigned int r      = space.basis.degree;
    double             square = mass.electric_square(state.electric);
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      if (!space.cells[cell].in_layer)
        for (std::size_t k = cell * r * r; k < (cell + 1) * r * r; ++k)
          square += mass.magnetic[k] * state.magnetic[k] * state.magnetic[k];

    return {0.5 * square + space.sheet_currents.energy(state.currents),
            flows.dissipated,
            flows.supplied};
  }
} // namespace polariton
