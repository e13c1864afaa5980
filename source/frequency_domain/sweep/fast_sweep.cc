#include "frequency_domain/sweep/fast_sweep.h"

#include <polariton/base/log.h>

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>

#include "base/free_memory.h"

namespace polariton
{
  namespace
  {
    /**
     * The model is trained on at most so many frequencies, and then checked on
     * all.
     */
    constexpr std::size_t batch_size = 128;

    /**
     * From so many frequencies on, a factorisation serves more than its own.
     * That does not pay once the basis shows that they are few for what the
     * fields do between them, nor if the Bloch factor changes.
     */
    constexpr std::size_t many_frequencies = 32;

    /**
     * The guesses are scaled by the true errors of so many of the last solves.
     */
    constexpr std::size_t n_calibrations        = 3;
    constexpr double      least_error_per_guess = 0.3;

    /**
     * Round-off may keep the error just above the tolerance. So each error
     * within the first factor of it raises what passes by the second.
     */
    constexpr double near_miss = 10.;
    constexpr double leniency  = 1.3;

    /** A field is held to its own size down to this share of the largest. */
    constexpr double weakest_field = 1e-6;

    /** A solution that the model has to this error adds nothing to it. */
    constexpr double round_off = 1e-10;



    /**
     * The power that some @p loads supply is the imaginary part of their
     * product with the solution.
     */
    double
    error_of_power(const ComplexVector &loads,
                   const ComplexVector &gap,
                   const ComplexVector &exact,
                   const Communicator  &communicator)
    {
      ComplexVector products(2);
      add_adjoint_product(as_column(&products[0], 1),
                          1.,
                          as_column(loads),
                          as_column(gap));
      add_adjoint_product(as_column(&products[1], 1),
                          1.,
                          as_column(loads),
                          as_column(exact));
      communicator.sum(products);
      return std::abs(products[0].imag()) /
             std::max(std::abs(products[1].imag()),
                      round_off * std::abs(products[1]));
    }



    /**
     * At most @p count of some numbers, evenly spread, with the first and the
     * last.
     */
    std::vector<std::size_t>
    thin_out(const std::vector<std::size_t> &numbers, const std::size_t count)
    {
      if (numbers.size() <= count)
        return numbers;

      std::vector<std::size_t> chosen(count);
      for (std::size_t i = 0; i < count; ++i)
        chosen[i] = numbers[i * (numbers.size() - 1) / (count - 1)];
      return chosen;
    }
  } // namespace



  /** Some of the frequencies, and the loads there with their projections. */
  class FastSweep::Batch
  {
  public:
    Batch(const FastSweep &sweep, std::vector<std::size_t> all_frequencies)
      : frequencies(std::move(all_frequencies))
      , sweep(sweep)
      , space(sweep.solver.matrix.space)
      , drives(sweep.drives.size())
    {
      for (std::size_t d = 0; d < drives.size(); ++d)
        for (std::size_t k = 0; k < frequencies.size(); ++k)
          {
            const double omega = sweep.settings.omegas[frequencies[k]];
            CellLoads    loads = space.test(sweep.drives[d](omega), omega);
            sweep.model->unshift(loads, omega);
            drives[d].cells = loads.cells;
            drives[d].loads.resize(loads.values.size(), frequencies.size());
            std::copy(loads.values.begin(),
                      loads.values.end(),
                      drives[d].loads.column(k));
          }
    }

    /** For each drive. */
    std::vector<ReducedModel::Answer>
    answers(const std::size_t place)
    {
      std::vector<const Complex *> loads;
      for (Drive &drive : drives)
        {
          project_on_new_columns(drive);
          loads.push_back(drive.projections.column(place));
        }
      return sweep.model->solve(sweep.settings.omegas[frequencies[place]],
                                loads);
    }

    const std::vector<std::size_t> frequencies;

  private:
    /** The matrices have a column for each frequency. */
    struct Drive
    {
      std::vector<unsigned int> cells;
      ComplexMatrix             loads;
      ComplexMatrix             projections;
    };

    void
    project_on_new_columns(Drive &drive) const
    {
      const ComplexMatrix &columns = sweep.model->columns;
      const std::size_t    first   = drive.projections.m(),
                        count = columns.n() - first, n = space.n_per_cell;
      if (count == 0)
        return;

      ComplexMatrix fresh(count, frequencies.size());
      for (std::size_t i = 0; i < drive.cells.size(); ++i)
        add_adjoint_product(
          fresh.view(),
          1.,
          columns.view().rows(drive.cells[i] * n, n).columns(first, count),
          drive.loads.view().rows(i * n, n));
      space.space.communicator.sum(fresh.values);

      drive.projections.resize(columns.n(), frequencies.size());
      for (std::size_t k = 0; k < frequencies.size(); ++k)
        std::copy_n(fresh.column(k),
                    count,
                    drive.projections.column(k) + first);
    }

    const FastSweep     &sweep;
    const HarmonicSpace &space;
    std::vector<Drive>   drives;
  };



  FastSweep::FastSweep(HarmonicSolver            &solver,
                       std::vector<HarmonicLoads> all_drives,
                       Settings                   sweep_settings)
    : drives(std::move(all_drives))
    , settings(std::move(sweep_settings))
    , solver(solver)
    , watched_squares(drives.size(),
                      std::vector<double>(settings.watched_cells.size()))
  {
    std::vector<std::size_t> all(settings.omegas.size());
    std::iota(all.begin(), all.end(), 0);
    solve_and_add(all.size() / 2);
    add_corrections(all.size() / 2);

    // A sharp resonance may lie between the frequencies of the first batch.
    for (std::vector<std::size_t> open = all; !open.empty();)
      {
        Batch batch(*this, thin_out(open, batch_size));
        open =
          answer_all(std::max(10. * train(batch), 0.1 * settings.tolerance));
      }
    if (solved.size() == all.size())
      error = 0.;
  }



  FastSweep::Peaks
  FastSweep::find_peaks(Batch &batch) const
  {
    std::vector<double> guesses(batch.frequencies.size(), -1.);
    for (std::size_t k = 0; k < guesses.size(); ++k)
      if (solved.count(batch.frequencies[k]) == 0)
        for (const ReducedModel::Answer &answer : batch.answers(k))
          guesses[k] = std::max(guesses[k], answer.error);

    Peaks peaks;
    for (std::size_t k = 0; k < guesses.size(); ++k)
      if (guesses[k] >= 0. && (k == 0 || guesses[k] > guesses[k - 1]) &&
          (k + 1 == guesses.size() || guesses[k] >= guesses[k + 1]))
        peaks.emplace(guesses[k], batch.frequencies[k]);
    return peaks;
  }



  double
  FastSweep::train(Batch &batch)
  {
    double             allowed = settings.tolerance, last_error = 1.;
    std::deque<double> errors_per_guess(n_calibrations, 1.);
    while (true)
      {
        const Peaks  peaks   = find_peaks(batch);
        const double highest = peaks.empty() ? 0. : peaks.begin()->first;
        error = highest * *std::max_element(errors_per_guess.begin(),
                                            errors_per_guess.end());
        if (peaks.empty() ||
            (error <= allowed && last_error <= near_miss * allowed))
          return highest;

        // A long basis makes the search costly, so it then serves several
        // solves.
        auto peak = peaks.begin();
        for (std::size_t i = 0, n = 1 + model->size() / 64;
             i < n && peak != peaks.end();
             ++i, ++peak)
          {
            const auto [guess, frequency] = *peak;
            last_error                    = solve_and_add(frequency);
            errors_per_guess.pop_front();
            errors_per_guess.push_back(std::max(least_error_per_guess,
                                                i == 0 && guess > 0. ?
                                                  last_error / guess :
                                                  errors_per_guess.back()));
            if (last_error < near_miss * settings.tolerance)
              allowed *= leniency;
            if (last_error > allowed)
              add_corrections(frequency);
          }
      }
  }



  ComplexVector
  FastSweep::loads_at(const unsigned int drive, const double omega) const
  {
    const HarmonicSpace &space = solver.matrix.space;
    return space.spread(space.test(drives[drive](omega), omega));
  }



  void
  FastSweep::add_corrections(const std::size_t factorized)
  {
    const std::size_t n        = settings.omegas.size(),
                      distance = 2 * n / many_frequencies;
    if (n < many_frequencies || 2 * model->size() > n * drives.size() ||
        settings.bloch.delay != 0.)
      return;

    // These are nearly the next derivatives of the solution by the frequency.
    for (const std::size_t k :
         {factorized >= distance ? factorized - distance : 2 * distance,
          factorized + distance < n ? factorized + distance :
                                      n - 1 - 2 * distance})
      {
        const std::vector<ReducedModel::Answer> answers =
          Batch(*this, {k}).answers(0);
        for (unsigned int d = 0; d < drives.size(); ++d)
          if (answers[d].error > round_off)
            model->add_correction(answers[d],
                                  loads_at(d, settings.omegas[k]),
                                  settings.omegas[k],
                                  solver);
      }
  }



  double
  FastSweep::solve_and_add(const std::size_t frequency)
  {
    const double omega = settings.omegas[frequency];
    solver.factorize(omega,
                     solver.matrix.stretching_at(omega),
                     settings.bloch.factors(omega));
    solved.try_emplace(frequency);
    if (!model)
      model.emplace(solver, settings.bloch, omega);

    // A vector that grows takes twice its size, besides the old one.
    const Communicator &communicator = solver.matrix.space.space.communicator;
    if (const ComplexVector &values = model->columns.values; communicator.any(
          values.size() + 3 * drives.size() * model->columns.m() >
            values.capacity() &&
          2. * sizeof(Complex) * values.size() * communicator.size() >
            free_memory_of_machine()))
      throw ExcRunFailed("The sweep has used up the memory after " +
                         std::to_string(solved.size()) +
                         " solves. Split the band into several runs.");

    const std::vector<ReducedModel::Answer> answers =
      Batch(*this, {frequency}).answers(0);
    double largest = 0.;
    for (unsigned int d = 0; d < drives.size(); ++d)
      {
        const ComplexVector loads = loads_at(d, omega),
                            exact = solver.solve(loads);
        ComplexVector gap =
          model->expand(as_column(answers[d].coordinates), omega);
        for (std::size_t i = 0; i < gap.size(); ++i)
          gap[i] -= exact[i];

        const double own_error =
          std::max(error_of(gap, exact, d),
                   settings.watches_power ?
                     error_of_power(loads, gap, exact, communicator) :
                     0.);
        largest = std::max(largest, own_error);
        ComplexVector &own =
          solved[frequency].emplace_back(answers[d].coordinates);
        const ComplexVector parts = own_error > round_off ?
                                      model->add(std::move(gap), omega) :
                                      ComplexVector();
        own.resize(model->columns.n());
        for (std::size_t j = 0; j < parts.size(); ++j)
          own[j] -= parts[j];
      }
    return largest;
  }



  double
  FastSweep::error_of(const ComplexVector &gap,
                      const ComplexVector &exact,
                      const unsigned int   drive)
  {
    const HarmonicSpace &space        = solver.matrix.space;
    const Communicator  &communicator = space.space.communicator;
    std::vector<double>  gaps(space.links.size()), squares(gaps.size());
    for (std::size_t i = 0; i < exact.size(); ++i)
      {
        gaps[i / space.n_per_cell] += std::norm(model->weights[i] * gap[i]);
        squares[i / space.n_per_cell] +=
          std::norm(model->weights[i] * exact[i]);
      }

    const auto total = [&](const std::vector<double> &values) {
      return communicator.sum(
        std::accumulate(values.begin(), values.end(), 0.));
    };
    const double square =
      std::max(total(squares), std::numeric_limits<double>::min());
    if (!std::isfinite(square))
      throw ExcRunFailed(
        "The solution at one of the frequencies is not finite.");

    double ratio = total(gaps) / square;
    for (std::size_t w = 0; w < settings.watched_cells.size(); ++w)
      {
        const unsigned int c = settings.watched_cells[w];
        const double       mean =
          (watched_squares[drive][w] += squares[c]) / solved.size();
        ratio =
          std::max(ratio,
                   gaps[c] /
                     std::max(mean, weakest_field * weakest_field * square));
      }
    return std::sqrt(communicator.max(ratio));
  }



  std::vector<std::size_t>
  FastSweep::answer_all(const double limit)
  {
    const std::size_t n = settings.omegas.size();
    coordinates.assign(drives.size(), ComplexMatrix(model->columns.n(), n));

    std::vector<std::size_t> doubtful;
    for (std::size_t first = 0; first < n; first += batch_size)
      {
        std::vector<std::size_t> frequencies(std::min(batch_size, n - first));
        std::iota(frequencies.begin(), frequencies.end(), first);
        Batch batch(*this, frequencies);
        for (const std::size_t k : frequencies)
          {
            const std::vector<ReducedModel::Answer> answers =
              batch.answers(k - first);
            bool is_doubtful = false;
            for (std::size_t d = 0; d < drives.size(); ++d)
              {
                const ComplexVector &best =
                  solved.count(k) > 0 ? solved[k][d] : answers[d].coordinates;
                std::copy(best.begin(), best.end(), coordinates[d].column(k));
                is_doubtful |= !(answers[d].error <= limit);
              }
            if (is_doubtful && solved.count(k) == 0)
              doubtful.push_back(k);
          }
      }
    return doubtful;
  }



  ComplexVector
  FastSweep::solution(const unsigned int drive,
                      const std::size_t  frequency) const
  {
    return model->expand(coordinates.at(drive).view().columns(frequency, 1),
                         settings.omegas[frequency]);
  }
} // namespace polariton
