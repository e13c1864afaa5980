#include <polariton/base/constants.h>
#include <polariton/materials/graphene.h>
#include <polariton/materials/pole_fit.h>

#include <iomanip>
#include <sstream>

#include "materials/doping_levels.h"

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
        : doping(sheet)
        , graphene(doping.is_constant() ? doping.at({}) : doping.with_edge(0.))
        , origin(sheet.origin("Model"))
        , units(sheet.units())
      {
        if (doping.varies_in_time())
          sheet.refuse(
            "Chemical potential",
            "the model kubo holds for carriers in equilibrium, so its doping cannot vary in time. Set Model = drude, or leave out t.");
      }

      Grading
      grading(const std::vector<Vec2>   &points,
              const std::optional<Band> &band,
              const double               tolerance) const override
      {
        if (doping.is_constant())
          return {};

        const auto levels = std::make_shared<const DopingLevels>(doping,
                                                                 points,
                                                                 needed(band),
                                                                 tolerance);
        Grading    result{{}, levels->error};
        for (std::size_t level = 0; level < levels->edges.size(); ++level)
          {
            const auto part = std::make_shared<Kubo>(*this);
            part->graphene  = doping.with_edge(levels->edges[level]);
            result.parts.push_back({{}, part});
            if (levels->edges.size() > 1)
              result.parts.back().factor = [this, levels, level](const Vec2 p) {
                return levels->share_of(level, doping.at(p).edge);
              };
          }
        return result;
      }

      SheetResponse
      response(const std::optional<Band> &band,
               const double               tolerance) const override
      {
        const std::vector<Pole> intraband = graphene.intraband();

        const auto law = [&](const double omega) {
          return conductivity(intraband, omega) + graphene.interband(omega);
        };

        SheetResponse result =
          fit_poles({law, negligible_conductivity(), needed(band), tolerance},
                    intraband);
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
        result.remainder.function = [uniform = graphene](const double omega) {
          return uniform.interband(omega);
        };
        return result;
      }

    private:
      /** A fit that is worse than this is refused. */
      static constexpr double largest_error = 0.02;

      Band
      needed(const std::optional<Band> &band) const
      {
        if (!band || band->high <= 0.)
          throw ExcInput(origin,
                         "The model kubo is fitted over the frequencies of the "
                         "run, but this run names none. Add a subsection "
                         "Spectrum, or set Model = drude.");
        return *band;
      }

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

      const Doping doping;

      /** What the responses stand for. */
      Graphene     graphene;
      const Origin origin;
      const Units  units;
    };

    const Registry<SheetLaw>::Add<Kubo> add_kubo(
      "kubo",
      "The intraband and the interband term. The time domain fits them by passive poles over the frequencies of the run.");
  } // namespace
} // namespace polariton
