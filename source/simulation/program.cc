#include <polariton/base/version.h>
#include <polariton/simulation/command_line.h>
#include <polariton/simulation/program.h>

#include <deal.II/base/mpi.h>
#include <deal.II/grid/tria.h>

#include <atomic>
#include <csignal>
#include <ctime>
#include <iostream>

namespace polariton
{
  namespace
  {
    /**
     * Open MPI starts a single process twice as fast if it need not look for a
     * network.
     */
    void
    speed_up_serial_start()
    {
      for (const char *launcher : {"OMPI_COMM_WORLD_SIZE",
                                   "PMI_SIZE",
                                   "PMI_RANK",
                                   "PMIX_RANK",
                                   "SLURM_PROCID"})
        if (std::getenv(launcher) != nullptr)
          return;
      setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
      setenv("OMPI_MCA_pml", "ob1", 0);
      setenv("OMPI_MCA_btl", "self", 0);
    }

    /**
     * The first signal asks for a checkpoint. `timeout` and batch systems send
     * theirs twice in a row, so another ends the process only if it comes so
     * much later that a person has lost patience.
     */
    void
    handle_signal(const int number)
    {
      constexpr std::time_t           patience_in_seconds = 3;
      static std::atomic<std::time_t> first_time{-1};

      timespec now{};
      clock_gettime(CLOCK_MONOTONIC, &now);
      if (first_time < 0)
        first_time = now.tv_sec;
      Simulation::request_stop();

      if (number != SIGUSR1 && now.tv_sec - first_time >= patience_in_seconds)
        {
          std::signal(number, SIG_DFL);
          std::raise(number);
        }
    }

    void
    catch_signals()
    {
      struct sigaction action = {};
      action.sa_handler       = handle_signal;
      action.sa_flags         = SA_RESTART;
      for (const int signal : {SIGINT, SIGTERM, SIGUSR1})
        sigaction(signal, &action, nullptr);
    }

    std::string
    answer(const CommandLine::Action action)
    {
      if (action == CommandLine::Action::help)
        return CommandLine::usage;
      if (action == CommandLine::Action::version)
        return std::string("polariton ") + version +
               " (deal.II " DEAL_II_PACKAGE_VERSION ")\n";

      const Scenario all(ParameterFile::listing());
      return action == CommandLine::Action::print_parameters ?
               all.parameters.commented() :
               all.parameters.markdown();
    }

    void
    execute(const CommandLine                                     &command,
            const Communicator                                    &communicator,
            const std::function<void(dealii::Triangulation<2> &)> &make_mesh)
    {
      if (command.action != CommandLine::Action::run)
        return communicator.on_root([&] {
          if (!(std::cout << answer(command.action) << std::flush))
            throw ExcRunFailed("Cannot write to standard output.");
        });

      std::optional<ParameterFile> parameters;
      communicator.together(
        [&] { parameters.emplace(command.parameter_file, command.overrides); });
      dealii::Triangulation<2> triangulation;
      if (make_mesh)
        make_mesh(triangulation);

      Simulation simulation(*parameters,
                            command.options,
                            communicator,
                            make_mesh ? &triangulation : nullptr);
      if (!command.options.check)
        catch_signals();
      simulation.run();
    }
  } // namespace



  int
  run_program(int                                                    argc,
              char                                                 **argv,
              const std::function<void(dealii::Triangulation<2> &)> &make_mesh)
  {
    // A file that grows past its limit is then an error like a full disk. The
    // first such file may be the shared memory of MPI, which can do without.
    std::signal(SIGXFSZ, SIG_IGN);

    // PETSc, which deal.II starts too, would act on options such as --help.
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    argc = 1;
    speed_up_serial_start();
    const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
    const Communicator                             communicator;

    const auto report = [&](const std::exception &fault, const int status) {
      if (communicator.is_root())
        std::cerr << fault.what() << std::endl;
      return status;
    };
    try
      {
        execute(CommandLine(arguments), communicator, make_mesh);
        return 0;
      }
    catch (const ExcInput &fault)
      {
        return report(fault, 2);
      }
    catch (const ExcRunFailed &fault)
      {
        return report(fault, 1);
      }
    catch (const std::exception &fault)
      {
        // This may have struck one rank only, and the others would wait for it.
        std::cerr << "The run failed: "
                  << (dynamic_cast<const std::bad_alloc *>(&fault) != nullptr ?
                        "the memory is used up." :
                        fault.what())
                  << std::endl;
        if (communicator.size() > 1)
          MPI_Abort(communicator.get(), 1);
        return 1;
      }
  }
} // namespace polariton
