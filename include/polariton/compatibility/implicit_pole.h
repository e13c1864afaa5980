#ifndef polariton_compatibility_implicit_pole_h
#define polariton_compatibility_implicit_pole_h

#include <polariton/physics/pole_equation.h>

namespace polariton
{
  /** One pole's factors in the trapezoidal rule. Use Currents in its place. */
  struct ImplicitPole
  {
    ImplicitPole(const Pole &pole, const double half_step)
      : stiffness(pole.resonance * pole.resonance)
      , gain(PoleEquation::mean_current(
          1.,
          0.,
          PoleEquation::implicit_damping(pole, half_step),
          half_step))
      , weight(pole.weight)
      , half_step(half_step)
    {}

    /** The mean of J over a step, given the mean of E. */
    double
    mean_current(const double current,
                 const double polarization,
                 const double mean_field) const
    {
      return gain * (current +
                     half_step *
                       PoleEquation::drive({weight, 0., std::sqrt(stiffness)},
                                           mean_field,
                                           polarization));
    }

    double stiffness;
    double gain;
    double weight;
    double half_step;
  };
} // namespace polariton

#endif
