#ifndef polariton_monitors_diffraction_h
#define polariton_monitors_diffraction_h

#include "monitors/curve_spectra.h"
#include "sources/host.h"

namespace polariton
{
  /**
   * What becomes of a plane wave from above, as told by the fields along the
   * top and the bottom of the box. Both curves run toward positive x.
   */
  struct Diffraction
  {
    /** A plane wave that leaves a periodic cell. */
    struct Order
    {
      double omega;
      bool   is_reflected;
      int    number;
      /** From the normal toward positive x, as seen along z. */
      double angle;
      /** As a fraction of the incident power. */
      double power;
    };

    double
    incident_power(double omega) const;

    /** The reflected fields, given all those along the @p top. */
    CurveSpectra
    less_incident(CurveSpectra top) const;

    /** R or T. */
    std::vector<double>
    fraction(const CurveSpectra &side, bool is_reflected) const;

    /** Append the orders that can travel in the @p medium beyond a side. */
    void
    add_orders(const CurveSpectra &side,
               bool                is_reflected,
               const Medium       &medium,
               std::vector<Order> &orders) const;

    IncidentWave wave;
    Host         host;

    /** Of the box. */
    double                     width;
    const std::vector<double> &omegas;

  private:
    /** Of the incident wave, along x and z. */
    Vec2
    wavenumbers(double omega) const;

    /** What crosses a side downward with some @p wavenumber along x. */
    double
    power_at(const CurveSpectra &side,
             std::size_t         frequency,
             double              wavenumber) const;
  };
} // namespace polariton

#endif
