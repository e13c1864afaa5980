#include <polariton/materials/sheet_law.h>

namespace polariton
{
  namespace
  {
    class Multilayer : public SheetLaw
    {
    public:
      Multilayer(std::unique_ptr<SheetLaw> layer, const unsigned int n_layers)
        : layer(std::move(layer))
        , n_layers(n_layers)
      {}

      SheetResponse
      response(const std::optional<Band> &band,
               const double               tolerance) const override
      {
        SheetResponse result = layer->response(band, tolerance);
        for (Pole &pole : result.poles)
          pole.weight *= n_layers;
        return result;
      }

    private:
      const std::unique_ptr<SheetLaw> layer;
      const unsigned int              n_layers;
    };
  } // namespace



  std::complex<double>
  conductivity(const std::vector<Pole> &poles, const double omega)
  {
    std::complex<double> sum = 0.;
    for (const Pole &pole : poles)
      // At omega = 0 only the Drude terms conduct.
      if (pole.resonance == 0. || omega != 0.)
        {
          const double restoring =
            pole.resonance == 0. ? 0. : pole.resonance * pole.resonance / omega;
          sum +=
            pole.weight / std::complex<double>(pole.damping, restoring - omega);
        }
    return sum;
  }



  std::unique_ptr<SheetLaw>
  read_sheet_law(const Section &sheet)
  {
    std::unique_ptr<SheetLaw> law = Registry<SheetLaw>::create(
      sheet, {"Model", "drude", "The law of the sheet's conductivity."});
    const unsigned int n_layers = sheet.integer(
      {"Layers",
       "1",
       "So many uncoupled layers in one sheet. Their conductivities add up."},
      1,
      1000);
    return n_layers > 1 ?
             std::make_unique<Multilayer>(std::move(law), n_layers) :
             std::move(law);
  }
} // namespace polariton
