#include "frequency_domain/sweep/reduced_model.h"

#include <algorithm>
#include <limits>

#include "solvers/orthonormal_basis.h"

namespace polariton
{
  namespace
  {
    /**
     * So many random test functions tell a norm within a factor of two or so.
     */
    constexpr unsigned int n_tests = 3;
  } // namespace



  ReducedModel::ReducedModel(HarmonicSolver       &solver,
                             const BlochCondition &bloch,
                             const double          omega)
    : matrix(solver.matrix)
    , bloch(bloch)
    , weights(matrix.norm_weights())
    , is_shifted(weights.size())
    , columns(weights.size(), 0)
    , projections(matrix.terms.size())
  {
    const HarmonicSpace &space = matrix.space;
    for (std::size_t c = 0; c < space.links.size() && bloch.delay != 0.; ++c)
      for (const HarmonicSpace::Link &link : space.links[c])
        is_shifted[c * space.n_per_cell + link.coefficient] =
          link.bloch_axis == 0U;

    for (unsigned int seed = 0; seed < n_tests; ++seed)
      {
        ComplexVector test =
          random_vector(columns.m(), seed, space.space.communicator);
        for (std::size_t i = 0; i < test.size(); ++i)
          test[i] *= weights[i];
        test = solver.solve(std::move(test));
        shift(test, std::conj(bloch.factors(omega)[0]));
        append(test);
      }
  }



  std::size_t
  ReducedModel::size() const
  {
    return columns.n() - n_tests;
  }



  void
  ReducedModel::shift(ComplexVector &vector, const Complex factor) const
  {
    for (std::size_t i = 0; i < vector.size() && bloch.delay != 0.; ++i)
      if (is_shifted[i])
        vector[i] *= factor;
  }



  void
  ReducedModel::unshift(CellLoads &loads, const double omega) const
  {
    const std::size_t n      = matrix.space.n_per_cell;
    const Complex     factor = std::conj(bloch.factors(omega)[0]);
    for (std::size_t l = 0; l < loads.cells.size(); ++l)
      for (std::size_t i = 0; i < matrix.space.n_on_faces; ++i)
        if (is_shifted[loads.cells[l] * n + i])
          loads.values[l * n + i] *= factor;
  }



  ComplexVector
  ReducedModel::add(ComplexVector gap, const double omega)
  {
    shift(gap, std::conj(bloch.factors(omega)[0]));
    ComplexVector parts =
      orthonormalize(gap,
                     columns.view().columns(n_tests, size()),
                     weights,
                     matrix.space.space.communicator);
    if (std::abs(parts.back()) > 1e-8 * norm_of(parts))
      append(gap);

    parts.insert(parts.begin(), n_tests, 0.);
    parts.resize(columns.n());
    return parts;
  }



  void
  ReducedModel::add_correction(const Answer   &answer,
                               ComplexVector   loads,
                               const double    omega,
                               HarmonicSolver &solver)
  {
    Assert(bloch.delay == 0., dealii::ExcNotImplemented());
    matrix.subtract_product(loads,
                            omega,
                            expand(as_column(answer.coordinates), omega));
    add(solver.solve(std::move(loads)), omega);
  }



  ComplexMatrix
  ReducedModel::images_of(const HarmonicOperator::Block &block) const
  {
    const std::size_t    n = matrix.space.n_per_cell, first = block.cell * n;
    const Complex *const last  = columns.column(columns.n() - 1) + first;
    const auto           begin = is_shifted.begin() + first,
               end             = begin + matrix.space.n_on_faces;
    ComplexMatrix images(n, std::find(begin, end, true) == end ? 1 : 3);
    if (images.n() == 1)
      {
        block.add_product(images.column(0), 1., last);
        return images;
      }

    for (const bool from : {false, true})
      {
        ComplexVector part(n), image(n);
        for (std::size_t i = 0; i < n; ++i)
          part[i] = is_shifted[first + i] == from ? last[i] : 0.;
        block.add_product(image.data(), 1., part.data());
        for (std::size_t i = 0; i < n; ++i)
          images(i,
                 is_shifted[first + i] == from ? 0 :
                 from                          ? 1 :
                                                 2) += image[i];
      }
    return images;
  }



  void
  ReducedModel::append(const ComplexVector &column)
  {
    columns.resize(columns.m(), columns.n() + 1);
    const std::size_t n = columns.n(), n_per_cell = matrix.space.n_per_cell;
    std::copy(column.begin(), column.end(), columns.column(n - 1));

    // A block is real and symmetric but for its factor, so one product with it
    // gives both the new column and the new row.
    constexpr std::array<unsigned int, 3> opposite = {{0, 2, 1}};
    ComplexMatrix new_columns(n, 3 * matrix.terms.size()),
      new_rows = new_columns;
    for (std::size_t c = 0; c < matrix.space.links.size(); ++c)
      for (const auto &[t, b] : matrix.blocks_of_cells[c])
        {
          const HarmonicOperator::Block &block  = matrix.terms[t].blocks[b];
          const ComplexMatrix            images = images_of(block);
          ComplexMatrix                  products(n, images.n());
          add_adjoint_product(products.view(),
                              1.,
                              columns.view().rows(c * n_per_cell, n_per_cell),
                              images.view());

          // Round-off must not pass for loss.
          products(n - 1, 0).imag(0.);
          for (unsigned int power = 0; power < images.n(); ++power)
            for (std::size_t j = 0; j < n; ++j)
              {
                new_columns(j, 3 * t + power) +=
                  block.factor * products(j, power);
                new_rows(j, 3 * t + opposite[power]) +=
                  block.factor * std::conj(products(j, power));
              }
        }
    matrix.space.space.communicator.sum(new_columns.values);
    matrix.space.space.communicator.sum(new_rows.values);

    for (std::size_t t = 0; t < projections.size(); ++t)
      for (unsigned int power = 0; power < (bloch.delay == 0. ? 1 : 3); ++power)
        {
          ComplexMatrix &projection = projections[t][power];
          projection.resize(n, n);
          for (std::size_t j = 0; j < n; ++j)
            {
              projection(j, n - 1) = new_columns(j, 3 * t + power);
              projection(n - 1, j) = new_rows(j, 3 * t + power);
            }
        }
  }



  void
  ReducedModel::add_term(ComplexMatrix    &sum,
                         const Complex     factor,
                         const std::size_t term,
                         const double      omega) const
  {
    const Complex                along_x = bloch.factors(omega)[0];
    const std::array<Complex, 3> factors = {
      {factor, factor * along_x, factor * std::conj(along_x)}};
    for (unsigned int power = 0;
         power < 3 && factor != 0. && projections[term][power].n() > 0;
         ++power)
      sum.add(factors[power], projections[term][power]);
  }



  std::vector<ReducedModel::Answer>
  ReducedModel::solve(const double                        omega,
                      const std::vector<const Complex *> &loads) const
  {
    const std::size_t   n = columns.n();
    ComplexMatrix       whole(n, n), system(size(), size());
    const ComplexVector coefficients =
      matrix.coefficients(omega, matrix.stretching_at(omega));
    for (std::size_t t = 0; t < coefficients.size(); ++t)
      add_term(whole, coefficients[t], t, omega);
    for (std::size_t j = 0; j < size(); ++j)
      std::copy_n(&whole(n_tests, n_tests + j), size(), system.column(j));
    const bool is_regular = system.factorize();

    std::vector<Answer> answers;
    for (const Complex *const load : loads)
      {
        ComplexVector residual(load, load + n_tests), coordinates(n);
        if (is_regular)
          {
            std::copy(load + n_tests, load + n, coordinates.begin() + n_tests);
            system.solve(as_column(coordinates).rows(n_tests, size()));
          }
        add_product(as_column(residual),
                    -1.,
                    whole.view().rows(0, n_tests),
                    as_column(coordinates));

        const double length =
          std::max(norm_of(coordinates), std::numeric_limits<double>::min());
        answers.push_back({std::move(coordinates),
                           norm_of(residual) / std::sqrt(n_tests) / length});
      }
    return answers;
  }



  ComplexVector
  ReducedModel::expand(const MatrixView<const Complex> coordinates,
                       const double                    omega) const
  {
    ComplexVector vector(columns.m());
    add_product(as_column(vector),
                1.,
                columns.view().columns(0, coordinates.n_rows),
                coordinates);
    shift(vector, bloch.factors(omega)[0]);
    return vector;
  }
} // namespace polariton
