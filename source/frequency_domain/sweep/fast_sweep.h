#ifndef polariton_frequency_domain_sweep_fast_sweep_h
#define polariton_frequency_domain_sweep_fast_sweep_h

#include <map>

#include "frequency_domain/sweep/reduced_model.h"

namespace polariton
{
  /**
   * The solutions at many frequencies, from solves at a few.
   *
   * It solves where the ReducedModel has the largest residual, measures the
   * model's true error there, and adds the solution to it. These errors
   * calibrate the residuals, which tell when to end. All functions are
   * collective.
   */
  class FastSweep
  {
  public:
    struct Settings
    {
      /** In ascending order. */
      std::vector<double> omegas;
      BlochCondition      bloch;
      /**
       * For the relative error, both over all cells and in each of the
       * following.
       */
      double tolerance;
      /** Where a field is read that may be far weaker than elsewhere. */
      std::vector<unsigned int> watched_cells = {};
      /**
       * Whether it also holds for the power of the sources, which a static
       * field may dwarf.
       */
      bool watches_power = false;
    };

    /**
     * Sweep for each of some @p drives. They share the solves and the model.
     */
    FastSweep(HarmonicSolver            &solver,
              std::vector<HarmonicLoads> drives,
              Settings                   settings);

    /** The cell vector for a drive at one of Settings::omegas. */
    ComplexVector
    solution(unsigned int drive, std::size_t frequency) const;

    const std::vector<HarmonicLoads> drives;
    const Settings                   settings;

    std::optional<ReducedModel> model;
    /**
     * For each drive, ReducedModel::Answer::coordinates with a column for each
     * frequency.
     */
    std::vector<ComplexMatrix> coordinates;
    /**
     * Where it has solved, the coordinates of the true solutions, which spare
     * the model's round-off.
     */
    std::map<std::size_t, std::vector<ComplexVector>> solved;
    /** An estimate of the largest relative error that is left. */
    double error = 0.;

  private:
    class Batch;

    /**
     * The frequencies at which the model's guess at its error has peaks, the
     * highest first.
     */
    using Peaks = std::multimap<double, std::size_t, std::greater<>>;

    Peaks
    find_peaks(Batch &batch) const;

    /**
     * Improve the model until it is right at the frequencies of a batch.
     * Returns the largest guess left.
     */
    double
    train(Batch &batch);

    /** Solve at one of the frequencies, and return the model's error there. */
    double
    solve_and_add(std::size_t frequency);

    /** Make more use of the factorisation at one of the frequencies. */
    void
    add_corrections(std::size_t factorized);

    ComplexVector
    loads_at(unsigned int drive, double omega) const;

    /** The relative size of a @p gap to a drive's @p exact solution. */
    double
    error_of(const ComplexVector &gap,
             const ComplexVector &exact,
             unsigned int         drive);

    /**
     * Set all #coordinates, and return the frequencies whose guess exceeds a @p
     * limit.
     */
    std::vector<std::size_t>
    answer_all(double limit);

    HarmonicSolver &solver;
    /**
     * For each drive and watched cell, the sum of the squares of the solutions
     * there.
     */
    std::vector<std::vector<double>> watched_squares;
  };
} // namespace polariton

#endif
