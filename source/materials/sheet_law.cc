#include <polariton/materials/sheet_law.h>

namespace polariton
{
  namespace
  {
    template <typename Number>
    std::complex<double>
    sum_of_poles(const std::vector<Pole> &poles, const Number omega)
    {
      std::complex<double> sum = 0.;
      for (const Pole &pole : poles)
        // At omega = 0 only the Drude terms conduct.
        if (pole.resonance == 0. || omega != 0.)
          {
            const Number restoring = pole.resonance == 0. ?
                                       0. :
                                       pole.resonance * pole.resonance / omega;
            sum += pole.weight /
                   (pole.damping + std::complex(0., 1.) * (restoring - omega));
          }
      return sum;
    }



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
        return multiplied(layer->response(band, tolerance));
      }

      SheetResponse
      exact_response(const Band &band, const double tolerance) const override
      {
        return multiplied(layer->exact_response(band, tolerance));
      }

    private:
      SheetResponse
      multiplied(SheetResponse result) const
      {
        for (Pole &pole : result.poles)
          pole.weight *= n_layers;
        if (const Remainder one = result.remainder; one.function)
          result.remainder.function = [one,
                                       n = 1. * n_layers](const double omega) {
            return n * one.function(omega);
          };
        result.remainder.constant *= n_layers;
        return result;
      }

      const std::unique_ptr<SheetLaw> layer;
      const unsigned int              n_layers;
    };
  } // namespace



  std::complex<double>
  conductivity(const std::vector<Pole> &poles, const double omega)
  {
    return sum_of_poles(poles, omega);
  }



  std::complex<double>
  conductivity(const std::vector<Pole> &poles, const std::complex<double> omega)
  {
    return sum_of_poles(poles, omega);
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
