#ifndef polariton_simulation_simulation_h
#define polariton_simulation_simulation_h

#include <polariton/monitors/vtu_series.h>
#include <polariton/simulation/checkpoint.h>
#include <polariton/simulation/report.h>
#include <polariton/simulation/system.h>

namespace dealii
{
  template <int dim, int spacedim>
  class Triangulation;
}

namespace polariton
{
  /** What the command line says besides parameters. */
  struct RunOptions
  {
    std::filesystem::path output = "output";

    /** Only validate, mesh, and print the size. */
    bool check  = false;
    bool resume = false;
    bool quiet  = false;
  };

  /**
   * The driver: from parameters to a folder of results.
   *
   * It reads like a tutorial program of deal.II. run() makes the grid and sets
   * up the system, and then goes through cycles of integrate(),
   * output_results() and refine_grid(). There is one cycle, unless the user
   * asks for a convergence study or for converged spectra.
   *
   * All functions are collective. ExcInput is thrown before the output folder
   * is touched, and ExcRunFailed after.
   */
  class Simulation
  {
  public:
    /**
     * If @p triangulation is given, its active cells take the place of box and
     * mesh file; see import_triangulation().
     */
    Simulation(const ParameterFile               &parameters,
               RunOptions                         options,
               const Communicator                &communicator = Communicator(),
               const dealii::Triangulation<2, 2> *triangulation = nullptr);

    ~Simulation();

    void
    run();

    /** After run(): the last mesh, and the fields at the end time. */
    const Space &
    get_space() const;

    const Fields &
    get_fields() const;

    /**
     * Make any running simulation write a checkpoint and stop. Safe in a signal
     * handler.
     */
    static void
    request_stop();

  private:
    void
    make_grid();

    /** Share out the cells by what they cost, and take @p data along. */
    void
    partition_grid(const std::vector<Fields *> &data = {});

    void
    setup_system();

    /** Set the initial fields, factorise, and take the first sample. */
    void
    start_cycle();

    void
    integrate();

    void
    output_results();

    /** Prepare the next cycle, and return whether there is one. */
    bool
    refine_grid();

    /** @name Adaptivity */
    /** @{ */

    void
    refine_for_initial_fields();

    /** Whether the step that comes next has to be followed by estimate(). */
    bool
    needs_indicator(const TimeLoop &run, double pause_time) const;

    std::vector<double>
    estimate(const TimeLoop &run,
             const System   &of_system,
             const Fields   &previous) const;

    std::vector<unsigned int>
    levels_ahead(const std::vector<double> &squares,
                 double                     energy,
                 double                     time) const;

    /** About how many cells there will be after a step toward these levels. */
    double
    cells_after(const std::vector<unsigned int> &levels) const;

    void
    check_growth(const std::vector<unsigned int> &levels) const;

    void
    follow_waves();

    void
    estimate_spectral_error();

    bool
    refine_toward_spectra();

    /** The indicator, gathered over a run from the monitors. */
    std::vector<double>
    run_adjoint();
    /** @} */

    /** @name Checkpoints */
    /** @{ */
    /** Write one if it is time to, and throw ExcRunFailed if asked to stop. */
    void
    attend_to_checkpoints();

    static bool
    is_stop_requested();

    [[noreturn]] void
    stop();

    void
    save_checkpoint();

    void
    restore_grid(const Checkpoint &checkpoint, ByteReader &in);

    void
    restore_run(const Checkpoint &checkpoint, ByteReader &in);
    /** @} */

    void
    take_snapshots();

    void
    write_monitors();

    void
    write_summary();

    std::vector<Monitor *>
    monitors() const;

    /** Monitor::mesh_data() of all of them. */
    std::vector<Fields *>
    mesh_data() const;

    /** Whether the scenario takes several cycles. */
    bool
    has_cycles() const;

    Report
    report() const;

    const Stopwatch    watch;
    const RunOptions   options;
    const Communicator communicator;
    Log                log;

    const Scenario                  scenario;
    const std::optional<CoarseMesh> given_mesh;
    const Plan                      plan;
    Setup                           setup;

    std::unique_ptr<Grid>  grid;
    std::unique_ptr<Space> space;
    std::vector<Signal>    signals;
    std::optional<System>  system;

    Schedule                 schedule;
    std::optional<TimeLoop>  loop;
    std::vector<CycleResult> cycles;

    /**
     * The indicator's squares: the latest or, while converging, their sum so
     * far.
     */
    std::vector<double> indicator;

    /** While converging: the spectra of the last two finished cycles. */
    std::vector<Observable> last_spectra;
    std::vector<Observable> earlier_spectra;

    std::optional<OutputFolder> folder;
    VtuSeries                   snapshots;
    Stopwatch                   since_checkpoint;
    std::optional<std::size_t>  stored_cycle;
    double                      seconds_stepping = 0.;
  };
} // namespace polariton

#endif
