#ifndef polariton_sources_waveform_h
#define polariton_sources_waveform_h

#include <polariton/materials/sheet_law.h>

#include <functional>

namespace polariton
{
  /** A source's dependence on time, s(t). */
  using Signal = std::function<double(double)>;

  /** The largest |s(t)| among a thousand times from @p begin to @p end. */
  double
  largest_value(const Signal &signal, double begin, double end);

  /**
   * A sine under a Gaussian envelope. It is odd about its centre, so its mean
   * is zero, and its spectrum falls to about a quarter at the ends of the band.
   */
  class Pulse
  {
  public:
    explicit Pulse(const Band &band);

    double
    operator()(double time) const;

    /** The pulse is zero before time zero and after this time. */
    double
    duration() const;

  private:
    double carrier;
    double width;
  };

  /**
   * The parameters "Waveform", "Frequency" and "Rise time" of a source. In the
   * functions, @p rises_by_default says what an unset rise time means.
   */
  class Waveform
  {
  public:
    enum class Kind
    {
      pulse,
      sine,
      expression
    };

    explicit Waveform(const Section &source);

    Kind
    kind() const;

    /**
     * The frequencies in which the waveform has its power up to @p end_time. A
     * pulse has none of its own: it takes those of the spectrum.
     */
    std::optional<Band>
    band(const std::optional<double> &end_time) const;

    /**
     * Whether it sets in with a jump or a kink, as a sine does. It then also
     * sends out a burst of frequencies far above @p band.
     */
    bool
    starts_abruptly(const Band                  &band,
                    const std::optional<double> &end_time,
                    bool rises_by_default = false) const;

    /** When a sine has its full amplitude. Zero for the other kinds. */
    double
    rise_time(bool rises_by_default) const;

    /** @p pulse is the one that all pulsed sources share. */
    Signal
    signal(const std::optional<Pulse> &pulse,
           bool                        rises_by_default = false) const;

  private:
    Kind                  form = Kind::pulse;
    std::optional<double> frequency;
    std::optional<double> rise;
    Expression            formula;
    double                seconds;
  };
} // namespace polariton

#endif
