#ifndef polariton_materials_doping_h
#define polariton_materials_doping_h

#include <polariton/materials/graphene.h>

namespace polariton
{
  /** Graphene whose "Chemical potential" may be a formula in x, y and t. */
  class Doping
  {
  public:
    /** Read what Graphene::read() does. */
    explicit Doping(const Section &sheet);

    /** Whether the user has written one. This reads nothing. */
    static bool
    has_formula(const Section &sheet);

    /**
     * With its sign, over hbar. Throws ExcInput if the formula has no such
     * value.
     */
    double
    chemical_potential(Vec2 position, double time = 0.) const;

    Graphene
    at(Vec2 position, double time = 0.) const;

    /** The same sheet with another Graphene::edge. */
    Graphene
    with_edge(double edge) const;

    bool
    is_constant() const;

    bool
    varies_in_time() const;

  private:
    void
    read_formula(const std::string &text);

    const Origin origin;
    const Units  units;

    /** The chemical potential in joules, or the formula's unit. */
    double     energy = 0.;
    Expression formula;
    bool       has_time = false;
    Graphene   undoped{};
  };
} // namespace polariton

#endif
