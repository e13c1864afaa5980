#include <polariton/materials/sheet_law.h>

namespace polariton
{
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
    return Registry<SheetLaw>::create(
      sheet, {"Model", "drude", "The law of the sheet's conductivity."});
  }
} // namespace polariton
