#ifndef polariton_simulation_convergence_study_h
#define polariton_simulation_convergence_study_h

#include <polariton/sources/prescribed_fields.h>

namespace polariton
{
  /** What is known of one run among several. */
  struct CycleResult
  {
    std::uint64_t n_cells    = 0;
    std::uint64_t n_unknowns = 0;
    double        time_step  = 0.;
    double        seconds    = 0.;

    /** Of the spectra, while converging. Negative if there is none yet. */
    double estimated_error = -1.;

    /**
     * In L2 at the end time, in the program's units, if an exact solution is
     * given.
     */
    double electric_error = 0.;
    double magnetic_error = 0.;
  };

  /** Measure the two errors in the box. Collective. */
  void
  measure_errors(const Space            &space,
                 const Fields           &fields,
                 const PrescribedFields &prescribed,
                 double                  time,
                 CycleResult            &result);

  /** The errors as a dealii::ConvergenceTable, with rates per halving. */
  std::string
  convergence_table(const std::vector<CycleResult> &cycles);
} // namespace polariton

#endif
