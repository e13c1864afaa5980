#include "frequency_domain/roughness.h"

namespace polariton
{
  Roughness::Roughness(const HarmonicOperator &matrix,
                       const ComplexFields    &fields,
                       const unsigned int      stretching)
  {
    const Space       &space = matrix.space.space;
    const NodalBasis  &basis = space.basis;
    const unsigned int r = basis.degree, n = basis.n_magnetic;

    // The highest Legendre polynomial vanishes at the Gauss points of one
    // degree less.
    const SmallMatrix identity = SmallMatrix::identity(r);
    const SmallMatrix smooth =
      r == 1 ? SmallMatrix(1, 1) :
               Nodes::gauss(r - 1).values(basis.gauss.points) *
                 basis.gauss.values(Nodes::gauss(r - 1).points);

    for (unsigned int c = 0; c < space.cells.size(); ++c)
      {
        double     energy = 0., square = 0.;
        const auto add = [&](const double *values, const double weight) {
          double smoothed[NodalBasis::max_magnetic];
          apply_tensor_product(smooth, smooth, values, smoothed);
          for (unsigned int k = 0; k < n; ++k)
            {
              energy +=
                weight * basis.magnetic_weight(k) * values[k] * values[k];
              square += weight * basis.magnetic_weight(k) *
                        std::pow(values[k] - smoothed[k], 2);
            }
        };

        const Space::Cell &cell            = space.cells[c];
        const Jacobian     jacobian        = cell.shape.jacobian({0.5, 0.5});
        const auto [s_x, s_y]              = matrix.stretch(c, stretching);
        const double                aspect = std::abs(s_y / s_x);
        const std::array<double, 3> metric =
          jacobian.metric({aspect, 1. / aspect});
        for (const Fields &part : fields.parts)
          {
            for (const unsigned int d : {0, 1})
              {
                double values[NodalBasis::max_magnetic];
                apply_tensor_product(
                  identity,
                  basis.to_gauss,
                  &part.electric[std::size_t{c} * basis.n_electric +
                                 basis.electric_index(d, 0, 0)],
                  values);
                add(values, cell.permittivity * metric[2 * d]);
              }
            add(&part.magnetic[std::size_t{c} * n],
                space.media.permeability * jacobian.determinant() /
                  std::abs(s_x * s_y));
          }
        energies.push_back(energy);
        squares.push_back(square);
      }
  }
} // namespace polariton
