#include "materials/data/measured_law.h"

#include <polariton/base/constants.h>
#include <polariton/input/values/decoding.h>
#include <polariton/input/values/numbers.h>
#include <polariton/input/values/text.h>
#include <polariton/materials/pole_fit.h>

namespace polariton
{
  namespace
  {
    /** A fit with these errors is warned of, and refused. */
    constexpr double notable_fit_error = 0.01;
    constexpr double useless_fit_error = 0.2;

    /** The least number of intervals at which data and fit are compared. */
    constexpr unsigned int n_intervals = 200;

    std::string
    hertz(const double omega, const Units &units)
    {
      return units.pretty(omega / (2. * constants::pi), Dimension::frequency);
    }

    MaterialData
    read_data(const std::filesystem::path &file,
              const MeasuredQuantity       quantity)
    {
      const std::string text      = decode_text(read_bounded(file));
      const std::string extension = Text::fold(file.extension().string());
      if (extension != ".yml" && extension != ".yaml" &&
          ('\n' + text).find("\nDATA:") == std::string::npos)
        return read_material_table(text, quantity);
      if (quantity == MeasuredQuantity::conductance)
        throw ExcInput(
          "a file of refractiveindex.info is for a region; a sheet needs a table of Re sigma (S) and Im sigma (S)");
      return read_database_entry(text);
    }
  } // namespace



  void
  check_range(const Band        &band,
              const Band        &range,
              const std::string &subject,
              const std::string &remedy,
              const Origin      &origin,
              const Units       &units)
  {
    // The ends of a table may have been rounded.
    constexpr double slack = 1e-4;
    if (band.low < (1. - slack) * range.low ||
        band.high > (1. + slack) * range.high)
      throw ExcInput(origin,
                     "the band of the run reaches from " +
                       hertz(band.low, units) + " to " +
                       hertz(band.high, units) + ", outside the range from " +
                       hertz(range.low, units) + " to " +
                       hertz(range.high, units) + " that " + subject +
                       " for. " + remedy);
  }



  MeasuredLaw::MeasuredLaw(const Section         &section,
                           const MeasuredQuantity quantity)
    : origin(section.origin("Material file"))
    , units(section.units())
    , quantity(quantity)
  {
    const std::optional<std::filesystem::path> file = section.file(
      {"Material file",
       "",
       quantity == MeasuredQuantity::permittivity ?
         "A `.yml` of refractiveindex.info, or a table of n and k or of ε. The time domain fits it by passive poles." :
         "For a `given` sheet, a table of its complex conductivity. The time domain fits it by passive poles."});
    try
      {
        if (file)
          data = read_data(*file, quantity);
      }
    catch (const ExcInput &fault)
      {
        section.refuse("Material file",
                       file->filename().string() + ": " + fault.what());
      }
  }



  MeasuredLaw::operator bool() const
  {
    return data.has_value();
  }



  double
  MeasuredLaw::convert(const double value) const
  {
    return 2e6 * constants::pi * units.si(Dimension::length) / value;
  }



  std::complex<double>
  MeasuredLaw::value_at(const double omega) const
  {
    return (*data)(convert(omega)) /
           (quantity == MeasuredQuantity::conductance ?
              units.si(Dimension::conductance) :
              1.);
  }



  Band
  MeasuredLaw::range() const
  {
    const Dependence &first  = data->real,
                     &second = data->imaginary ? *data->imaginary : first;
    return {convert(std::min(first.longest, second.longest)),
            convert(std::max(first.shortest, second.shortest))};
  }



  std::vector<double>
  MeasuredLaw::checked_frequencies(const std::optional<Band> &band) const
  {
    if (!band)
      throw ExcInput(
        origin,
        "the data are fitted over the frequencies of the run, but this run names none. Add a subsection Spectrum.");
    check_range(*band,
                range(),
                "the file has data",
                "Narrow the band, or take other data.",
                origin,
                units);

    std::vector<double> omegas;
    for (unsigned int i = 0; i <= n_intervals; ++i)
      omegas.push_back(band->low + (band->high - band->low) * i / n_intervals);
    for (const Dependence &part :
         {data->real, data->imaginary.value_or(data->real)})
      for (const double wavelength : part.knots)
        if (const double omega = convert(wavelength);
            omega > band->low && omega < band->high)
          omegas.push_back(omega);
    std::sort(omegas.begin(), omegas.end());
    omegas.erase(std::unique(omegas.begin(),
                             omegas.end(),
                             [](const double a, const double b) {
                               return b < (1. + 1e-9) * a;
                             }),
                 omegas.end());

    const bool is_sheet = quantity == MeasuredQuantity::conductance;
    for (const double omega : omegas)
      if (const std::complex<double> value = value_at(omega);
          !std::isfinite(std::abs(value)))
        throw ExcInput(origin,
                       "its formula gives no real index at " +
                         hertz(omega, units) + ".");
      else if (is_sheet && value.real() < 0.)
        throw ExcInput(
          origin,
          "the real part is negative at " + hertz(omega, units) +
            ", which is gain. Only passive sheets can be simulated.");
      else if (!is_sheet && value.imag() < 0.)
        throw ExcInput(
          origin,
          "the loss is negative at " + hertz(omega, units) +
            ". That is gain, which cannot be simulated, unless the table has the other sign convention, n - ik. For that, put a minus before the column's name, as in -k.");
    return omegas;
  }



  std::vector<std::string>
  MeasuredLaw::judge(const double fit_error) const
  {
    const std::string shortfall = "passive poles fit the data only to " +
                                  format_number(100. * fit_error, 2) + " %. ";
    if (!(fit_error <= useless_fit_error))
      throw ExcInput(
        origin,
        shortfall +
          "No causal, passive medium is like them. Check the columns and the sign convention, which is exp(-i omega t), or narrow the band.");
    if (fit_error > notable_fit_error)
      return {
        origin.text + ": " + shortfall +
        "They are noisy, or not quite causal; polariton-plot draws both."};
    return {};
  }



  BulkResponse
  MeasuredLaw::fit_permittivity(const std::optional<Band> &band,
                                const double               tolerance) const
  {
    const std::vector<double> omegas = checked_frequencies(band);

    // The fit takes what exceeds the vacuum as a conductivity. Far above the
    // band, a line without loss adds a constant to the permittivity.
    const double far = 1e4 * band->high;
    FitTarget    target{[&](const double omega) {
                       return std::complex(0., -omega) * (value_at(omega) - 1.);
                     },
                     0.,
                     *band,
                     tolerance};
    target.scale = [&](const double omega) {
      return omega * std::max(std::abs(value_at(omega)), 1.);
    };
    target.is_measured      = true;
    const SheetResponse fit = fit_poles(
      target,
      {lorentz_term(std::max(value_at(band->high).real() - 1., 0.1), far, 0.)});

    double            permittivity = 1.;
    std::vector<Pole> poles;
    for (const Pole &pole : fit.poles)
      if (pole.resonance > 0.01 * far)
        permittivity += pole.weight / (pole.resonance * pole.resonance);
      else
        poles.push_back(pole);

    BulkResponse result{Medium::isotropic(permittivity, poles)};
    for (const double omega : omegas)
      {
        const FitSample &sample = result.samples.emplace_back(FitSample{
          omega, value_at(omega), result.medium.permittivity_at(0, omega)});
        result.fit_error        = std::max(result.fit_error,
                                    std::abs(sample.fit - sample.law) * omega /
                                      target.scale(omega));
      }
    result.warnings = judge(result.fit_error);
    return result;
  }



  SheetResponse
  MeasuredLaw::fit_conductance(const std::optional<Band> &band,
                               const double               tolerance) const
  {
    const std::vector<double> omegas  = checked_frequencies(band);
    double                    largest = 0.;
    for (const double omega : omegas)
      largest = std::max(largest, std::abs(value_at(omega)));
    if (largest == 0.)
      throw ExcInput(origin, "the conductivity is zero all over the band.");

    // Where the conductivity nearly vanishes, its relative error does not
    // matter.
    FitTarget target{[&](const double omega) { return value_at(omega); },
                     0.01 * largest,
                     *band,
                     tolerance};
    target.is_measured = true;
    const double  fast = 100. * band->high;
    SheetResponse result =
      fit_poles(target, {{1e-3 * largest * fast, fast, 0.}});

    result.fit_error = 0.;
    for (const double omega : omegas)
      {
        const FitSample &sample = result.samples.emplace_back(
          FitSample{omega, value_at(omega), conductivity(result.poles, omega)});
        result.fit_error =
          std::max(result.fit_error,
                   std::abs(sample.fit - sample.law) /
                     std::max(std::abs(sample.law), target.small_conductivity));
      }
    result.warnings = judge(result.fit_error);
    return result;
  }



  Remainder
  MeasuredLaw::over(const Band &band) const
  {
    checked_frequencies(band);
    return {0., [this](const double omega) { return value_at(omega); }};
  }



  Medium
  MeasuredLaw::medium_over(const Band &band) const
  {
    Remainder remainder = over(band);
    Medium medium = Medium::isotropic(std::max(1., value_at(band.high).real()));
    remainder.constant = -medium.permittivity[0];
    medium.remainders.fill(remainder);
    return medium;
  }
} // namespace polariton
