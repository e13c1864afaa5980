#include "frequency_domain/modes/shift_invert.h"

#include "solvers/orthonormal_basis.h"

namespace polariton
{
  namespace
  {
    /**
     * A Pole in the unit of the state. Its coefficient is weight omega^2 over
     * the denominator.
     */
    struct ScaledPole
    {
      ScaledPole(const Pole &pole, const double unit, const Complex shift)
        : weight(pole.weight)
        , damping(imaginary_unit * pole.damping / unit)
        , inverse(1. / (shift * (shift + damping) -
                        std::pow(pole.resonance / unit, 2)))
      {}

      double weight;
      /** It includes the factor i. */
      Complex damping;
      /** One over the denominator at the shift. */
      Complex inverse;
    };
  } // namespace



  template <typename Visit>
  void
  ShiftInvert::for_each_pole(const Visit &visit) const
  {
    std::size_t place = 2 * matrix.space.size();
    for (const HarmonicOperator::Term &term : matrix.terms)
      for (const Pole &pole : term.coefficient.poles)
        for (std::size_t b = 0;
             b < term.blocks.size() && term.counts_with(stretching);
             ++b, place += 2 * matrix.space.n_per_cell)
          visit(ScaledPole(pole, unit, shift), term.blocks[b], place);
  }



  ShiftInvert::ShiftInvert(HarmonicSolver     &solver,
                           const Complex       shift,
                           const unsigned int  stretching,
                           const BlochFactors &bloch)
    : solver(solver)
    , matrix(solver.matrix)
    , stretching(stretching)
    , unit(std::abs(shift))
    , shift(shift / unit)
    , size(2 * matrix.space.size())
  {
    solver.factorize(shift, stretching, bloch);
    for_each_pole([&](const ScaledPole &,
                      const HarmonicOperator::Block &,
                      std::size_t) { size += 2 * matrix.space.n_per_cell; });
  }



  void
  ShiftInvert::complete(ComplexVector &state) const
  {
    const std::size_t n_electric = matrix.space.size(),
                      n          = matrix.space.n_per_cell;
    for (std::size_t i = 0; i < n_electric; ++i)
      state[n_electric + i] += shift * state[i];

    for_each_pole([&](const ScaledPole              &pole,
                      const HarmonicOperator::Block &block,
                      const std::size_t              place) {
      for (std::size_t i = 0; i < n; ++i)
        {
          const Complex polarization = pole.inverse * state[block.cell * n + i];
          state[place + i] += polarization;
          state[place + n + i] += shift * polarization;
        }
    });
  }



  ComplexVector
  ShiftInvert::state_of(const ComplexVector &electric) const
  {
    ComplexVector state = electric;
    state.resize(size);
    complete(state);
    return state;
  }



  ComplexVector
  ShiftInvert::random_state(const unsigned int seed) const
  {
    return state_of(solver.solve(random_vector(
      matrix.space.size(), seed, matrix.space.space.communicator)));
  }



  ComplexVector
  ShiftInvert::operator()(const ComplexVector &state) const
  {
    AssertDimension(state.size(), size);
    const std::size_t n_electric = matrix.space.size(),
                      n          = matrix.space.n_per_cell;

    // The divided differences of all parts, and that of -A applied to E.
    ComplexVector result(size), loads(n_electric), values(n);
    std::copy_n(state.begin(), n_electric, result.begin() + n_electric);

    for (const HarmonicOperator::Term &term : matrix.terms)
      {
        const Complex permittivity =
          unit * unit * term.coefficient.permittivity.constant;
        const Complex conductivity =
          imaginary_unit * unit * term.coefficient.conductivity.constant;
        if (term.counts_with(stretching) &&
            (permittivity != 0. || conductivity != 0.))
          for (const HarmonicOperator::Block &block : term.blocks)
            {
              const Complex *const electric = &state[block.cell * n];
              for (std::size_t i = 0; i < n; ++i)
                values[i] = permittivity *
                              (electric[n_electric + i] + shift * electric[i]) +
                            conductivity * electric[i];
              block.add_product(&loads[block.cell * n],
                                block.factor,
                                values.data());
            }
      }

    for_each_pole([&](const ScaledPole              &pole,
                      const HarmonicOperator::Block &block,
                      const std::size_t              place) {
      for (std::size_t i = 0; i < n; ++i)
        {
          const Complex first = state[place + i], second = state[place + n + i];
          result[place + i] =
            -pole.inverse * (second + (shift + pole.damping) * first);
          result[place + n + i] = first + shift * result[place + i];
          values[i]             = second + shift * result[place + n + i];
        }
      block.add_product(&loads[block.cell * n],
                        -pole.weight * block.factor,
                        values.data());
    });

    loads = solver.solve(std::move(loads));
    std::copy(loads.begin(), loads.end(), result.begin());
    complete(result);
    for (Complex &value : result)
      value /= unit;
    return result;
  }
} // namespace polariton
