#include "monitors/radiation/radiation_monitor.h"

#include <polariton/base/constants.h>
#include <polariton/monitors/path_quadrature.h>
#include <polariton/monitors/text_formats.h>

namespace polariton
{
  namespace
  {
    constexpr unsigned int default_angles = 180;

    /** The middle of one of @p n equal parts of the circle. */
    double
    angle_of(const unsigned int i, const unsigned int n)
    {
      return constants::pi * ((2. * i + 1.) / n - 1.);
    }



    /** What a line of dipoles gives off in an unbounded medium without loss. */
    double
    free_power(const LineDipole &dipole,
               const Medium     &medium,
               const double      permeability,
               const double      omega)
    {
      const double ratio = std::sqrt(std::abs(
        medium.permittivity_at(1, omega) / medium.permittivity_at(0, omega)));
      return omega * permeability / 16. *
             (ratio * dipole.moment.x * dipole.moment.x +
              dipole.moment.y * dipole.moment.y / ratio);
    }

    /** The same for a point on the axis of a uniaxial medium. */
    double
    free_power_of_point(const Vec2    moment,
                        const Medium &medium,
                        const double  permeability,
                        const double  omega)
    {
      const double ordinary = std::abs(medium.permittivity_at(0, omega)),
                   axial    = std::abs(medium.permittivity_at(1, omega));
      return omega * omega * permeability * std::sqrt(ordinary * permeability) /
             (12. * constants::pi) *
             (moment.y * moment.y +
              (0.75 + 0.25 * axial / ordinary) * moment.x * moment.x);
    }
  } // namespace



  RadiationMonitor::RadiationMonitor(Settings            settings,
                                     const PowerMonitor &losses)
    : settings(std::move(settings))
    , losses(losses)
  {}



  Path
  RadiationMonitor::paths(const Box &box) const
  {
    const std::array<Vec2, 4> corners = {
      {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}}};
    constexpr std::array<unsigned int, 4> sides = {{2, 1, 3, 0}};
    Path                                  path;
    for (unsigned int i = 0; i < 4; ++i)
      if (settings.boundaries[sides[i]] == Boundary::pml)
        path.push_back(Piece::segment(corners[i], corners[(i + 1) % 4]));
    return path;
  }



  void
  RadiationMonitor::expect(const IncidentWave &incident_wave)
  {
    wave = incident_wave;
  }



  void
  RadiationMonitor::check(const Space &first_space) const
  {
    if (settings.n_angles.value_or(0) > 0 && !Background::find(first_space))
      throw ExcInput(settings.section.origin("Angles"),
                     "a far field needs a background whose field is known: " +
                       Background::requirement + ".");
  }



  void
  RadiationMonitor::start(const Space &first_space)
  {
    std::vector<PointSpectra::Channel> channels;
    std::vector<Vec2>                  positions;
    for (const Settings::Emitter &emitter : settings.emitters)
      for (const auto &[position, moment] : emitter.dipoles)
        {
          channels.push_back({position, moment});
          positions.push_back(position);
        }

    hosts.assign(positions.size(), 0.);
    for (const PointLocator::Hit &hit :
         PointLocator(first_space).find(positions))
      hosts[hit.point] = first_space.cells[hit.cell].material;
    for (double &host : hosts)
      host = first_space.communicator.max(host);

    space = &first_space;
    find_background();
    const auto add_contour = [&](const Box &box) {
      for (const auto &[position, element] :
           path_quadrature(first_space, paths(box)))
        channels.insert(channels.end(), {{position, element}, {position, {}}});
    };
    const Box &box = first_space.layer.box;
    add_contour(box);
    if (const Box inner = far_field_box(); inner.extent().y < box.extent().y)
      {
        channels.push_back({channels.back().position, {}});
        add_contour(inner);
      }
    recorder = PointSpectra(std::move(channels), settings.omegas);
    measured.clear();
    radiation.reset();
  }



  void
  RadiationMonitor::find_background()
  {
    background =
      settings.has_far_field ? Background::find(*space) : std::nullopt;
    if (!background)
      return;

    for (const Vec2 position : settings.source_positions)
      background->add_source(position);
    for (const double host : hosts)
      background->add_host(static_cast<unsigned int>(host));
    if (wave)
      background->add_host(background->section.layers.back().material);
  }



  Box
  RadiationMonitor::far_field_box() const
  {
    // Sources whose place is not known may be anywhere in the box.
    Box box = space->layer.box;
    if (!background || (!wave && settings.source_positions.empty()))
      return box;

    constexpr double n_decay_lengths = 2.;
    for (const unsigned int side : {2, 3})
      {
        double rate = 0.;
        for (const double omega : settings.omegas)
          rate = std::max(rate, background->fastest_decay(side, omega));
        if (const double surface = background->surface(side);
            rate * std::abs(box.side(side) - surface) > n_decay_lengths)
          (side == 2 ? box.low : box.high).y =
            surface + (side == 2 ? -n_decay_lengths : n_decay_lengths) / rate;
      }
    return box;
  }



  void
  RadiationMonitor::attach(const Space &new_space)
  {
    space = &new_space;
    recorder.attach(new_space);
    find_background();
  }



  void
  RadiationMonitor::sample(const Sample &sample)
  {
    recorder.sample(sample);
    radiation.reset();
  }



  void
  RadiationMonitor::measure(const HarmonicResponse &response)
  {
    start(response.get_space());
    attach(response.get_space());
    measured = response.spectra_by_order(recorder.channels, settings.omegas);
    recorder.completed = OrderSpectra::in_plane(measured).plane;
  }



  std::vector<CurveSpectra>
  RadiationMonitor::contour(const bool is_for_far_field) const
  {
    const std::vector<PointSpectra::Channel> &channels = recorder.channels;
    std::size_t                               begin = hosts.size(), end = begin;
    while (end < channels.size() && !channels[end].is_magnetic())
      end += 2;
    if (is_for_far_field && end < channels.size())
      {
        begin = end + 1;
        end   = channels.size();
      }

    std::vector<CurveSpectra> orders;
    for (const OrderSpectra &spectra :
         measured.empty() ?
           std::vector<OrderSpectra>{{{}, recorder.spectra()}} :
           measured)
      {
        CurveSpectra &curve =
          orders.emplace_back(channels, spectra, begin, end);

        // Without an object, all that differs from the background is the mesh's
        // error.
        if (wave && background && !background->has_object())
          curve.points.clear();
        for (std::size_t k = 0;
             k < settings.omegas.size() && wave && background;
             ++k)
          {
            const Background::Incident incident(*background,
                                                *wave,
                                                curve.third,
                                                settings.omegas[k]);
            curve.subtract(k, std::cref(incident));
          }
      }
    return orders;
  }



  FarField
  RadiationMonitor::far_field_of(const std::vector<CurveSpectra> &curve,
                                 const std::size_t frequency) const
  {
    const double omega = settings.omegas[frequency],
                 along_z =
                   wave ?
                     omega *
                       wave->slowness(background->far_index(3, omega).value())
                         .y :
                     0.;
    return {*background, curve, frequency, omega, along_z};
  }



  void
  RadiationMonitor::add_cross_sections(const FarField &far_field,
                                       const double    outflow,
                                       const double    object_loss,
                                       const double    omega,
                                       Radiation      &result) const
  {
    const Background::Incident incident(*background, *wave, {}, omega);
    const Complex              forward = far_field.extinction(incident);
    double scattered = result.far_power.back(), absorbed = object_loss,
           gap = 0.;
    if (background->is_lossless(omega))
      {
        // The flux through a small box is a small rest of the near field, so it
        // is the last resort.
        if (background->may_guide(omega))
          scattered = outflow;
        gap = forward.real() - scattered - absorbed;
      }
    else
      {
        // The background's loss goes on beyond any box, so it is found as what
        // the optical theorem leaves. As that loss vanishes, this rest tends to
        // the power of the guided waves.
        const double rest = forward.real() - scattered - absorbed;
        scattered += background->guided_share(omega) * std::max(rest, 0.);
        absorbed = forward.real() - scattered;
      }

    const double intensity = far_field.intensity(incident);
    result.scattering.push_back(scattered / intensity);
    result.absorption.push_back(absorbed / intensity);
    result.extinction_gap.push_back(gap / intensity);
    result.forward_amplitude.push_back(std::abs(forward) / intensity);
  }



  void
  RadiationMonitor::add_emitters(const std::vector<double> &outflow,
                                 const std::vector<double> &loss,
                                 Radiation                 &result) const
  {
    const std::size_t   n       = settings.omegas.size();
    const ComplexVector spectra = recorder.spectra();
    std::size_t         d       = 0;
    for (const auto &[name, dipoles] : settings.emitters)
      {
        Radiation::Emitter &emitter =
          result.emitters.emplace_back(Radiation::Emitter{
            name, Radiation::Spectrum(n), Radiation::Spectrum(n)});
        for (const LineDipole &dipole : dipoles)
          {
            const Medium host = space->media.medium(hosts[d]);
            for (std::size_t k = 0; k < n; ++k)
              {
                const double mu    = space->media.permeability,
                             omega = settings.omegas[k];
                emitter.power[k] -=
                  0.5 / settings.depth * spectra[d * n + k].real();
                emitter.free_power[k] +=
                  space->media.is_axisymmetric ?
                    free_power_of_point(1. / settings.depth * dipole.moment,
                                        host,
                                        mu,
                                        omega) :
                    free_power(dipole, host, mu, omega);
              }
            ++d;
          }
      }

    // In a Fourier sum, the static field at a dipole drowns the work that it
    // does. Where the power goes is then the better measure.
    result.are_emitters_alone = settings.are_emitters_alone;
    for (std::size_t k = 0;
         k < n && measured.empty() && settings.are_emitters_alone &&
         settings.emitters.size() == 1;
         ++k)
      {
        const double omega = settings.omegas[k];
        result.emitters[0].power[k] =
          loss[k] + (background && background->is_lossless(omega) &&
                         !background->may_guide(omega) ?
                       result.far_power[k] :
                       outflow[k]);
      }
  }



  void
  RadiationMonitor::check_balance(const std::vector<double> &object_loss,
                                  const std::vector<double> &total_loss,
                                  Radiation                 &result) const
  {
    for (std::size_t k = 0; k < settings.omegas.size(); ++k)
      if (const double omega = settings.omegas[k];
          background->is_lossless(omega) && !background->may_guide(omega))
        {
          double power = 0.;
          for (const Radiation::Emitter &emitter : result.emitters)
            power += emitter.power[k];

          // The far field has some of the power that a host absorbs in the box.
          const double rest = power - result.far_power[k];
          result.imbalance.push_back(
            std::max({rest - total_loss[k], object_loss[k] - rest, 0.}) /
            std::abs(power));
        }
  }



  const Radiation &
  RadiationMonitor::evaluate() const
  {
    if (radiation)
      return *radiation;

    std::vector<double> outflow = power_of(contour(false));
    outflow.resize(settings.omegas.size());
    const std::vector<double> object_loss = losses.loss_of(
      [&](const unsigned int sheet) {
        return background && !background->has_sheet(sheet, settings.omegas[0]);
      },
      [&](const unsigned int material) {
        return background && !background->has_material(material);
      });

    const std::vector<CurveSpectra> curve = contour(true);
    Radiation                       result;
    for (std::size_t k = 0; k < settings.omegas.size() && background; ++k)
      {
        const FarField far_field = far_field_of(curve, k);
        // With loss in the background, the absorption is a difference from
        // this.
        const bool is_subtracted =
          wave && !background->is_lossless(settings.omegas[k]);
        result.far_power.push_back(
          far_field.total_power(is_subtracted ? 1e-5 : 1e-3));
        if (wave)
          add_cross_sections(
            far_field, outflow[k], object_loss[k], settings.omegas[k], result);
      }
    const std::vector<double> total_loss = losses.total_loss();
    add_emitters(outflow, total_loss, result);
    if (background && settings.are_emitters_alone)
      check_balance(object_loss, total_loss, result);
    return radiation.emplace(std::move(result));
  }



  std::vector<Observable>
  RadiationMonitor::observables() const
  {
    constexpr unsigned int          n_directions = 6;
    const std::vector<CurveSpectra> curve        = contour(true);
    Observable                      result;
    for (std::size_t k = 0; k < settings.omegas.size() && background; ++k)
      {
        const FarField far_field = far_field_of(curve, k);
        for (unsigned int i = 0; i < n_directions; ++i)
          for (const Complex amplitude :
               far_field.amplitudes(angle_of(i, n_directions) + 0.1))
            result.values.push_back(amplitude);
      }

    result.scale = norm_of(result.values);
    return {result};
  }



  std::vector<Observable>
  RadiationMonitor::verified_results(
    const std::function<bool(Vec2)> & /*is_near_source*/) const
  {
    std::vector<Observable> results = evaluate().verified_results();
    results.push_back(observables()[0]);
    return results;
  }



  void
  RadiationMonitor::write(OutputFolder &folder) const
  {
    evaluate().write(settings.omegas, settings.units, settings.depth, folder);

    const unsigned int n_angles = settings.n_angles.value_or(default_angles);
    if (!background || n_angles == 0)
      return;

    const std::vector<CurveSpectra> curve = contour(true);
    CsvTable                        table("frequency,angle,power");
    for (std::size_t k = 0; k < settings.omegas.size(); ++k)
      {
        const FarField far_field = far_field_of(curve, k);
        for (unsigned int i = 0; i < n_angles; ++i)
          {
            const auto [p, s] = far_field.amplitudes(angle_of(i, n_angles));
            table << to_hertz(settings.omegas[k], settings.units)
                  << angle_of(i, n_angles) * 180. / constants::pi
                  << (std::norm(p) + std::norm(s)) *
                       settings.units.si(Dimension::power_per_depth) *
                       settings.depth;
          }
      }
    folder.write("far_field.csv", table.str());
  }



  void
  RadiationMonitor::save(ByteWriter &out) const
  {
    recorder.save(out);
  }



  void
  RadiationMonitor::load(ByteReader &in)
  {
    recorder.load(in, space->communicator);
  }



  std::optional<FourierSums>
  RadiationMonitor::fourier_sums()
  {
    return FourierSums{{&recorder}, {}};
  }
} // namespace polariton
