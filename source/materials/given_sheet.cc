#include <polariton/input/values/numbers.h>
#include <polariton/input/values/value_parser.h>

#include "materials/constant_values.h"
#include "materials/data/measured_law.h"
#include "materials/resistance.h"

namespace polariton
{
  namespace
  {
    /** A sheet that is purely resistive, or has been measured. */
    class GivenSheet : public SheetLaw
    {
    public:
      explicit GivenSheet(const Section &sheet)
        : origin(sheet.origin("Conductivity"))
        , measured(sheet, MeasuredQuantity::conductance)
      {
        sheet.parse(
          {"Conductivity",
           "",
           "That of a resistive `given` sheet at all frequencies."},
          "a conductance in nS, uS, mS, S or /Z0",
          [&](const std::string &text) {
            const auto [value, unit] = parse_leading_complex(text);
            ohmic                    = sheet.units().parse(
              format_number(
                positive_constant(value,
                                  "conductivity",
                                  "give a Material file, or another Model"),
                17) +
                ' ' + unit,
              Dimension::conductance);
            return ValueParser::spell(ohmic);
          });

        if (sheet.ok() && static_cast<bool>(measured) == (ohmic > 0.))
          sheet.refuse(
            "Conductivity",
            "a given sheet needs either a Conductivity or a Material file");
      }

      SheetResponse
      response(const std::optional<Band> &band,
               const double               tolerance) const override
      {
        if (measured)
          return measured.fit_conductance(band, tolerance);

        const Resistance resistance(ohmic, band, tolerance, origin);
        return {resistance.sheet_poles(), resistance.error, {}};
      }

    private:
      const Origin      origin;
      const MeasuredLaw measured;
      double            ohmic = 0.;
    };

    const Registry<SheetLaw>::Add<GivenSheet> add_given_sheet(
      "given",
      "a constant `Conductivity`, or the table of a `Material file`.");
  } // namespace
} // namespace polariton
