#include <polariton/discretization/with_degree.h>
#include <polariton/solvers/condensed_solver.h>

#include <algorithm>

namespace polariton
{
  namespace
  {
    bool
    is_metal(const Space::Face &face)
    {
      return face.kind == Space::Face::Kind::pec;
    }

    /**
     * Rows of the triangle are padded to this multiple, for the vector units.
     */
    constexpr unsigned int
    padded(const unsigned int length)
    {
      return (length + 3) / 4 * 4;
    }

    /** The product of two arrays whose length is a multiple of four. */
    double
    inner_product(const double *a, const double *b, const unsigned int length)
    {
      double sums[4] = {};
      for (unsigned int j = 0; j < length; j += 4)
        for (unsigned int k = 0; k < 4; ++k)
          sums[k] += a[j + k] * b[j + k];
      return (sums[0] + sums[2]) + (sums[1] + sums[3]);
    }
  } // namespace



  CondensedSolver::CondensedSolver(
    const Space                                    &space,
    const std::function<SmallMatrix(unsigned int)> &cell_matrix)
    : space(space)
    , skeleton(space.n_edges * space.basis.degree)
  {
    const NodalBasis  &basis = space.basis;
    const unsigned int r     = basis.degree;
    for (const unsigned int component : {0, 1})
      for (unsigned int i = basis.electric_index(component, 0, 1);
           i < basis.electric_index(component, 0, r);
           ++i)
        order.push_back(i);
    for (unsigned int k = 0; k < 4 * r; ++k)
      order.push_back(basis.face_index(k / r) + k % r);

    std::vector<MatrixEntry> entries;
    entries.reserve(space.cells.size() * 2 * r * (4 * r + 1));
    for (unsigned int c = 0; c < space.cells.size(); ++c)
      {
        const SmallMatrix schur = condense(cell_matrix(c));
        if (c == 0)
          factors.reserve(factors.size() * space.cells.size());
        add_entries(space.cells[c], schur, entries);
        for (const Space::Face &face : space.cells[c].faces)
          if (is_metal(face))
            wall_matrices.push_back(schur);
      }
    solver.emplace(space.make_edge_exchange(r),
                   std::move(entries),
                   space.communicator);
  }



  SmallMatrix
  CondensedSolver::condense(const SmallMatrix &matrix)
  {
    const unsigned int n_outer = 4 * space.basis.degree;
    const unsigned int n_inner = order.size() - n_outer;
    const auto         block   = [&](const unsigned int row,
                           const unsigned int m,
                           const unsigned int column,
                           const unsigned int n) {
      SmallMatrix result(m, n);
      for (unsigned int i = 0; i < m; ++i)
        for (unsigned int j = 0; j < n; ++j)
          result(i, j) = matrix(order[row + i], order[column + j]);
      return result;
    };

    const SmallMatrix inverse =
      block(0, n_inner, 0, n_inner).inverse_cholesky_factor(n_inner);
    const SmallMatrix coupling = inverse * block(0, n_inner, n_inner, n_outer);
    SmallMatrix       schur    = block(n_inner, n_outer, n_inner, n_outer);
    for (unsigned int i = 0; i < n_inner; ++i)
      {
        factors.insert(factors.end(),
                       &inverse(i, 0),
                       &inverse(i, 0) + padded(i + 1));
        factors.insert(factors.end(),
                       &coupling(i, 0),
                       &coupling(i, 0) + n_outer);
        for (unsigned int a = 0; a < n_outer; ++a)
          for (unsigned int b = 0; b < n_outer; ++b)
            schur(a, b) -= coupling(i, a) * coupling(i, b);
      }
    return schur;
  }



  void
  CondensedSolver::add_entries(const Space::Cell        &cell,
                               const SmallMatrix        &schur,
                               std::vector<MatrixEntry> &entries) const
  {
    const unsigned int r = space.basis.degree;
    for (unsigned int f = 0; f < 4; ++f)
      for (unsigned int g = 0; g < 4; ++g)
        {
          const Space::Face &row_face    = cell.faces[f];
          const Space::Face &column_face = cell.faces[g];
          const std::size_t  row         = std::size_t{row_face.edge} * r;
          const std::size_t  column      = std::size_t{column_face.edge} * r;
          if (is_metal(row_face) || is_metal(column_face) || row < column)
            continue;

          SmallMatrix block(r, r);
          for (unsigned int k = 0; k < r * r; ++k)
            block(k / r, k % r) = schur(f * r + k / r, g * r + k % r);
          if (row_face.is_hanging())
            block =
              space.basis.to_half_edge[row_face.half()].transposed() * block;
          if (column_face.is_hanging())
            block = block * space.basis.to_half_edge[column_face.half()];

          for (unsigned int i = 0; i < r; ++i)
            for (unsigned int j = 0; j < (row == column ? i + 1 : r); ++j)
              entries.push_back({row + i, column + j, block(i, j)});
        }
  }



  template <unsigned int r>
  void
  CondensedSolver::eliminate(std::vector<double> &values)
  {
    constexpr unsigned int n_outer     = 4 * r;
    constexpr unsigned int n_inner     = 2 * r * (r - 1);
    const double          *factor      = factors.data();
    double                *cell_values = values.data();
    for (const Space::Cell &cell : space.cells)
      {
        double local[n_inner + n_outer];
        for (unsigned int k = 0; k < n_inner + n_outer; ++k)
          local[k] = cell_values[order[k]];
        double outer[n_outer];
        std::copy_n(local + n_inner, n_outer, outer);

        for (unsigned int i = 0; i != n_inner; ++i)
          {
            const double y = inner_product(factor, local, padded(i + 1));
            factor += padded(i + 1);
            for (unsigned int a = 0; a < n_outer; ++a)
              outer[a] -= factor[a] * y;
            factor += n_outer;
            cell_values[order[i]] = y;
          }

        for (unsigned int f = 0; f < 4; ++f)
          space.add_to_skeleton(cell.faces[f], outer + f * r, skeleton);
        cell_values += n_inner + n_outer;
      }
  }



  template <unsigned int r>
  void
  CondensedSolver::substitute(std::vector<double> &values) const
  {
    // Backwards, to meet the factors that are still in cache.
    constexpr unsigned int n_outer = 4 * r;
    constexpr unsigned int n_inner = 2 * r * (r - 1);
    for (std::size_t c = space.cells.size(); c-- > 0;)
      {
        const double *factor =
          factors.data() + factors.size() / space.cells.size() * c;
        double *const cell_values = &values[c * (n_inner + n_outer)];
        double        local[n_inner + n_outer] = {};
        double        outer[n_outer];
        for (unsigned int f = 0; f < 4; ++f)
          space.read_from_skeleton(space.cells[c].faces[f],
                                   skeleton,
                                   outer + f * r);

        for (unsigned int i = 0; i != n_inner; ++i)
          {
            const unsigned int length = padded(i + 1);
            const double       y      = cell_values[order[i]] -
                             inner_product(factor + length, outer, n_outer);
            for (unsigned int j = 0; j < length; j += 4)
              for (unsigned int k = 0; k < 4; ++k)
                local[j + k] += factor[j + k] * y;
            factor += length + n_outer;
          }

        std::copy_n(outer, n_outer, local + n_inner);
        for (unsigned int k = 0; k < n_inner + n_outer; ++k)
          cell_values[order[k]] = local[k];
      }
  }



  void
  CondensedSolver::solve(std::vector<double>       &values,
                         const std::vector<double> &walls)
  {
    const unsigned int r = space.basis.degree;
    std::fill(skeleton.begin(), skeleton.end(), 0.);
    with_degree(r, [&](const auto degree) { eliminate<degree>(values); });

    for (std::size_t w = 0; w < walls.size() / r; ++w)
      for (unsigned int f = 0; f < 4; ++f)
        {
          const auto [cell, face]             = space.metal_faces[w];
          double pull[NodalBasis::max_degree] = {};
          for (unsigned int k = 0; k < r * r; ++k)
            pull[k / r] -= wall_matrices[w](f * r + k / r, face * r + k % r) *
                           walls[w * r + k % r];
          space.add_to_skeleton(space.cells[cell].faces[f], pull, skeleton);
        }

    // The rows on metal are those of the identity.
    for (std::size_t w = 0; w < space.metal_faces.size(); ++w)
      {
        const auto [cell, face] = space.metal_faces[w];
        for (unsigned int i = 0; i < r; ++i)
          skeleton[std::size_t{space.cells[cell].faces[face].edge} * r + i] =
            walls.empty() ? 0. : walls[w * r + i];
      }

    solver->solve(skeleton);
    with_degree(r, [&](const auto degree) { substitute<degree>(values); });
  }
} // namespace polariton
