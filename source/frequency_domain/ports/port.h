#ifndef polariton_frequency_domain_ports_port_h
#define polariton_frequency_domain_ports_port_h

#include <polariton/monitors/path_quadrature.h>
#include <polariton/monitors/port_place.h>

#include <map>

#include "frequency_domain/ports/port_mode.h"
#include "frequency_domain/sweep/swept_response.h"

namespace polariton
{
  /**
   * Launches and measures the plasmon of one sheet.
   *
   * A current with the profile of the mode's H, on the side of the box through
   * which the sheet leaves, launches that mode alone. The PML takes what it
   * sends outward. The modes are orthogonal, so the integral of E times the
   * same current measures the mode, and the scattering matrix is as symmetric
   * as the weak form. The current goes on through the corners of the PML, where
   * the mode has its tails. All functions are collective.
   */
  class Port
  {
  public:
    /**
     * The port takes one PortBranch, which is chosen within the @p band. Throws
     * ExcInput if that does not reach one of @p omegas, or if more than the
     * share @p accuracy of its amplitude reaches another of the @p ports.
     */
    Port(const PortPlace              &place,
         const std::vector<PortPlace> &ports,
         const HarmonicOperator       &matrix,
         const Band                   &band,
         const std::vector<double>    &omegas,
         double                        accuracy);

    /**
     * They send 1 W/m through the reference plane, with the phase zero there.
     */
    HarmonicLoads
    loads() const;

    /** The amplitude that leaves through that plane, in units of the former. */
    ComplexVector
    outgoing(const SweptResponse       &response,
             bool                       is_driven,
             const std::vector<double> &omegas) const;

    /**
     * The mode's effective index k/omega, for the direction in which it carries
     * power. The real part is negative for a backward wave.
     */
    Complex
    index(double omega) const;

    /** The factor exp(ikL) from the side of the box to the reference plane. */
    Complex
    passage(double omega) const;

    /**
     * By how much a passive device may seem to amplify this mode. The squares
     * of the amplitudes are powers only without loss, and then this is zero.
     */
    double
    passivity_allowance(double omega) const;

    const PortPlace place;

  private:
    struct Mode
    {
      std::unique_ptr<const PortMode> profile;
      /** The factor with which it carries a unit of power. */
      Complex scale;
      /** What its amplitude gains from the side to the reference plane. */
      Complex passage;
      /** Half the integral of E times conj(H), with that scale. */
      Complex complex_power;
    };

    /** The side's layers, without the sheets of other ports. */
    CrossSection
    cross_section(const std::vector<PortPlace> &ports) const;

    /** Refuse a mode that reaches another port, or the far end of the PML. */
    void
    check_extent(const PortMode               &mode,
                 const std::vector<PortPlace> &ports,
                 double                        omega,
                 double                        accuracy) const;

    /**
     * Half the integral of E times H over the whole cross-section. It is the
     * complex power if one @p conjugates H, and else the mode's norm.
     */
    Complex
    power_of(const PortMode               &mode,
             const std::vector<PathPoint> &points,
             bool                          conjugates) const;

    /** Its H at a position along the side, which may be in the PML. */
    Complex
    magnetic_at(const PortMode &mode, double position, double omega) const;

    /** Just beyond the low or the high @p end of the side. */
    double
    edge(unsigned int end) const;

    const HarmonicOperator &matrix;
    const Space            &space;
    /** The coordinate that runs along the side. */
    const unsigned int along;
    /** One watt per metre. */
    const double           unit_power;
    std::map<double, Mode> modes;
  };
} // namespace polariton

#endif
