#include "frequency_domain/sweep/swept_response.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace polariton
{
  SweptResponse::SweptResponse(const FastSweep &sweep, const unsigned int drive)
    : sweep(sweep)
    , model(sweep.model.value())
    , space(model.matrix.space)
    , drive(drive)
  {}



  const Space &
  SweptResponse::get_space() const
  {
    return space.space;
  }



  std::size_t
  SweptResponse::find(const double omega) const
  {
    const std::vector<double> &omegas = sweep.settings.omegas;
    const auto found = std::lower_bound(omegas.begin(), omegas.end(), omega);
    if (found == omegas.end() || *found != omega)
      throw ExcRunFailed(
        "A monitor asks for a frequency that is not among its frequencies().");
    return found - omegas.begin();
  }



  ComplexMatrix
  SweptResponse::coordinates_at(const std::vector<double> &omegas) const
  {
    const ComplexMatrix &all = sweep.coordinates[drive];
    ComplexMatrix        chosen(all.m(), omegas.size());
    for (std::size_t k = 0; k < omegas.size(); ++k)
      std::copy_n(all.column(find(omegas[k])), all.m(), chosen.column(k));
    return chosen;
  }



  ComplexMatrix
  SweptResponse::read(const std::vector<PointSpectra::Channel> &channels,
                      const std::vector<PointLocator::Hit>     &hits,
                      const std::vector<double>                &omegas) const
  {
    // The conjugates of what each channel reads in each column of the model, in
    // the coefficients without and with the Bloch factor.
    const std::size_t n = space.n_per_cell, n_columns = model.columns.n(),
                      n_parts = model.bloch.delay == 0. ? 1 : 2;
    ComplexMatrix readings(n_parts * n_columns, channels.size());
    for (const PointLocator::Hit &hit : hits)
      {
        const std::vector<double> factors =
          space.reading(hit, channels[hit.point]);
        ComplexMatrix parts(n, n_parts);
        for (std::size_t i = 0; i < n; ++i)
          parts(i, model.is_shifted[hit.cell * n + i] ? 1 : 0) = factors[i];
        add_adjoint_product(
          {readings.column(hit.point), n_columns, n_parts, n_columns},
          hit.share,
          model.columns.view().rows(hit.cell * n, n),
          parts.view());
      }

    ComplexMatrix coordinates = coordinates_at(omegas);
    coordinates.resize(n_parts * n_columns, omegas.size());
    for (std::size_t k = 0; k < omegas.size() && n_parts == 2; ++k)
      for (std::size_t j = 0; j < n_columns; ++j)
        coordinates(n_columns + j, k) =
          model.bloch.factors(omegas[k])[0] * coordinates(j, k);

    ComplexMatrix result(omegas.size(), channels.size());
    add_adjoint_product(result.view(), 1., coordinates.view(), readings.view());
    for (Complex &value : result.values)
      value = std::conj(value);
    return result;
  }



  ComplexVector
  SweptResponse::spectra(const std::vector<PointSpectra::Channel> &channels,
                         const std::vector<double>                &omegas) const
  {
    const std::size_t n = omegas.size();
    if (n == 0 || channels.empty())
      return {};

    std::vector<Vec2> points;
    points.reserve(channels.size());
    for (const PointSpectra::Channel &channel : channels)
      points.push_back(channel.position);
    const std::vector<PointLocator::Hit> hits =
      PointLocator(space.space).find(points);

    ComplexMatrix result = read(channels, hits, omegas);

    // In its own cell, a magnetic source adds to H.
    const std::vector<HarmonicLoad> loads = sweep.drives[drive](omegas[0]);
    std::multimap<unsigned int, std::size_t> magnetic_loads;
    for (std::size_t l = 0; l < loads.size(); ++l)
      if (!loads[l].magnetic.empty())
        magnetic_loads.emplace(loads[l].cell, l);
    for (const PointLocator::Hit &hit : hits)
      for (auto [entry, end] = magnetic_loads.equal_range(hit.cell);
           entry != end && channels[hit.point].is_magnetic();
           ++entry)
        {
          double shapes[NodalBasis::max_magnetic];
          space.space.basis.magnetic_values(hit.unit, shapes);
          for (std::size_t k = 0; k < n; ++k)
            {
              const ComplexVector term = space.source_term(
                sweep.drives[drive](omegas[k])[entry->second]);
              result(k, hit.point) +=
                hit.share *
                std::inner_product(term.begin(), term.end(), shapes, Complex());
            }
        }

    for (std::size_t i = 0; i < channels.size(); ++i)
      for (std::size_t k = 0; k < n && channels[i].is_magnetic(); ++k)
        result(k, i) *= Complex(0., -1. / omegas[k]);
    space.space.communicator.sum(result.values);
    return std::move(result.values);
  }



  ComplexFields
  SweptResponse::fields(const double omega) const
  {
    return space.fields(sweep.solution(drive, find(omega)),
                        omega,
                        sweep.drives[drive](omega));
  }



  std::vector<double>
  SweptResponse::loss(
    std::optional<unsigned int> HarmonicOperator::Term::*const owner,
    const unsigned int                                         value,
    const std::vector<double>                                 &omegas) const
  {
    const ComplexMatrix coordinates = coordinates_at(omegas);
    std::vector<double> power(omegas.size());
    for (std::size_t t = 0; t < model.matrix.terms.size(); ++t)
      if (const HarmonicOperator::Term &term = model.matrix.terms[t];
          term.*owner == value && !term.stretching)
        for (std::size_t k = 0; k < omegas.size(); ++k)
          {
            ComplexMatrix projection(coordinates.m(), coordinates.m()),
              image(coordinates.m(), 1), square(1, 1);
            model.add_term(projection, 1., t, omegas[k]);
            add_product(image.view(),
                        1.,
                        projection.view(),
                        coordinates.view().columns(k, 1));
            add_adjoint_product(square.view(),
                                1.,
                                coordinates.view().columns(k, 1),
                                image.view());

            // The coefficient is -i omega sigma, and the loss is Re sigma |E|^2
            // / 2.
            power[k] -= 0.5 / omegas[k] * term.coefficient(omegas[k]).imag() *
                        square(0, 0).real();
          }
    return power;
  }



  std::vector<double>
  SweptResponse::sheet_loss(const unsigned int         sheet,
                            const std::vector<double> &omegas) const
  {
    return loss(&HarmonicOperator::Term::sheet, sheet, omegas);
  }



  std::vector<double>
  SweptResponse::bulk_loss(const unsigned int         material,
                           const std::vector<double> &omegas) const
  {
    return loss(&HarmonicOperator::Term::material, material, omegas);
  }
} // namespace polariton
