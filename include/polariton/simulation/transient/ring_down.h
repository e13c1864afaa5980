#ifndef polariton_simulation_transient_ring_down_h
#define polariton_simulation_transient_ring_down_h

#include <polariton/monitors/monitor.h>

namespace polariton
{
  /**
   * Judges how much of the spectra is still to come. It compares their change
   * over the last stretch of time with that over the stretch before, and sums
   * the geometric series that the two begin.
   */
  class RingDown
  {
  public:
    RingDown() = default;

    /**
     * A stretch is at least @p period long. Nothing is judged before @p
     * quiet_time.
     */
    RingDown(double period, double quiet_time);

    /** Whether record() wants to be called at this time. */
    bool
    is_due(double time) const;

    void
    record(double time, std::vector<Observable> observables);

    /**
     * The estimated error of the last spectra; infinite while there is too
     * little to go by.
     */
    double
    remainder() const;

    void
    save(ByteWriter &out) const;

    void
    load(ByteReader &in);

  private:
    struct Record
    {
      double                  time;
      std::vector<Observable> observables;
    };

    double
    stretch(double time) const;

    double              period     = 0.;
    double              quiet_time = 0.;
    std::vector<Record> records;
  };

  /** Follows how fast the energy in the box falls. */
  class EnergyDecay
  {
  public:
    /** Call this at each sample. */
    void
    record(double time, double energy);

    /** The present energy over that at half the present time. */
    double
    ratio() const;

    void
    save(ByteWriter &out) const;

    void
    load(ByteReader &in);

  private:
    /** The largest energy in a stretch of time, which smooths any beats. */
    struct Stretch
    {
      double start;
      double energy;
    };

    /** Each starts a tenth later than the one before. */
    std::vector<Stretch> stretches;
  };

  void
  save_observables(const std::vector<Observable> &observables, ByteWriter &out);

  std::vector<Observable>
  load_observables(ByteReader &in);
} // namespace polariton

#endif
