#include <polariton/base/constants.h>
#include <polariton/materials/graphene.h>
#include <polariton/materials/pole_fit.h>

#include <iomanip>
#include <sstream>

namespace polariton
{
  namespace
  {
    std::string
    percent(const double fraction)
    {
      std::ostringstream text;
      text << std::setprecision(3) << 100. * fraction << " %";
      return text.str();
    }



    /** Both terms of graphene's conductivity. */
    class Kubo : public SheetLaw
    {
    public:
      explicit Kubo(const Section &sheet)
        : graphene(Graphene::read(sheet))
        , origin(sheet.origin("Model"))
        , units(sheet.units())
      {}

      SheetResponse
      response(const std::optional<Band> &band,
               const double               tolerance) const override
      {
        if (!band || band->high <= 0.)
          throw ExcInput(origin,
                         "The model kubo is fitted over the frequencies of the "
                         "run, but this run names none. Add a subsection "
                         "Spectrum, or set Model = drude.");

        const std::vector<Pole> intraband = graphene.intraband();

        const auto law = [&](const double omega) {
          return conductivity(intraband, omega) + graphene.interband(omega);
        };

        // Below the edge the two terms cancel at some frequency. An error that
        // is large beside what remains there still has no effect on the fields.
        const double small = 0.1 * Graphene::universal_conductivity;

        SheetResponse result =
          fit_poles({law, small, *band, tolerance}, intraband);

        if (!(result.fit_error <= std::max(tolerance, largest_error)))
          throw ExcNeedsFrequencyDomain(
            origin, shortfall(result.fit_error, largest_error, "allowed"));
        if (result.fit_error > tolerance)
          result.warnings.push_back(
            origin.text + ": " +
            shortfall(result.fit_error, tolerance, "wanted"));
        return result;
      }

      SheetResponse
      exact_response(const Band & /*band*/,
                     const double /*tolerance*/) const override
      {
        SheetResponse result;
        result.poles              = graphene.intraband();
        result.remainder.function = [this](const double omega) {
          return graphene.interband(omega);
        };
        return result;
      }

    private:
      /** A fit that is worse than this is refused. */
      static constexpr double largest_error = 0.02;

      std::string
      shortfall(const double       error,
                const double       limit,
                const std::string &kind_of_limit) const
      {
        return "Passive poles fit the Kubo conductivity only to " +
               percent(error) + ", where " + percent(limit) + " is " +
               kind_of_limit + ": the interband edge at " +
               units.pretty(graphene.edge / (2. * constants::pi),
                            Dimension::frequency) +
               " is too sharp for this band. Raise the Temperature, or narrow the band so that it keeps away from the edge. Analysis = frequency domain needs no fit.";
      }

      const Graphene graphene;
      const Origin   origin;
      const Units    units;
    };

    const Registry<SheetLaw>::Add<Kubo> add_kubo(
      "kubo",
      "The intraband and the interband term. The time domain fits them by passive poles over the frequencies of the run.");
  } // namespace
} // namespace polariton
