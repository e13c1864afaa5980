#include "materials/data/material_data.h"

namespace polariton
{
  Dependence
  Dependence::interpolating(std::map<double, double> points)
  {
    Dependence result{{}, points.begin()->first, points.rbegin()->first};
    for (const auto &[wavelength, value] : points)
      result.knots.push_back(wavelength);

    result.value = [points = std::move(points)](const double wavelength) {
      const auto above = points.lower_bound(wavelength);
      if (above == points.begin() || above == points.end())
        return above == points.end() ? points.rbegin()->second : above->second;
      const auto below = std::prev(above);
      return below->second + (above->second - below->second) *
                               (wavelength - below->first) /
                               (above->first - below->first);
    };
    return result;
  }



  std::complex<double>
  MaterialData::operator()(const double wavelength) const
  {
    const std::complex<double> value(real.value(wavelength),
                                     imaginary ? imaginary->value(wavelength) :
                                                 0.);
    return is_index ? value * value : value;
  }



  void
  add_point(std::map<double, double> &points,
            const double              wavelength,
            const double              value)
  {
    if (!(wavelength > 0.) || !std::isfinite(wavelength))
      throw ExcInput("the wavelength or frequency must be positive");

    // Rounding makes some tables repeat a wavelength, with nearly the same
    // value.
    constexpr double largest_conflict = 0.05;
    const auto [entry, is_new]        = points.emplace(wavelength, value);
    if (!is_new &&
        std::abs(entry->second - value) >
          largest_conflict * std::max(std::abs(value), std::abs(entry->second)))
      throw ExcInput(
        "an earlier row has another value at the same wavelength or frequency; keep one of them");
    entry->second = 0.5 * (entry->second + value);
  }
} // namespace polariton
