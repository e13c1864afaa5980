#ifndef polariton_sources_host_h
#define polariton_sources_host_h

#include <polariton/sources/source.h>

namespace polariton
{
  /** Im ε / |Re ε|, which is zero without loss. */
  double
  loss_tangent(std::complex<double> permittivity);

  /** The largest of those along a @p medium's three axes. */
  double
  loss_tangent(const Medium &medium, double omega);

  /**
   * The isotropic medium in which a plane wave arrives, such as a prism. It may
   * be dispersive. The wave's direction and power follow from the real part of
   * the permittivity, so the loss has to be negligible; see HostLosses.
   */
  struct Host
  {
    /**
     * The medium above the box, if it is isotropic, and one all along the top.
     * Collective.
     */
    static std::optional<Host>
    above(const Space &space);

    /** The refractive index n = sqrt(μ Re ε). */
    double
    index(double omega) const;

    /** The ratio n / μ of H to E in a plane wave. */
    double
    admittance(double omega) const;

    /**
     * The index sqrt(μ ε∞), which is the true one unless the medium is
     * dispersive.
     */
    double
    nominal_index() const;

    /**
     * The function index(ω) / nominal_index(). It is empty if the medium is not
     * dispersive.
     */
    std::function<double(double)>
    dispersion() const;

    Medium medium;
    double permeability;
  };

  /**
   * The loads that launch a @p wave in a @p host, from the top or the bottom
   * @p side of the box.
   */
  HarmonicLoads
  oblique_wave_loads(const Space          &space,
                     const ThirdDimension &third,
                     const IncidentWave   &wave,
                     const Host           &host,
                     unsigned int          side = 3);
} // namespace polariton

#endif
