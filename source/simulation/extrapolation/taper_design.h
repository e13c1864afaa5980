#ifndef polariton_simulation_extrapolation_taper_design_h
#define polariton_simulation_extrapolation_taper_design_h

#include <complex>
#include <deque>
#include <memory>
#include <vector>

namespace polariton
{
  /** Vectors of one length, in the order of time. */
  using History = std::deque<std::vector<double>>;

  /**
   * Factors that end a Fourier sum over a stretch of samples so that as
   * little as possible is lost.
   */
  struct Taper
  {
    /** The factor on the sample that is @p offset behind the stretch's start.
     */
    std::complex<double>
    operator()(const std::size_t offset, const std::size_t stride) const
    {
      const std::size_t index = (offset + stride - 1) / stride;
      return index < factors.size() ? factors[index] : 0.;
    }

    /** For the samples up to each state, and behind the one before. */
    std::vector<std::complex<double>> factors;

    /** The norm of the fields whose ring-down the sum still lacks. */
    double residual;
  };

  /**
   * Reduced rank extrapolation of Fourier sums, from some states x<sub>n</sub>
   * of a system that is linear, constant and free of sources.
   *
   * Let S be the step from one sample to the next, z the phase factor that a
   * sum gains with it, and F<sub>n</sub> the sum up to x<sub>n</sub>, which
   * has the phase z<sub>n</sub>. For any a<sub>n</sub> that add up to one,
   * the whole sum is
   * @f[
   *   F = \sum_n a_n F_n + zS (1 - zS)^{-1} r, \qquad r = \sum_n a_n z_n x_n.
   * @f]
   * The first term is a tapered sum, and the a<sub>n</sub> are chosen to make
   * the residual r least. That is GMRES on the Krylov space of S, for all
   * frequencies at once. To stop at the last state is one of the choices, so
   * the residual is never more than that state.
   */
  class TaperDesign
  {
  public:
    /** @p states are in a norm that measures their energy. */
    explicit TaperDesign(const History &states);

    ~TaperDesign();

    /** For sums whose phases gain these @p angles from state to state. */
    std::vector<Taper>
    tapers(const std::vector<double> &angles) const;

  private:
    struct Gram;
    std::unique_ptr<Gram> gram;
  };

  /**
   * What @p tapers over the @p samples change in the plain sums of each of
   * their channels, over the weight of the last sample. There is a state at
   * every @p stride samples, and the phases gain the @p angles from one sample
   * to the next. The result is ordered by channel, and within it by angle.
   */
  std::vector<std::complex<double>>
  change_by_tapers(const History             &samples,
                   const std::vector<Taper>  &tapers,
                   const std::vector<double> &angles,
                   std::size_t                stride);
} // namespace polariton

#endif
