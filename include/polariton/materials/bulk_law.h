#ifndef polariton_materials_bulk_law_h
#define polariton_materials_bulk_law_h

#include <polariton/input/layout.h>
#include <polariton/materials/sheet_law.h>

#include <array>

namespace polariton
{
  /**
   * A permittivity that is diagonal in x, y and z. Along each axis it is
   * @f[
   *   \varepsilon(\omega) = \varepsilon_\infty + i \sigma(\omega)/\omega,
   * @f]
   * with a conductivity that is a sum of poles, just as a sheet's is. A Drude
   * term has the weight omega<sub>p</sub><sup>2</sup>, and a Lorentz term
   * Delta epsilon omega<sub>0</sub><sup>2</sup>.
   */
  struct Medium
  {
    /** The same along all axes. */
    static Medium
    isotropic(double                   high_frequency_permittivity,
              const std::vector<Pole> &poles = {});

    std::complex<double>
    permittivity_at(unsigned int axis, double omega) const;

    /** These concern the plane, in which E lies. */
    bool
    is_dispersive() const;

    bool
    has_isotropic_poles() const;

    bool
    is_isotropic() const;

    /**
     * Whether it has poles or a remainder along z, and whether z is just as x
     * is.
     */
    bool
    is_dispersive_along_z() const;

    bool
    is_uniaxial() const;

    /** At high frequencies. It must be positive. */
    std::array<double, 3> permittivity = {{1., 1., 1.}};

    std::array<std::vector<Pole>, 3> poles;
    /**
     * It is added to the permittivity. A function must be the same along all
     * axes, unless it is made from the files of a crystal.
     */
    std::array<Remainder, 3> remainders = {};
  };

  /**
   * The pole of the term Delta epsilon omega0^2/(omega0^2 - omega^2 - i gamma
   * omega).
   */
  Pole
  lorentz_term(double strength, double resonance, double damping);

  /** A permittivity in the form in which the time stepping takes it. */
  struct BulkResponse
  {
    Medium medium;

    /**
     * The largest distance from the law in the band, over its modulus or one.
     */
    double fit_error = 0.;

    std::vector<std::string> warnings = {};

    /** Of a fit to measured data, for the user to look at. */
    std::vector<FitSample> samples = {};

    /** A crystal has these samples for x, y and z in place of #samples. */
    std::array<std::vector<FitSample>, 3> samples_by_axis = {};

    /** Lines for the log, which say what the law is or has assumed. */
    std::vector<std::string> notes = {};
  };

  /**
   * The permittivity of a region. Implementations enter the Registry, and are
   * selected by the parameter "Material".
   */
  class BulkLaw
  {
  public:
    virtual ~BulkLaw() = default;

    /** As SheetLaw::response(). */
    virtual BulkResponse
    response(const std::optional<Band> &band, double tolerance) const = 0;

    /** As SheetLaw::exact_response(). */
    virtual BulkResponse
    exact_response(const Band &band, const double tolerance) const
    {
      return response(band, tolerance);
    }
  };

  std::unique_ptr<BulkLaw>
  read_bulk_law(const Layout::Region &region);

  /**
   * The constants and the accuracy of the materials that are built in, as two
   * tables in Markdown.
   */
  std::string
  material_library();
} // namespace polariton

#endif
