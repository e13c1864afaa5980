#ifndef polariton_simulation_client_watch_h
#define polariton_simulation_client_watch_h

namespace polariton
{
  /**
   * While this exists, the end of standard input means that the client of
   * serve() has died. The run is then asked to write a checkpoint and stop, and
   * the process is ended if it is still there after ten seconds.
   *
   * Unlike the signal of PR_SET_PDEATHSIG, the end of the input passes through
   * mpirun, and does not depend on the thread that started the process.
   */
  class ClientWatch
  {
  public:
    ClientWatch();

    ClientWatch(const ClientWatch &) = delete;

    ~ClientWatch();
  };
} // namespace polariton

#endif
