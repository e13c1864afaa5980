#include <polariton/base/constants.h>
#include <polariton/materials/graphene.h>

#include <cmath>
#include <iomanip>
#include <sstream>

namespace polariton
{
  namespace
  {
    /** The intraband term of graphene's conductivity. */
    class Drude : public SheetLaw
    {
    public:
      explicit Drude(const Section &sheet)
        : graphene(Graphene::read(sheet))
        , origin(sheet.origin("Model"))
        , units(sheet.units())
      {
        if (sheet.ok() && !sheet.is_listing() && graphene.intraband().empty())
          sheet.refuse("Chemical potential",
                       "Undoped graphene at 0 K has no carriers, so the model "
                       "drude conducts nothing. Give a chemical potential or a "
                       "temperature above zero, or set Model = kubo.");
      }

      SheetResponse
      response(const std::optional<Band> &band,
               const double /*tolerance*/) const override
      {
        SheetResponse result;
        result.poles = graphene.intraband();
        if (band && band->high > 0.)
          if (const auto warning = interband_warning(band->high))
            result.warnings.push_back(*warning);
        return result;
      }

    private:
      /** The relative size from which the neglected term is worth a warning. */
      static constexpr double notable_share = 0.03;

      /**
       * The share of the interband term grows with the frequency, apart from a
       * peak at a cold edge, beyond which it stays above one half. So the top
       * of the band decides.
       */
      std::optional<std::string>
      interband_warning(const double omega) const
      {
        const double share =
          std::abs(graphene.interband(omega) /
                   conductivity(graphene.intraband(), omega));
        if (share <= notable_share)
          return std::nullopt;

        std::ostringstream text;
        text << origin.text << ": The model drude leaves out the interband "
             << "term, which would change the conductivity by " << std::fixed
             << std::setprecision(0) << 100. * share << " % at "
             << units.pretty(omega / (2. * constants::pi), Dimension::frequency)
             << ". Set Model = kubo to include it.";
        return text.str();
      }

      const Graphene graphene;
      const Origin   origin;
      const Units    units;
    };

    const Registry<SheetLaw>::Add<Drude>
      add_drude("drude", "The intraband term of graphene's Kubo conductivity.");
  } // namespace
} // namespace polariton
