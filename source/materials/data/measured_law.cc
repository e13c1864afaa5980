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

    /** The ends of a range may have been rounded by this share. */
    constexpr double range_slack = 1e-4;

    /** A negative loss of this size, relative to the value, is round-off. */
    constexpr double round_off_in_loss = 1e-6;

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

    /**
     * Continue the loss of a region to where only the real part is given. If
     * the two merely end at different rows, the loss keeps its last value.
     * Otherwise it is zero, since k is tabulated where it can be measured.
     */
    MaterialData
    with_loss_continued(MaterialData data, const MeasuredQuantity quantity)
    {
      if (quantity == MeasuredQuantity::conductance || !data.imaginary)
        return data;

      constexpr double near = 1.05;
      Dependence      &loss = *data.imaginary;
      const double     from = loss.shortest < near * data.real.shortest ?
                                0. :
                                loss.shortest / (1. + range_slack);
      const double     to   = near * loss.longest > data.real.longest ?
                                std::numeric_limits<double>::infinity() :
                                loss.longest / (1. - range_slack);
      loss.value =
        [from, to, table = std::move(loss.value)](const double wavelength) {
          return wavelength < from || wavelength > to ? 0. : table(wavelength);
        };
      return data;
    }
  } // namespace



  std::string
  describe_band(const Band &band, const Units &units)
  {
    return "from " + hertz(band.low, units) + " to " + hertz(band.high, units);
  }



  bool
  covers(const Band &range, const Band &band)
  {
    return band.low >= (1. - range_slack) * range.low &&
           band.high <= (1. + range_slack) * range.high;
  }



  void
  check_range(const Band        &band,
              const Band        &range,
              const std::string &subject,
              const std::string &remedy,
              const Origin      &origin,
              const Units       &units)
  {
    if (!covers(range, band))
      throw ExcInput(origin,
                     "the band of the run reaches " +
                       describe_band(band, units) + ", outside the range " +
                       describe_band(range, units) + " that " + subject +
                       " for. " + remedy);
  }



  std::shared_ptr<const MeasuredLaw>
  MeasuredLaw::read(const Section               &section,
                    const std::filesystem::path &file,
                    const MeasuredQuantity       quantity)
  {
    try
      {
        return std::make_shared<const MeasuredLaw>(section, file, quantity);
      }
    catch (const ExcInput &fault)
      {
        section.refuse("Material file",
                       file.filename().string() + ": " + fault.what());
        return nullptr;
      }
  }



  MeasuredLaw::MeasuredLaw(const Section               &section,
                           const std::filesystem::path &file,
                           const MeasuredQuantity       quantity)
    : file(file)
    , data(with_loss_continued(read_data(file, quantity), quantity))
    , origin{section.origin("Material file").text + ": " +
             file.filename().string()}
    , units(section.units())
    , quantity(quantity)
  {}



  double
  MeasuredLaw::convert(const double value) const
  {
    return 2e6 * constants::pi * units.si(Dimension::length) / value;
  }



  std::complex<double>
  MeasuredLaw::stated_value_at(const double omega) const
  {
    return data(convert(omega)) / (quantity == MeasuredQuantity::conductance ?
                                     units.si(Dimension::conductance) :
                                     1.);
  }



  std::complex<double>
  MeasuredLaw::value_at(const double omega) const
  {
    const std::complex<double> value = stated_value_at(omega);
    const auto without_round_off = [](const double loss, const double scale) {
      // A negative zero would select the other branch of a square root.
      return loss <= 0. && loss >= -round_off_in_loss * scale ? 0. : loss;
    };
    if (quantity == MeasuredQuantity::conductance)
      return {without_round_off(value.real(), std::abs(value)), value.imag()};
    return {value.real(),
            without_round_off(value.imag(), std::max(std::abs(value), 1.))};
  }



  Band
  MeasuredLaw::range_of(const Dependence &part) const
  {
    return {convert(part.longest), convert(part.shortest)};
  }



  Band
  MeasuredLaw::range() const
  {
    const Band real = range_of(data.real);
    if (quantity == MeasuredQuantity::permittivity || !data.imaginary)
      return real;

    // The imaginary part of a conductivity is no loss, and cannot be assumed.
    const Band imaginary = range_of(*data.imaginary);
    return {std::max(real.low, imaginary.low),
            std::min(real.high, imaginary.high)};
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
         {data.real, data.imaginary.value_or(data.real)})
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



  template <typename Response>
  void
  MeasuredLaw::report_assumptions(const std::vector<double> &omegas,
                                  Response                  &response) const
  {
    const std::string name      = file.filename().string();
    const Dependence &real      = data.real;
    const Dependence &imaginary = data.imaginary ? *data.imaginary : real;
    if (const unsigned int n = std::max(real.n_repeated, imaginary.n_repeated);
        n > 0)
      response.notes.push_back(
        name + " has repeated rows at " + std::to_string(n) +
        " wavelength(s). They differ by up to " +
        format_number(std::max(real.largest_spread, imaginary.largest_spread),
                      2) +
        ", and their mean is taken.");

    if (std::any_of(omegas.begin(), omegas.end(), [&](const double omega) {
          return value_at(omega) != stated_value_at(omega);
        }))
      response.notes.push_back(
        name +
        " has a loss that is negative by round-off. It is taken as zero there.");

    const Band        given = range_of(imaginary);
    const std::string loss  = data.is_index ? "k" : "eps2";
    for (const double omega : {omegas.front(), omegas.back()})
      if (!covers(given, {omega, omega}))
        {
          const bool   is_below = omega < given.low;
          const double last =
            imaginary.value(is_below ? imaginary.longest : imaginary.shortest);
          response.warnings.push_back(
            origin.text + ": it gives " + loss + " only " +
            describe_band(given, units) + ", and ends with " + loss + " = " +
            format_number(last, 3) + ". At " + (is_below ? "lower" : "higher") +
            " frequencies, " + loss + " = " +
            format_number(imaginary.value(convert(omega)), 3) + " is assumed.");
        }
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
    report_assumptions(omegas, result);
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
    report_assumptions(omegas, result);
    return result;
  }



  BulkResponse
  MeasuredLaw::exact_permittivity(const Band &band) const
  {
    const std::vector<double> omegas = checked_frequencies(band);
    const double permittivity        = std::max(1., value_at(band.high).real());
    BulkResponse result{Medium::isotropic(permittivity)};
    result.medium.remainders.fill({-permittivity, Values{this}});
    report_assumptions(omegas, result);
    return result;
  }



  SheetResponse
  MeasuredLaw::exact_conductance(const Band &band) const
  {
    SheetResponse result;
    result.remainder.function = Values{this};
    report_assumptions(checked_frequencies(band), result);
    return result;
  }
} // namespace polariton
