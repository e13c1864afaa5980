#ifndef polariton_materials_graphene_h
#define polariton_materials_graphene_h

#include <polariton/materials/sheet_law.h>

#include <complex>
#include <vector>

namespace polariton
{
  /**
   * The local Kubo conductivity of graphene. In the program's units, and with
   * energies divided by hbar, the fine-structure constant is the only constant
   * of nature left in it.
   */
  struct Graphene
  {
    /** e^2/(4 hbar), the conductivity far above the interband edge. */
    static const double universal_conductivity;

    /** Read "Chemical potential", "Relaxation time" and "Temperature". */
    static Graphene
    read(const Section &sheet);

    /**
     * The intraband term: a Drude pole of weight
     * @f[
     *   \frac{e^2}{\pi\hbar^2}
     *   \left(|\mu| + 2 k_B T \ln(1 + e^{-|\mu|/k_B T})\right),
     * @f]
     * or no pole if there are no carriers (mu = 0 and T = 0).
     */
    std::vector<Pole>
    intraband() const;

    /** That weight, and the bracket in it. */
    double
    drude_weight() const;

    double
    carrier_energy() const;

    /**
     * The interband term without scattering, in Falkovsky's form:
     * @f[
     *   \frac{e^2}{4\hbar} \left(g(\omega) + \frac{2 i \omega}{\pi}
     *   \int_0^\infty \frac{g(x) - g(\omega)}{\omega^2 - x^2} \, dx\right),
     * @f]
     * where g(x) is the difference in occupation of the two states that a
     * photon of frequency x connects. @p omega must be positive.
     */
    std::complex<double>
    interband(double omega) const;

    /** 2|mu|/hbar, the frequency at which interband absorption sets in. */
    double edge;

    /** k_B T/hbar */
    double thermal_frequency;

    double relaxation_time;
  };

  /** Read "Relaxation time", which all the built-in laws have in common. */
  double
  read_relaxation_time(const Section &sheet);
} // namespace polariton

#endif
