#ifndef polariton_physics_faraday_law_h
#define polariton_physics_faraday_law_h

#include <array>

namespace polariton::FaradayLaw
{
  /**
   * Faraday's law at one node of H, with Berenger's splitting for the PML:
   * @f[
   *   H = H_0 + H_1, \qquad H_d' + \sigma_d H_d = f_d.
   * @f]
   * Here f<sub>d</sub> is the term of the curl of E with the derivative along
   * the reference direction d, over the magnetic mass. All schemes take the
   * damping by the trapezoidal rule, over a step of 2h.
   */
  template <typename Number = double>
  struct SplitField
  {
    /** H, as in Fields::magnetic. */
    Number total;

    /** H<sub>0</sub>, as in Fields::split. */
    Number split;
  };

  /** A value for each reference direction. */
  template <typename Number = double>
  using PerDirection = std::array<Number, 2>;

  /** One over the PML's stretch factor 1 + h sigma. */
  inline double
  gain(const double half_step, const double damping)
  {
    return 1. / (1. + half_step * damping);
  }

  /** The mean over a step. @p impulses are h f<sub>d</sub>. */
  template <typename Number = double>
  SplitField<Number>
  mean(const SplitField<Number>   &before,
       const PerDirection<Number> &impulses,
       const PerDirection<Number> &gains)
  {
    const Number split = gains[0] * (before.split + impulses[0]);
    return {split + gains[1] * (before.total - before.split + impulses[1]),
            split};
  }

  /** The inverse: the field at the start of a step with this @p mean. */
  inline SplitField<>
  start(const SplitField<>    mean,
        const PerDirection<> &impulses,
        const PerDirection<> &gains)
  {
    const double split = mean.split / gains[0] - impulses[0];
    return {split + (mean.total - mean.split) / gains[1] - impulses[1], split};
  }
} // namespace polariton::FaradayLaw

#endif
