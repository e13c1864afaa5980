#ifndef polariton_base_log_h
#define polariton_base_log_h

#include <polariton/base/communicator.h>

#include <chrono>

namespace polariton
{
  /** Measures wall time from its construction. */
  class Stopwatch
  {
  public:
    double
    seconds() const
    {
      return std::chrono::duration<double>(std::chrono::steady_clock::now() -
                                           start)
        .count();
    }

  private:
    std::chrono::steady_clock::time_point start =
      std::chrono::steady_clock::now();
  };

  /** What the root tells the user on standard error. */
  class Log
  {
  public:
    Log(const Communicator &communicator, bool is_quiet);

    Log(const Log &) = delete;

    /** A log that prints nothing at all, for choices that may be discarded. */
    static Log
    muted();

    ~Log();

    /** A line of the form "topic    text". */
    void
    say(const std::string &topic, const std::string &text);

    /**
     * Warnings are printed even if the log is quiet, each once, and are kept.
     */
    void
    warn(const std::string &text);

    /** Start the clock from which the time left is estimated. */
    void
    start_progress(double fraction);

    /** Show a bar on a terminal, and else a line every few seconds. */
    void
    progress(double fraction);

    std::vector<std::string> warnings;

  private:
    Log(bool is_root, bool is_quiet);

    void
    clear_bar();

    const bool is_root;
    const bool is_quiet;
    const bool is_terminal;

    Stopwatch watch;
    double    first_fraction = 0.;
    double    last_shown     = 0.;
    bool      shows_bar      = false;
  };

  /** A number with a few digits, for people to read. */
  std::string
  brief(double value, unsigned int n_digits = 3);

  /** Such as "42 s" or "3.5 h". */
  std::string
  brief_duration(double seconds);

  std::string
  brief_memory(double bytes);
} // namespace polariton

#endif
