#include <polariton/discretization/consistent_mass.h>
#include <polariton/discretization/with_degree.h>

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



  SmallMatrix
  ConsistentMass::electric_matrix(const unsigned int cell) const
  {
    AssertIndexRange(cell, space.cells.size());
    const unsigned int r    = space.basis.degree;
    const unsigned int n    = r + 1;
    const unsigned int half = n * r;
    SmallMatrix        matrix(2 * half, 2 * half);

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
                double line[NodalBasis::max_degree + 1] = {};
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
    return matrix;
  }



  template <unsigned int r>
  double
  ConsistentMass::sum_squares(const std::vector<double> &electric) const
  {
    constexpr unsigned int n         = r + 1;
    const double *const    to_along  = &along(0, 0);
    const double *const    to_across = &across(0, 0);

    double sum = 0.;
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      if (!space.cells[cell].in_layer)
        {
          // By component, point along it and point across it.
          double values[2][n][n];
          for (unsigned int c = 0; c < 2; ++c)
            {
              const double *const nodal = &electric[(2 * cell + c) * n * r];
              for (unsigned int p = 0; p < n; ++p)
                {
                  double line[r] = {};
                  for (unsigned int j = 0; j < n; ++j)
                    for (unsigned int i = 0; i < r; ++i)
                      line[i] += to_across[p * n + j] * nodal[j * r + i];
                  for (unsigned int q = 0; q < n; ++q)
                    {
                      double value = 0.;
                      for (unsigned int i = 0; i < r; ++i)
                        value += to_along[q * r + i] * line[i];
                      values[c][q][p] = value;
                    }
                }
            }

          for (unsigned int qy = 0; qy < n; ++qy)
            for (unsigned int qx = 0; qx < n; ++qx)
              {
                const auto &[xx, xy, yy] = weights[(cell * n + qy) * n + qx];
                const double x           = values[0][qx][qy];
                const double y           = values[1][qy][qx];
                sum += xx * x * x + 2. * xy * x * y + yy * y * y;
              }
        }
    return sum;
  }



  double
  ConsistentMass::electric_square(const std::vector<double> &electric) const
  {
    AssertDimension(electric.size(),
                    space.cells.size() * space.basis.n_electric);
    return with_degree(space.basis.degree,
                       [&](const auto r) { return sum_squares<r>(electric); });
  }
} // namespace polariton
