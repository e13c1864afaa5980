#include <polariton/materials/normal_equations.h>
#include <polariton/materials/pole_least_squares.h>

#include <algorithm>
#include <cmath>

namespace polariton
{
  namespace
  {
    using namespace least_squares;

    using Complex = std::complex<double>;
    using Samples = std::vector<PoleLeastSquares::Sample>;

    /** Weighted values at the samples, real and imaginary parts in turn. */
    template <typename Function>
    Column
    tabulate(const Samples &samples, const Function &function)
    {
      Column column(2 * samples.size());
      for (std::size_t i = 0; i < samples.size(); ++i)
        {
          const Complex value = samples[i].weight * function(samples[i]);
          column[2 * i]       = value.real();
          column[2 * i + 1]   = value.imag();
        }
      return column;
    }



    /** The conductivity of a pole per unit of its weight. */
    Complex
    line_shape(const Pole &pole, const double omega)
    {
      const Complex z(pole.damping,
                      omega - pole.resonance * pole.resonance / omega);
      return z / std::norm(z);
    }



    Column
    line_shape(const Pole &pole, const Samples &samples)
    {
      return tabulate(samples, [&](const auto &sample) {
        return line_shape(pole, sample.omega);
      });
    }



    Column
    residual(const std::vector<Pole> &poles, const Samples &samples)
    {
      return tabulate(samples, [&](const auto &sample) {
        Complex rest = sample.value;
        for (const Pole &pole : poles)
          rest -= pole.weight * line_shape(pole, sample.omega);
        return rest;
      });
    }



    /**
     * Give the poles their best positive weights. This is the inner loop of
     * Lawson and Hanson's non-negative least squares: move towards the
     * unconstrained optimum, and drop the pole whose weight vanishes first.
     */
    void
    optimize_weights(std::vector<Pole> &poles, const Samples &samples)
    {
      while (!poles.empty())
        {
          std::vector<Column> columns;
          for (const Pole &pole : poles)
            columns.push_back(line_shape(pole, samples));
          const std::vector<double> change =
            NormalEquations(columns, residual(poles, samples))
              .solve(poles.size(), 0.);

          double      fraction = 1.;
          std::size_t blocking = poles.size();
          for (std::size_t k = 0; k < poles.size(); ++k)
            if (poles[k].weight + fraction * change[k] <= 0.)
              {
                fraction = change[k] < 0. ? -poles[k].weight / change[k] : 0.;
                blocking = k;
              }
          for (std::size_t k = 0; k < poles.size(); ++k)
            poles[k].weight += fraction * change[k];

          if (blocking == poles.size())
            return;
          poles.erase(poles.begin() + blocking);
        }
    }



    /** The damping or the resonance of one of the poles. */
    struct Rate
    {
      std::size_t pole;
      double Pole::*member;
    };

    /** The derivative of a pole by the logarithm of one of its rates. */
    Column
    derivative(const Pole &pole, double Pole::*member, const Samples &samples)
    {
      return tabulate(samples, [&](const auto &sample) {
        const Complex shape = line_shape(pole, sample.omega);
        const Complex inner =
          member == &Pole::damping ?
            Complex(pole.damping) :
            Complex(0., 2. * pole.resonance * pole.resonance / sample.omega);
        return -pole.weight * shape * shape * inner;
      });
    }
  } // namespace



  double
  PoleLeastSquares::Sample::error(const std::vector<Pole> &poles) const
  {
    Complex rest = value;
    for (const Pole &pole : poles)
      rest -= pole.weight * line_shape(pole, omega);
    return weight * std::abs(rest);
  }



  void
  PoleLeastSquares::add_best(const std::vector<Pole> &candidates,
                             std::vector<Pole>       &poles) const
  {
    // A candidate counts only for what the present poles cannot do as well.
    std::vector<Column> basis;
    for (const Pole &pole : poles)
      basis.push_back(orthonormalize(line_shape(pole, samples), basis));
    const Column rest = orthonormalize(residual(poles, samples), basis);

    std::optional<Pole> best;
    double              best_gain = 0.;
    for (const Pole &candidate : candidates)
      {
        const Column shape = line_shape(candidate, samples);
        if (const double overlap = dot(shape, rest); overlap > 0.)
          {
            double novelty = (1. + 1e-10) * dot(shape, shape);
            for (const Column &direction : basis)
              novelty -= std::pow(dot(direction, shape), 2);
            if (const double gain = overlap * overlap / novelty;
                gain > best_gain)
              {
                best_gain = gain;
                best      = {0., candidate.damping, candidate.resonance};
              }
          }
      }
    if (best)
      poles.push_back(*best);
    optimize_weights(poles, samples);
  }



  // The weights enter linearly, so they go without penalty and are solved for
  // anew after each step. That is variable projection, which follows the long
  // curved valleys of this problem far better than steps in all unknowns do.
  void
  PoleLeastSquares::improve(std::vector<Pole> &poles,
                            const unsigned int max_iterations) const
  {
    Column rest    = residual(poles, samples);
    double penalty = dot(rest, rest);

    for (unsigned int iteration = 0; iteration < max_iterations; ++iteration)
      {
        std::vector<Column> jacobian;
        for (const Pole &pole : poles)
          jacobian.push_back(line_shape(pole, samples));

        std::vector<Rate> rates;
        for (std::size_t k = 0; k < poles.size(); ++k)
          for (const auto member : {&Pole::damping, &Pole::resonance})
            if (const double value = poles[k].*member; value > 0.)
              {
                Column column = derivative(poles[k], member, samples);
                if (dot(column, rest) > 0. ? value < highest_rate :
                                             value > lowest_rate)
                  {
                    rates.push_back({k, member});
                    jacobian.push_back(std::move(column));
                  }
              }
        const NormalEquations equations(jacobian, rest);

        const double cost = dot(rest, rest);
        for (;; penalty *= 5.)
          {
            if (!(penalty > 0. && penalty < 1e6 * cost))
              return;

            const std::vector<double> step =
              equations.solve(poles.size(), penalty);
            std::vector<Pole> trial = poles;
            for (std::size_t i = 0; i < rates.size(); ++i)
              {
                double &value = trial[rates[i].pole].*rates[i].member;
                value = std::clamp(value * std::exp(step[poles.size() + i]),
                                   std::min(value, lowest_rate),
                                   std::max(value, highest_rate));
              }
            optimize_weights(trial, samples);

            Column trial_rest = residual(trial, samples);
            if (dot(trial_rest, trial_rest) < cost)
              {
                poles = std::move(trial);
                rest  = std::move(trial_rest);
                penalty /= 4.;
                break;
              }
          }

        if (dot(rest, rest) > 0.99 * cost && iteration > 1)
          return;
      }
  }
} // namespace polariton
