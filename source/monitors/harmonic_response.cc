#include <polariton/monitors/harmonic_response.h>

namespace polariton
{
  namespace
  {
    template <typename Number>
    void
    add_scaled(std::vector<Number>       &sum,
               const double               factor,
               const std::vector<Number> &values)
    {
      sum.resize(values.size());
      for (std::size_t i = 0; i < values.size(); ++i)
        sum[i] += factor * values[i];
    }
  } // namespace



  ComplexFields
  ComplexFields::in_plane(const std::vector<ComplexFields> &orders)
  {
    ComplexFields sum;
    sum.third.kind = orders.at(0).third.kind;
    for (const ComplexFields &order : orders)
      for (const unsigned int p : {0, 1})
        {
          const auto [of_plane, of_across] = order.third.factors_at();
          for (const auto field : {&Fields::electric, &Fields::magnetic})
            {
              add_scaled(sum.parts[p].*field,
                         of_plane.real(),
                         order.parts[p].*field);
              add_scaled(sum.across[p].*field,
                         of_across.real(),
                         order.across[p].*field);
            }
          add_scaled(sum.sheet_currents[p],
                     of_plane.real(),
                     order.sheet_currents[p]);
          add_scaled(sum.across_currents[p],
                     of_across.real(),
                     order.across_currents[p]);
        }
    return sum;
  }



  SpatialValues
  ComplexFields::operator()(const PointEvaluator &evaluate) const
  {
    const auto read = [&](const std::array<Fields, 2> &fields) {
      const FieldValues re = evaluate(fields[0]), im = evaluate(fields[1]);
      return ComplexValues{{{{re.electric.x, im.electric.x},
                             {re.electric.y, im.electric.y}}},
                           {re.magnetic, im.magnetic}};
    };
    const ComplexValues turned =
      third.is_there() ? read(across) : ComplexValues();
    return {read(parts),
            {{{turned.electric[1], -turned.electric[0]}}, -turned.magnetic}};
  }



  void
  ComplexFields::add(
    const double                                                 factor,
    const std::function<SpatialValues(const CellPoint &, Vec2)> &field,
    const Space                                                 &space)
  {
    const NodalBasis &basis  = space.basis;
    const auto        add_to = [&](std::array<Fields, 2> &target,
                            std::vector<double> Fields::*const member,
                            const std::size_t                  i,
                            const std::complex<double>         value) {
      if (!(target[0].*member).empty())
        {
          (target[0].*member)[i] += factor * value.real();
          (target[1].*member)[i] += factor * value.imag();
        }
    };

    for (unsigned int c = 0; c < space.cells.size(); ++c)
      {
        // A node on a face has to see its own cell's side of it.
        const Space::Cell &cell      = space.cells[c];
        const auto         values_at = [&](const Vec2 unit) {
          return field({c, unit},
                       cell.shape.point(unit + 1e-6 * (Vec2{0.5, 0.5} - unit)));
        };
        for (unsigned int i = 0; i < basis.n_electric && !cell.in_layer; ++i)
          {
            const Vec2 unit = basis.electric_node(i),
                       tangent =
                         cell.shape.jacobian(unit).tangents[basis.component(i)];
            const auto [plane, dual] = values_at(unit);
            add_to(parts,
                   &Fields::electric,
                   std::size_t{c} * basis.n_electric + i,
                   plane.along(tangent));
            add_to(across,
                   &Fields::electric,
                   std::size_t{c} * basis.n_electric + i,
                   -dual.along(left_of(tangent)));
          }
        for (unsigned int k = 0; k < basis.n_magnetic && !cell.in_layer; ++k)
          {
            const auto [plane, dual] = values_at(basis.magnetic_node(k));
            add_to(parts,
                   &Fields::magnetic,
                   std::size_t{c} * basis.n_magnetic + k,
                   plane.magnetic);
            add_to(across,
                   &Fields::magnetic,
                   std::size_t{c} * basis.n_magnetic + k,
                   -dual.magnetic);
          }
      }
  }



  OrderSpectra
  OrderSpectra::in_plane(const std::vector<OrderSpectra> &orders)
  {
    OrderSpectra sum{{orders.at(0).third.kind}, {}};
    for (const OrderSpectra &order : orders)
      {
        add_scaled(sum.plane, order.third.factors_at()[0].real(), order.plane);
        add_scaled(sum.dual, order.third.factors_at()[1].real(), order.dual);
      }
    return sum;
  }



  std::vector<std::complex<double>>
  HarmonicResponse::spectra(const std::vector<PointSpectra::Channel> &channels,
                            const std::vector<double> &omegas) const
  {
    return OrderSpectra::in_plane(spectra_by_order(channels, omegas)).plane;
  }
} // namespace polariton
