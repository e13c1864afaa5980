#include <polariton/discretization/consistent_mass.h>
#include <polariton/discretization/with_degree.h>

#include "base/lanes.h"

namespace polariton
{
  ConsistentMass::ConsistentMass(const Space &space)
    : space(space)
    , along(
        space.basis.gauss.values(Nodes::gauss(space.basis.degree + 1).points))
    , across(
        space.basis.lobatto.values(Nodes::gauss(space.basis.degree + 1).points))
  {
    const Nodes &rule = Nodes::gauss(space.basis.degree + 1);
    weights.reserve(space.cells.size() * rule.size() * rule.size());
    for (const Space::Cell &cell : space.cells)
      {
        for (unsigned int qy = 0; qy < rule.size(); ++qy)
          for (unsigned int qx = 0; qx < rule.size(); ++qx)
            {
              weights.push_back(
                cell.electric_metric({rule.points[qx], rule.points[qy]}));
              for (double &entry : weights.back())
                entry *= rule.weights[qx] * rule.weights[qy];
            }
        for (unsigned int k = 0; k < space.basis.n_magnetic; ++k)
          magnetic.push_back(space.basis.magnetic_weight(k) *
                             space.magnetic_density(cell, k));
      }
  }



  template <unsigned int r>
  void
  ConsistentMass::integrate(const unsigned int cell, SmallMatrix &matrix) const
  {
    constexpr unsigned int n    = r + 1;
    constexpr unsigned int half = n * r;

    // A shape function is a product of one factor in x and one in y. Sum over x
    // first, for each pair of factors, and then over y.
    for (const unsigned int c : {0, 1})
      for (unsigned int d = 0; d <= c; ++d)
        {
          const SmallMatrix &row_x    = c == 0 ? along : across;
          const SmallMatrix &row_y    = c == 0 ? across : along;
          const SmallMatrix &column_x = d == 0 ? along : across;
          const SmallMatrix &column_y = d == 0 ? across : along;
          const auto         index    = [&](const unsigned int component,
                                 const unsigned int x,
                                 const unsigned int y) {
            return component == 0 ? y * r + x : half + x * r + y;
          };

          for (unsigned int ax = 0; ax < row_x.n(); ++ax)
            for (unsigned int bx = 0; bx < column_x.n(); ++bx)
              {
                double line[n] = {};
                for (unsigned int qy = 0; qy < n; ++qy)
                  for (unsigned int qx = 0; qx < n; ++qx)
                    line[qy] +=
                      row_x(qx, ax) * column_x(qx, bx) *
                      weights[(std::size_t{cell} * n + qy) * n + qx][c + d];

                for (unsigned int ay = 0; ay < row_y.n(); ++ay)
                  for (unsigned int by = 0; by < column_y.n(); ++by)
                    {
                      double sum = 0.;
                      for (unsigned int qy = 0; qy < n; ++qy)
                        sum += row_y(qy, ay) * column_y(qy, by) * line[qy];
                      matrix(index(c, ax, ay), index(d, bx, by)) = sum;
                      matrix(index(d, bx, by), index(c, ax, ay)) = sum;
                    }
              }
        }
  }



  SmallMatrix
  ConsistentMass::electric_matrix(const unsigned int cell) const
  {
    AssertIndexRange(cell, space.cells.size());
    SmallMatrix matrix(space.basis.n_electric, space.basis.n_electric);
    with_degree(space.basis.degree,
                [&](const auto r) { integrate<r>(cell, matrix); });
    return matrix;
  }



  template <unsigned int r>
  double
  ConsistentMass::sum_squares(const std::vector<double> &electric) const
  {
    constexpr unsigned int n         = r + 1;
    const double *const    to_along  = &along(0, 0);
    const double *const    to_across = &across(0, 0);

    Lanes sum = {};
    for (std::size_t index = 0; index < LaneBatch::count(space.cells.size());
         ++index)
      {
        const LaneBatch batch(index, space.cells.size());
        Lanes           counts = {};
        for (unsigned int lane = 0; lane < batch.n_cells; ++lane)
          counts[lane] = space.cells[batch.cells[lane]].in_layer ? 0. : 1.;
        if (counts[0] + counts[1] + counts[2] + counts[3] == 0.)
          continue;

        Lanes nodal[2 * n * r];
        batch.load(electric.data(), nodal);

        // By component, point along it and point across it.
        Lanes values[2][n][n] = {};
        for (unsigned int c = 0; c < 2; ++c)
          for (unsigned int p = 0; p < n; ++p)
            for (unsigned int i = 0; i < r; ++i)
              {
                Lanes line = {};
                for (unsigned int j = 0; j < n; ++j)
                  line += to_across[p * n + j] * nodal[(c * n + j) * r + i];
                for (unsigned int q = 0; q < n; ++q)
                  values[c][q][p] += to_along[q * r + i] * line;
              }

        Lanes metric[3 * n * n];
        batch.load(weights.front().data(), metric);
        for (unsigned int q = 0; q < n * n; ++q)
          {
            const Lanes x = values[0][q % n][q / n];
            const Lanes y = values[1][q / n][q % n];
            sum +=
              counts * (metric[3 * q] * x * x + 2. * metric[3 * q + 1] * x * y +
                        metric[3 * q + 2] * y * y);
          }
      }
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
  }



  double
  ConsistentMass::electric_square(const std::vector<double> &electric) const
  {
    AssertDimension(electric.size(),
                    space.cells.size() * space.basis.n_electric);
    double sum = 0.;
    with_degree(space.basis.degree, [&](const auto r) {
      vectorized([&] { sum = sum_squares<r>(electric); });
    });
    return sum;
  }
} // namespace polariton
