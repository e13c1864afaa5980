#include <polariton/base/log.h>
#include <polariton/monitors/harmonic_response.h>
#include <polariton/monitors/power_monitor.h>
#include <polariton/physics/pole_equation.h>

#include <algorithm>
#include <numeric>

#include "base/free_memory.h"
#include "monitors/power_spectra.h"

namespace polariton
{
  PowerMonitor::PowerMonitor(const Section              &root,
                             const Layout               &layout,
                             std::vector<double>         omegas,
                             const std::optional<double> incident_field)
    : PowerMonitor(root,
                   layout,
                   std::move(omegas),
                   IncidentWave{incident_field.value_or(0.)})
  {}



  PowerMonitor::PowerMonitor(const Section      &root,
                             const Layout       &layout,
                             std::vector<double> omegas,
                             const IncidentWave &wave)
    : units(root.units())
    , omegas(std::move(omegas))
    , wave(layout.is_axisymmetric ? IncidentWave() : wave)
    , watts(units.si(Dimension::power_per_depth) * layout.depth_unit())
    , has_open_bottom(layout.boundaries[2] == Boundary::pml)
    , is_periodic(layout.boundaries[0] == Boundary::periodic)
  {
    for (const Layout::Sheet &sheet : layout.sheets)
      sheet_names.push_back(sheet.section.name());
    for (const Layout::Region &region : layout.regions)
      {
        const std::string &name = region.section.name();
        region_names.push_back(
          std::count(sheet_names.begin(), sheet_names.end(), name) > 0 ?
            "Region " + name :
            name);
      }

    for (
      const Section &section : root.named_subsections(
        "Flux",
        "A path through which the power is recorded at the frequencies of `Spectrum`."))
      {
        fluxes.push_back(
          {section,
           section.path(
             {"Path",
              Entry::required,
              "Pieces as for a sheet. Power counts as positive toward the right of the direction in which they are drawn, and so out of a circle."})});
        if (this->omegas.empty())
          section.refuse(
            "Path",
            "a flux is recorded as a spectrum, so the file needs a subsection Spectrum.");
      }
  }



  bool
  PowerMonitor::is_active() const
  {
    return !omegas.empty() &&
           (wave.amplitude != 0. || !fluxes.empty() || is_needed);
  }



  Path
  PowerMonitor::horizontal_sides(const Box &box) const
  {
    Path sides;
    if (wave.amplitude != 0. && is_active())
      for (const unsigned int side : {3, 2})
        if (side == 3 || has_open_bottom)
          sides.push_back(Piece::segment({box.low.x, box.side(side)},
                                         {box.high.x, box.side(side)}));
    return sides;
  }



  Path
  PowerMonitor::paths(const Box &box) const
  {
    Path all = horizontal_sides(box);
    for (const Flux &flux : fluxes)
      for (const Piece &piece : flux.path)
        {
          for (unsigned int i = 0; i <= 256; ++i)
            if (!box.contains(piece.point(i / 256.), 1e-12 * box.diameter()))
              throw ExcInput(
                flux.section.origin("Path"),
                "the path leaves the box. Shorten it, or enlarge Domain/Box.");
          all.push_back(piece);
        }
    return all;
  }



  void
  PowerMonitor::start_paths(const Space                        &space,
                            std::vector<PointSpectra::Channel> &channels)
  {
    communicator = space.communicator;
    permeability = space.media.permeability;
    knows_losses = !space.media.has_active_sheets();
    width        = space.layer.box.extent().x;
    if (wave.amplitude != 0.)
      outer_media = {{medium_beyond(space, 3), medium_beyond(space, 2)}};

    std::vector<Path> curves;
    for (const Flux &flux : fluxes)
      curves.push_back(flux.path);
    for (const Piece &side : horizontal_sides(space.layer.box))
      curves.push_back({side});
    for (const Path &curve : curves)
      {
        for (const auto &[position, element] : path_quadrature(space, curve))
          channels.insert(channels.end(),
                          {{position, element}, {position, {}}});
        starts.push_back(channels.size());
      }
  }



  void
  PowerMonitor::start_regions(const Space &space)
  {
    const bool has_third_component =
      !measured_orders.empty() && measured_orders[0].third.is_there();
    absorbers.clear();
    for (unsigned int material = 1; material <= region_names.size(); ++material)
      {
        const Medium medium = space.media.medium(material);
        Absorber     absorber{material, {}};
        bool         has_loss = false;
        for (const unsigned int axis : {0, 1})
          for (const double omega : omegas)
            has_loss |=
              absorber.factors[axis].emplace_back(
                0.5 * omega * medium.permittivity_at(axis, omega).imag()) > 0.;
        for (const double omega : omegas)
          has_loss |=
            has_third_component && medium.permittivity_at(2, omega).imag() > 0.;
        if (has_loss)
          absorbers.push_back(std::move(absorber));
      }
  }



  void
  PowerMonitor::start(const Space &space)
  {
    if (!is_active())
      return;

    loss_factors.clear();
    measured_losses.reset();
    measured_orders.clear();
    std::vector<PointSpectra::Channel> channels;
    starts.assign(1, 0);
    for (unsigned int s = 0; s < sheet_names.size(); ++s)
      {
        for (const auto &[position, element] : sheet_quadrature(space, s))
          channels.push_back({position, element});
        starts.push_back(channels.size());
      }
    start_paths(space, channels);

    start_regions(space);
    for (const Absorber &absorber : absorbers)
      {
        for (const auto &[position, area] :
             region_quadrature(space, absorber.material))
          channels.insert(channels.end(),
                          {{position, {std::sqrt(area), 0.}},
                           {position, {0., std::sqrt(area)}}});
        starts.push_back(channels.size());
      }

    if (const double bytes =
          PointSpectra::peak_bytes(channels.size(), omegas.size());
        communicator.any(!absorbers.empty() && communicator.size() * bytes >
                                                 free_memory_of_machine()))
      throw ExcInput(
        "The loss in the regions would take " + brief_memory(bytes) +
        " of memory on each rank, at " + std::to_string(omegas.size()) +
        " frequencies. Lower Spectrum/Number of frequencies, or take fewer ranks.");
    recorder = PointSpectra(std::move(channels), omegas);
  }



  void
  PowerMonitor::attach(const Space &space)
  {
    recorder.attach(space);
    if (!is_active() || !loss_factors.empty())
      return;

    for (unsigned int s = 0; s < sheet_names.size(); ++s)
      for (std::size_t i = starts[s]; i < starts[s + 1]; ++i)
        {
          const auto &[position, element] = recorder.channels[i];
          const std::vector<Pole> poles   = space.media.poles_at(s, position);
          for (const double omega : omegas)
            loss_factors.push_back(norm(element) > 0. ?
                                     PoleEquation::harmonic_loss(poles, omega) /
                                       norm(element) :
                                     0.);
        }
  }



  void
  PowerMonitor::sample(const Sample &sample)
  {
    recorder.sample(sample);
  }



  void
  PowerMonitor::measure(const HarmonicResponse &response)
  {
    if (!is_active())
      return;

    recorder = PointSpectra();
    starts.assign(sheet_names.size() + 1, 0);
    start_paths(response.get_space(), recorder.channels);
    measured_orders = response.spectra_by_order(recorder.channels, omegas);

    start_regions(response.get_space());
    measured_losses.emplace();
    for (unsigned int s = 0; s < sheet_names.size(); ++s)
      measured_losses->push_back(response.sheet_loss(s, omegas));
    for (const Absorber &absorber : absorbers)
      measured_losses->push_back(response.bulk_loss(absorber.material, omegas));
  }



  std::vector<PowerMonitor::Spectrum>
  PowerMonitor::recorded_losses(
    const std::vector<std::complex<double>> &spectra) const
  {
    const std::size_t     n = omegas.size();
    std::vector<Spectrum> losses;
    const auto add = [&](const std::size_t curve, const auto &factor) {
      Spectrum &loss = losses.emplace_back(n);
      for (std::size_t i = starts[curve]; i < starts[curve + 1]; ++i)
        for (std::size_t k = 0; k < n; ++k)
          loss[k] += factor(i, k) * std::norm(spectra[i * n + k]);
    };

    for (std::size_t s = 0; s < sheet_names.size(); ++s)
      add(s, [&](const std::size_t i, const std::size_t k) {
        return loss_factors[i * n + k];
      });

    std::size_t curve = starts.size() - 1 - absorbers.size();
    for (const Absorber &absorber : absorbers)
      {
        add(curve, [&](const std::size_t i, const std::size_t k) {
          return absorber.factors[(i - starts[curve]) % 2][k];
        });
        ++curve;
      }
    return losses;
  }



  PowerSpectra
  PowerMonitor::evaluate() const
  {
    const std::vector<OrderSpectra> spectra =
      measured_orders.empty() ?
        std::vector<OrderSpectra>{{{}, recorder.spectra()}} :
        measured_orders;
    std::size_t curve      = sheet_names.size();
    const auto  next_curve = [&] {
      std::vector<CurveSpectra> orders;
      orders.reserve(spectra.size());
      for (const OrderSpectra &order : spectra)
        orders.emplace_back(recorder.channels,
                            order,
                            starts[curve],
                            starts[curve + 1]);
      ++curve;
      return orders;
    };

    PowerSpectra powers;
    powers.is_balanced = conserves_power;
    for (const Flux &flux : fluxes)
      powers.fluxes.push_back(
        {flux.section.name(), power_of(next_curve()), flux.path});
    for (const Spectrum &loss :
         measured_losses ? *measured_losses :
         knows_losses    ? recorded_losses(spectra[0].plane) :
                           std::vector<Spectrum>())
      {
        const std::size_t i = powers.losses.size();
        powers.losses.push_back(
          {i < sheet_names.size() ?
             sheet_names[i] :
             region_names[absorbers[i - sheet_names.size()].material - 1],
           loss});
      }
    if (wave.amplitude == 0.)
      return powers;

    const Diffraction         diffraction{wave,
                                  {outer_media[0].value(), permeability},
                                  width,
                                  omegas};
    std::vector<CurveSpectra> sides = {
      diffraction.less_incident(next_curve()[0])};
    if (has_open_bottom)
      sides.push_back(next_curve()[0]);

    powers.fractions.assign(3, Spectrum(omegas.size()));
    for (unsigned int side = 0; side < sides.size(); ++side)
      {
        powers.fractions[side] = diffraction.fraction(sides[side], side == 0);
        if (is_periodic && outer_media[side])
          diffraction.add_orders(sides[side],
                                 side == 0,
                                 *outer_media[side],
                                 powers.orders);
      }
    for (std::size_t k = 0; k < omegas.size() && !knows_losses; ++k)
      powers.fractions[2][k] =
        1. - powers.fractions[0][k] - powers.fractions[1][k];
    for (const PowerSpectra::Named &loss : powers.losses)
      for (std::size_t k = 0; k < omegas.size(); ++k)
        powers.fractions[2][k] +=
          loss.values[k] / diffraction.incident_power(omegas[k]);
    return powers;
  }



  std::vector<Observable>
  PowerMonitor::observables() const
  {
    return is_active() ? evaluate().observables() : std::vector<Observable>();
  }



  std::vector<Observable>
  PowerMonitor::verified_results(
    const std::function<bool(Vec2)> & /*is_near_source*/) const
  {
    return is_active() ? evaluate().verified_results() :
                         std::vector<Observable>();
  }



  void
  PowerMonitor::write(OutputFolder &folder) const
  {
    if (is_active())
      evaluate().write(omegas, units, watts, folder);
  }



  void
  PowerMonitor::save(ByteWriter &out) const
  {
    out << starts;
    recorder.save(out);
  }



  void
  PowerMonitor::load(ByteReader &in)
  {
    in >> starts;
    recorder.load(in, communicator);
  }



  std::optional<FourierSums>
  PowerMonitor::fourier_sums()
  {
    return FourierSums{{&recorder}, {}};
  }



  std::vector<double>
  PowerMonitor::total_loss() const
  {
    const auto always = [](const unsigned int /*owner*/) { return true; };
    return loss_of(always, always);
  }



  std::vector<double>
  PowerMonitor::loss_of(
    const std::function<bool(unsigned int)> &counts_sheet,
    const std::function<bool(unsigned int)> &counts_material) const
  {
    const std::vector<Spectrum> losses =
      measured_losses ? *measured_losses : recorded_losses(recorder.spectra());
    const std::size_t n_sheets = sheet_names.size();
    Spectrum          total(omegas.size());
    for (unsigned int i = 0; i < losses.size(); ++i)
      if (i < n_sheets ? counts_sheet(i) :
                         counts_material(absorbers[i - n_sheets].material))
        for (std::size_t k = 0; k < total.size(); ++k)
          total[k] += losses[i][k];
    return total;
  }
} // namespace polariton
