#include "frequency_domain/ports/port_mode.h"

#include <algorithm>

#include "physics/admittance.h"

namespace polariton
{
  namespace
  {
    /** A wave that dies within less than a radian is no mode to launch. */
    constexpr double most_damping = 1.;

    Vec2
    inward_normal(const unsigned int side)
    {
      Vec2 normal;
      normal[side / 2] = side % 2 == 0 ? 1. : -1.;
      return normal;
    }
  } // namespace



  std::unique_ptr<const PortMode>
  PortMode::find(const CrossSection &section,
                 const double        position,
                 const double        omega)
  {
    const std::array<HalfStack, 2> stacks = {
      {{section, position, 0, omega}, {section, position, 1, omega}}};
    const std::optional<std::size_t> above = section.layer_at(position, 1),
                                     below = section.layer_at(position, 0);
    const Complex sigma =
      above ? section.conductivity_at(section.layers[*above], 0, omega) :
              section.conductivity_at(section.layers[below.value()], 1, omega);

    Admittance admittance{[&](const Complex k) {
                            Complex sum = sigma;
                            for (const HalfStack &stack : stacks)
                              sum += stack.slabs.empty() ?
                                       0. :
                                       LayerWave(stack, k).admittance();
                            return sum;
                          },
                          omega * std::sqrt(stacks[0].permeability)};
    for (const HalfStack &stack : stacks)
      if (!stack.slabs.empty() && !stack.wall)
        admittance.light_line =
          std::max(admittance.light_line,
                   omega *
                     std::sqrt(stack.permeability *
                               std::max(0., stack.slabs.back().across.real())));

    // Of several, it is the one with the strongest field on the sheet.
    const ComplexVector roots = admittance.roots(0., most_damping);
    const auto          best =
      std::min_element(roots.begin(),
                       roots.end(),
                       [&](const Complex a, const Complex b) {
                         return std::abs(admittance.slope(a) * a) <
                                std::abs(admittance.slope(b) * b);
                       });
    if (best == roots.end())
      return nullptr;

    // A backward wave carries its power against its phase.
    return std::make_unique<PortMode>(
      stacks, section, best->imag() < -1e-9 * best->real() ? -*best : *best);
  }



  PortMode::PortMode(const std::array<HalfStack, 2> &half_stacks,
                     const CrossSection             &section,
                     const Complex                   wavenumber)
    : inward(inward_normal(section.side))
    , wavenumber(wavenumber)
    , axis(section.axis())
    , stacks(half_stacks)
  {
    const Vec2 along_sheet{std::abs(inward.x), std::abs(inward.y)};
    for (const HalfStack &stack : stacks)
      {
        const LayerWave &wave = waves.emplace_back(
          stack, wavenumber * dot(inward, left_of(stack.direction)));
        amplitudes.push_back(
          stack.slabs.empty() ?
            0. :
            1. / wave(stack.origin * stack.direction).along(along_sheet));
      }
  }



  ComplexValues
  PortMode::operator()(const double position) const
  {
    const unsigned int  half   = position > stacks[1].origin ? 1 : 0;
    const ComplexValues values = waves[half](position * axis);
    return {{{amplitudes[half] * values.electric[0],
              amplitudes[half] * values.electric[1]}},
            amplitudes[half] * values.magnetic};
  }



  Complex
  PortMode::tail(const unsigned int end) const
  {
    return stacks[end].slabs.empty() ? imaginary_unit :
                                       waves[end].last_wavenumber();
  }
} // namespace polariton
