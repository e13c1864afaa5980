#include "adaptivity/displacement.h"

namespace polariton
{
  std::vector<Vec2>
  nodal_displacement(const Space       &space,
                     const Fields      &fields,
                     const unsigned int c)
  {
    const NodalBasis  &basis = space.basis;
    const Space::Cell &cell  = space.cells[c];
    const unsigned int n     = basis.degree + 1;

    std::vector<Vec2> flux(n * n);
    const auto        add = [&](const double *nodal, const auto &metric_at) {
      double
        lifted[2 * (NodalBasis::max_degree + 1) * (NodalBasis::max_degree + 1)];
      for (unsigned int line = 0; line < 2 * n; ++line)
        basis.to_lobatto.vmult(lifted + line * n, nodal + line * basis.degree);
      for (unsigned int k = 0; k < n * n; ++k)
        flux[k] =
          flux[k] + apply_metric(metric_at(Vec2{basis.lobatto.points[k % n],
                                                basis.lobatto.points[k / n]}),
                                 {lifted[k], lifted[(n + k % n) * n + k / n]});
    };

    add(&fields.electric[std::size_t{c} * basis.n_electric],
        [&](const Vec2 unit) { return cell.electric_metric(unit); });
    const BulkCurrents &bulk = space.bulk_currents;
    for (auto [p, end] = bulk.patches_of(c); p < end; ++p)
      {
        double polarization[NodalBasis::max_electric];
        bulk.polarization(fields.bulk, bulk.patches[p], polarization);
        const Vec2 axes = bulk.groups[bulk.patches[p].group].axes;
        add(polarization, [&](const Vec2 unit) {
          return cell.shape.jacobian(unit).metric(axes);
        });
      }
    return flux;
  }
} // namespace polariton
