#ifndef polariton_materials_active_law_h
#define polariton_materials_active_law_h

#include <polariton/materials/sheet_law.h>

namespace polariton
{
  /** The coefficients of an ActiveLaw at one point and time. */
  struct Carriers
  {
    /** The Drude weight D. */
    double weight;

    /** 1/tau */
    double damping;

    /** The current J<sub>0</sub> at which a nonlinear law bends. */
    double unit_current = 1.;
  };

  /**
   * A Drude law that varies in time, or is nonlinear. With u for the current
   * that the carriers would have in a weak field,
   * @f[
   *   u' + u/\tau = D E, \qquad J = J_0\, g(u/J_0).
   * @f]
   * If the law keeps_momentum(), the first equation is that of p = u/D instead:
   * p' + p/tau = E. Only the time domain can take such a law. An implementation
   * needs carriers() alone, and enters the Registry of SheetLaw.
   */
  class ActiveLaw : public SheetLaw
  {
  public:
    /** It may throw ExcInput. The time is never negative. */
    virtual Carriers
    carriers(Vec2 position, double time) const = 0;

    /** If not, carriers() is asked only once at each point. */
    virtual bool
    varies_in_time() const
    {
      return true;
    }

    virtual bool
    keeps_momentum() const
    {
      return false;
    }

    /** The function g. It is odd, and its slope is from zero to one. */
    virtual double
    velocity(const double q) const
    {
      return q;
    }

    /** The integral of g from zero. */
    virtual double
    kinetic_energy(const double q) const
    {
      return 0.5 * q * q;
    }

    /** Only the warnings of an active law's response are used. */
    SheetResponse
    response(const std::optional<Band> & /*band*/,
             const double /*tolerance*/) const override
    {
      return {};
    }

    const ActiveLaw *
    active() const override
    {
      return this;
    }
  };
} // namespace polariton

#endif
