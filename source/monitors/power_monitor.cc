#include <polariton/base/log.h>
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
    : units(root.units())
    , omegas(std::move(omegas))
    , incident_field(incident_field)
    , has_open_bottom(layout.boundaries[2] == Boundary::pml)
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
    return !omegas.empty() && (incident_field || !fluxes.empty());
  }



  Path
  PowerMonitor::horizontal_sides(const Box &box) const
  {
    Path sides;
    if (incident_field && is_active())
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
  PowerMonitor::start(const Space &space)
  {
    if (!is_active())
      return;
    communicator = space.communicator;
    loss_factors.clear();
    width = space.layer.box.extent().x;
    if (incident_field)
      admittance =
        std::sqrt(permittivity_above(space).value() / space.media.permeability);

    std::vector<PointSpectra::Channel> channels;
    starts.assign(1, 0);
    const auto add_curve = [&](const std::vector<PathPoint> &points,
                               const bool                    with_magnetic) {
      for (const auto &[position, element] : points)
        {
          channels.push_back({position, element});
          if (with_magnetic)
            channels.push_back({position, {}});
        }
      starts.push_back(channels.size());
    };

    for (unsigned int s = 0; s < sheet_names.size(); ++s)
      add_curve(sheet_quadrature(space, s), false);
    for (const Flux &flux : fluxes)
      add_curve(path_quadrature(space, flux.path), true);
    for (const Piece &side : horizontal_sides(space.layer.box))
      add_curve(path_quadrature(space, {side}), true);
    absorbers.clear();
    for (unsigned int region = 0; region < region_names.size(); ++region)
      if (const Medium medium = space.media.medium(region + 1);
          medium.is_dispersive())
        {
          Absorber absorber{region_names[region], {}};
          bool     has_loss = false;
          for (const unsigned int axis : {0, 1})
            for (const double omega : omegas)
              has_loss |=
                absorber.factors[axis].emplace_back(
                  PoleEquation::harmonic_loss(medium.poles[axis], omega)) > 0.;
          if (!has_loss)
            continue;

          absorbers.push_back(std::move(absorber));
          for (const auto &[position, area] :
               region_quadrature(space, region + 1))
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
          const std::vector<Pole> &poles  = space.media.poles_at(s, position);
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



  PowerSpectra
  PowerMonitor::evaluate() const
  {
    const std::size_t                       n       = omegas.size();
    const std::vector<std::complex<double>> spectra = recorder.spectra();

    // The power to the right of a curve, of the fields less a downward plane
    // wave.
    const auto through = [&](const std::size_t curve, const double subtracted) {
      Spectrum power(n);
      for (std::size_t i = starts[curve]; i < starts[curve + 1]; i += 2)
        for (std::size_t k = 0; k < n; ++k)
          power[k] +=
            0.5 * std::real((spectra[i * n + k] -
                             subtracted * recorder.channels[i].direction.x) *
                            std::conj(spectra[(i + 1) * n + k] -
                                      subtracted * admittance));
      return power;
    };

    PowerSpectra powers;
    std::size_t  curve = 0;
    for (; curve < sheet_names.size(); ++curve)
      {
        Spectrum &loss = powers.add_loss(sheet_names[curve], n);
        for (std::size_t i = starts[curve]; i < starts[curve + 1]; ++i)
          for (std::size_t k = 0; k < n; ++k)
            loss[k] += loss_factors[i * n + k] * std::norm(spectra[i * n + k]);
      }
    for (const Flux &flux : fluxes)
      powers.fluxes.push_back(
        {flux.section.name(), through(curve++, 0.), flux.path});

    std::size_t first = starts.size() - 1 - absorbers.size();
    for (const Absorber &absorber : absorbers)
      {
        Spectrum &loss = powers.add_loss(absorber.name, n);
        for (std::size_t i = starts[first]; i < starts[first + 1]; ++i)
          for (std::size_t k = 0; k < n; ++k)
            loss[k] += absorber.factors[(i - starts[first]) % 2][k] *
                       std::norm(spectra[i * n + k]);
        ++first;
      }

    if (incident_field)
      {
        const double incident =
          0.5 * admittance * *incident_field * *incident_field * width;
        powers.fractions = {through(curve, *incident_field),
                            has_open_bottom ? through(curve + 1, 0.) :
                                              Spectrum(n),
                            Spectrum(n)};
        for (std::size_t k = 0; k < n; ++k)
          {
            powers.fractions[0][k] /= -incident;
            powers.fractions[1][k] /= incident;
            for (const PowerSpectra::Named &loss : powers.losses)
              powers.fractions[2][k] += loss.values[k] / incident;
          }
      }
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
      evaluate().write(omegas, units, folder);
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
} // namespace polariton
