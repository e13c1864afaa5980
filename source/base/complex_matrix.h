#ifndef polariton_base_complex_matrix_h
#define polariton_base_complex_matrix_h

#include <polariton/base/assertions.h>

#include <complex>
#include <vector>

namespace polariton
{
  using Complex       = std::complex<double>;
  using ComplexVector = std::vector<Complex>;

  constexpr Complex imaginary_unit{0., 1.};

  /**
   * A rectangle of complex numbers that someone else owns, stored by columns.
   */
  template <typename Number>
  struct MatrixView
  {
    MatrixView
    rows(const std::size_t first, const std::size_t count) const
    {
      AssertIndexRange(first + count, n_rows + 1);
      return {data + first, count, n_columns, stride};
    }

    MatrixView
    columns(const std::size_t first, const std::size_t count) const
    {
      AssertIndexRange(first + count, n_columns + 1);
      return {data + first * stride, n_rows, count, stride};
    }

    operator MatrixView<const Number>() const
    {
      return {data, n_rows, n_columns, stride};
    }

    Number     *data;
    std::size_t n_rows;
    std::size_t n_columns;
    /** From one column to the next. */
    std::size_t stride;
  };

  template <typename Number>
  MatrixView<Number>
  as_column(Number *data, const std::size_t size)
  {
    return {data, size, 1, size};
  }

  template <typename Vector>
  auto
  as_column(Vector &vector)
  {
    return as_column(vector.data(), vector.size());
  }

  /** result += factor a b */
  void
  add_product(MatrixView<Complex>       result,
              Complex                   factor,
              MatrixView<const Complex> a,
              MatrixView<const Complex> b);

  /** The same with the conjugate transpose of @p a. */
  void
  add_adjoint_product(MatrixView<Complex>       result,
                      Complex                   factor,
                      MatrixView<const Complex> a,
                      MatrixView<const Complex> b);

  /**
   * A dense complex matrix on LAPACK. Unlike dealii::LAPACKFullMatrix, it grows
   * by columns in place, and multiplies parts of itself.
   */
  class ComplexMatrix
  {
  public:
    ComplexMatrix() = default;

    ComplexMatrix(std::size_t n_rows, std::size_t n_columns);

    std::size_t
    m() const
    {
      return n_rows;
    }

    std::size_t
    n() const
    {
      return n_columns;
    }

    Complex &
    operator()(const std::size_t i, const std::size_t j)
    {
      AssertIndexRange(i, n_rows);
      AssertIndexRange(j, n_columns);
      return values[j * n_rows + i];
    }

    const Complex &
    operator()(const std::size_t i, const std::size_t j) const
    {
      AssertIndexRange(i, n_rows);
      AssertIndexRange(j, n_columns);
      return values[j * n_rows + i];
    }

    Complex *
    column(const std::size_t j)
    {
      return values.data() + j * n_rows;
    }

    const Complex *
    column(const std::size_t j) const
    {
      return values.data() + j * n_rows;
    }

    MatrixView<Complex>
    view()
    {
      return {values.data(), n_rows, n_columns, n_rows};
    }

    MatrixView<const Complex>
    view() const
    {
      return {values.data(), n_rows, n_columns, n_rows};
    }

    /** The entries that remain keep their place, and new ones are zero. */
    void
    resize(std::size_t new_rows, std::size_t new_columns);

    /** Add a multiple of a matrix of the same size. */
    void
    add(Complex factor, const ComplexMatrix &other);

    /**
     * Replace the matrix by its LU factors. Returns false if it is singular.
     */
    bool
    factorize();

    /** After factorize(): replace right-hand sides by the solutions. */
    void
    solve(MatrixView<Complex> vectors) const;

    /** The eigenvalues, and a matrix of right eigenvectors of length one. */
    std::pair<ComplexVector, ComplexMatrix>
    eigenpairs() const;

    /** By columns. */
    ComplexVector values;

  private:
    std::size_t      n_rows    = 0;
    std::size_t      n_columns = 0;
    std::vector<int> pivots;
  };
} // namespace polariton

#endif
