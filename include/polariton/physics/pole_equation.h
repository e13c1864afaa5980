#ifndef polariton_physics_pole_equation_h
#define polariton_physics_pole_equation_h

#include <polariton/materials/sheet_law.h>

#include <array>

namespace polariton::PoleEquation
{
  /**
   * The equation of one Pole at one point,
   * @f[
   *   J' + \gamma J = w E - \omega_0^2 Q, \qquad Q' = J.
   * @f]
   * All schemes take the damping by the trapezoidal rule. They differ in the
   * time at which they take the right-hand side, the <i>drive</i>.
   */
  inline double
  drive(const Pole &pole, const double field, const double polarization)
  {
    return pole.weight * field - pole.resonance * pole.resonance * polarization;
  }

  /** The mean of J over a step of 2h that starts from @p current. */
  inline double
  mean_current(const double current,
               const double drive,
               const double damping,
               const double half_step)
  {
    return (current + half_step * drive) / (1. + half_step * damping);
  }

  /**
   * If the drive is taken at the mean of Q over the step, the restoring force
   * acts on the mean of J like a further damping.
   */
  inline double
  implicit_damping(const Pole &pole, const double half_step)
  {
    return pole.damping + half_step * pole.resonance * pole.resonance;
  }

  /** The stored energy. @p current_square stands for the square of J. */
  inline double
  energy(const Pole  &pole,
         const double current_square,
         const double polarization)
  {
    return 0.5 / pole.weight *
           (current_square +
            pole.resonance * pole.resonance * polarization * polarization);
  }

  /**
   * What leapfrog stores at a whole step, besides the energy of Q: factors on
   * the squares of the mean of J, and of the drive. It is the mean of the
   * energies that are conserved at the two half steps beside.
   */
  inline std::array<double, 2>
  staggered_energy(const Pole &pole, const double half_step)
  {
    return {{energy(pole, 1. + std::pow(half_step * pole.damping, 2), 0.),
             -energy(pole, half_step * half_step, 0.)}};
  }

  /** The power that is dissipated. */
  inline double
  loss(const Pole &pole, const double current)
  {
    return pole.damping / pole.weight * current * current;
  }

  /** The mean of that power at a frequency, for a field of amplitude one. */
  inline double
  harmonic_loss(const std::vector<Pole> &poles, const double omega)
  {
    return 0.5 * conductivity(poles, omega).real();
  }
} // namespace polariton::PoleEquation

#endif
