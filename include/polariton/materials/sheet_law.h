#ifndef polariton_materials_sheet_law_h
#define polariton_materials_sheet_law_h

#include <polariton/input/registry.h>

#include <complex>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace polariton
{
  /**
   * One term of a sheet's conductivity, in the program's units. It carries a
   * current J and a polarisation Q that obey
   * @f[
   *   J' + \gamma J + \omega_0^2 Q = w E, \qquad Q' = J.
   * @f]
   * Each term with w > 0 and gamma >= 0 is stable and passive by itself: it
   * stores (J^2 + omega_0^2 Q^2)/(2w) and dissipates gamma J^2/w. A Drude
   * term has omega_0 = 0, gamma = 1/tau and w = sigma_0/tau.
   */
  struct Pole
  {
    double weight;
    double damping;
    double resonance;
  };

  inline bool
  operator==(const Pole &a, const Pole &b)
  {
    return a.weight == b.weight && a.damping == b.damping &&
           a.resonance == b.resonance;
  }

  /** The sum of the poles at an angular frequency, for exp(-i omega t). */
  std::complex<double>
  conductivity(const std::vector<Pole> &poles, double omega);

  /** The same, continued to a complex frequency other than zero. */
  std::complex<double>
  conductivity(const std::vector<Pole> &poles, std::complex<double> omega);

  /**
   * What a conductivity or a permittivity has besides its poles. Only the
   * frequency domain can take it.
   */
  struct Remainder
  {
    std::complex<double>
    operator()(const double omega) const
    {
      return function ? constant + function(omega) : constant;
    }

    explicit operator bool() const
    {
      return function || constant != 0.;
    }

    std::complex<double> constant = 0.;
    /** Of the angular frequency. It is asked only within the band. */
    std::function<std::complex<double>(double)> function = {};
  };

  /** A range of angular frequencies. Its ends may coincide. */
  struct Band
  {
    double low;
    double high;
  };

  /** A law and the poles that stand for it, at one frequency. */
  struct FitSample
  {
    double               omega;
    std::complex<double> law;
    std::complex<double> fit;
  };

  /** A conductivity in the form in which the time stepping takes it. */
  struct SheetResponse
  {
    std::vector<Pole> poles;

    /** The largest relative distance of the poles from the law in the band. */
    double fit_error = 0.;

    std::vector<std::string> warnings;

    /** Of a fit to measured data, for the user to look at. */
    std::vector<FitSample> samples = {};
    /** For SheetLaw::exact_response(). */
    Remainder remainder = {};

    /** Lines for the log, which say what the law is or has assumed. */
    std::vector<std::string> notes = {};
  };

  class ActiveLaw;
  class SheetLaw;

  /**
   * A conductivity that varies along a sheet, as a sum of parts. Each is a
   * function of position that is not negative, times a uniform law.
   */
  struct Grading
  {
    struct Part
    {
      /** If it is empty, this is the only part, and it holds everywhere. */
      std::function<double(Vec2)>     factor;
      std::shared_ptr<const SheetLaw> law;
    };

    std::vector<Part> parts;

    /** The relative distance of the sum from the true law. */
    double error = 0.;
  };

  /** The conductivity of a sheet. Implementations enter the Registry. */
  class SheetLaw
  {
  public:
    virtual ~SheetLaw() = default;

    /**
     * The law as poles that hold over @p band, if the run has one, to the
     * relative error @p tolerance where that can be had. Throws ExcInput if
     * there is no acceptable fit.
     */
    virtual SheetResponse
    response(const std::optional<Band> &band, double tolerance) const = 0;

    /**
     * The law for the frequency domain. One that poles can only approximate
     * overrides this, and returns a Remainder in place of a fit.
     */
    virtual SheetResponse
    exact_response(const Band &band, const double tolerance) const
    {
      return response(band, tolerance);
    }

    /**
     * A law that varies along the sheet returns its parts here, and the two
     * functions above are not used. The @p points are spread evenly over the
     * sheet.
     */
    virtual Grading
    grading(const std::vector<Vec2> & /*points*/,
            const std::optional<Band> & /*band*/,
            const double /*tolerance*/) const
    {
      return {};
    }

    /** Null unless the law is nonlinear, or varies in time. */
    virtual const ActiveLaw *
    active() const
    {
      return nullptr;
    }
  };

  /** The law that the parameters "Model" and "Layers" of a sheet select. */
  std::unique_ptr<SheetLaw>
  read_sheet_law(const Section &sheet);

  /**
   * The complex wavenumber of the plasmon on an endless flat sheet between two
   * half-spaces, with retardation; none if the sheet guides no such wave at
   * this frequency (Im sigma <= 0). It is the root of
   * @f[
   *   \varepsilon_1/\kappa_1 + \varepsilon_2/\kappa_2 = -i\sigma/\omega,
   *   \qquad \kappa_j^2 = k^2 - \varepsilon_j \omega^2,
   * @f]
   * that the lossless plasmon turns into as the loss grows. There is none
   * either if that root leaks into the denser medium, as it does on an almost
   * resistive sheet of high conductance.
   */
  std::optional<std::complex<double>>
  plasmon_wavenumber(std::complex<double> sigma,
                     double               omega,
                     double               permittivity_above,
                     double               permittivity_below);
} // namespace polariton

#endif
