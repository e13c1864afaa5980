#include <polariton/base/assertions.h>
#include <polariton/base/exceptions.h>
#include <polariton/solvers/sparse_cholesky.h>

#include <cholmod.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace polariton
{
  std::string
  SparseCholesky::describe_failure(const int status)
  {
    if (status == CHOLMOD_OUT_OF_MEMORY)
      return "The sparse factorisation ran out of memory. Take a coarser mesh, or set Scheme = leapfrog.";
    if (status == CHOLMOD_TOO_LARGE)
      return "The sparse factor would have more entries than 32-bit integers can number, however much memory there is. Take more ranks or a coarser mesh, or set Scheme = leapfrog.";
    return "The sparse factorisation failed with CHOLMOD's status " +
           std::to_string(status) + ".";
  }



  struct SparseCholesky::Cholmod
  {
    Cholmod()
    {
      cholmod_start(&common);
      common.print = 0;
    }

    Cholmod(const Cholmod &) = delete;

    ~Cholmod()
    {
      for (cholmod_dense **vector :
           {&right_hand_side, &solution, &work_y, &work_e})
        cholmod_free_dense(vector, &common);
      cholmod_free_triplet(&triplets, &common);
      cholmod_free_sparse(&matrix, &common);
      cholmod_free_factor(&factor, &common);
      cholmod_finish(&common);
    }

    [[noreturn]] static void
    refuse_singular_matrix()
    {
      throw ExcRunFailed(
        "The system matrix is singular to working precision: the cells are too far below the wavelength for a step this long. Are the frequencies and lengths in the right units? Else take a smaller Time stepping/Step, or larger cells at the tips.");
    }

    void
    check() const
    {
      if (common.status == CHOLMOD_NOT_POSDEF)
        refuse_singular_matrix();
      if (common.status < CHOLMOD_OK)
        throw ExcRunFailed(describe_failure(common.status));
    }

    /**
     * In the form L D L^T, CHOLMOD objects only to a pivot that is exactly
     * zero. One that is negative, or mere round-off, is as useless.
     */
    void
    check_pivots(const std::vector<double> &diagonal) const
    {
      const auto *const order  = static_cast<const int *>(factor->Perm);
      const auto *const starts = static_cast<const int *>(factor->p);
      const auto *const values = static_cast<const double *>(factor->x);
      for (std::size_t i = 0; i < factor->n; ++i)
        if (!(values[starts[i]] > std::numeric_limits<double>::epsilon() *
                                    std::abs(diagonal[order[i]])))
          refuse_singular_matrix();
    }

    /** Order the rows for little fill-in, with the @p kept ones last. */
    void
    analyze(const std::vector<std::size_t> &kept)
    {
      // The factors of plane meshes have small supernodes, and for one
      // right-hand side the simplicial form is the faster to solve with.
      common.supernodal = CHOLMOD_SIMPLICIAL;
      if (kept.empty())
        {
          factor = cholmod_analyze(matrix, &common);
          return;
        }

      std::vector<int> groups(matrix->nrow);
      std::vector<int> order(matrix->nrow);
      for (const std::size_t row : kept)
        groups[row] = kept.size() < groups.size() ? 1 : 0;
      cholmod_camd(matrix, nullptr, 0, groups.data(), order.data(), &common);
      check();
      std::copy_backward(kept.begin(), kept.end(), order.end());

      common.nmethods           = 1;
      common.method[0].ordering = CHOLMOD_GIVEN;
      common.postorder          = 0;
      factor = cholmod_analyze_p(matrix, order.data(), nullptr, 0, &common);
    }

    /**
     * Solve one of CHOLMOD's systems, and keep the result as the next
     * right-hand side.
     */
    double *
    solve(const int system)
    {
      cholmod_solve2(system,
                     factor,
                     right_hand_side,
                     nullptr,
                     &solution,
                     nullptr,
                     &work_y,
                     &work_e,
                     &common);
      check();
      std::swap(right_hand_side, solution);
      return static_cast<double *>(right_hand_side->x);
    }

    cholmod_common   common;
    cholmod_triplet *triplets        = nullptr;
    cholmod_sparse  *matrix          = nullptr;
    cholmod_factor  *factor          = nullptr;
    cholmod_dense   *right_hand_side = nullptr;
    cholmod_dense   *solution        = nullptr;
    cholmod_dense   *work_y          = nullptr;
    cholmod_dense   *work_e          = nullptr;
  };



  SparseCholesky::SparseCholesky(const std::size_t               size,
                                 const std::vector<MatrixEntry> &entries,
                                 const std::vector<std::size_t> &kept)
    : n_kept(kept.size())
  {
    if (size == 0)
      return;
    cholmod                = std::make_unique<Cholmod>();
    cholmod_common *common = &cholmod->common;

    std::vector<bool> is_empty(size, true);
    for (const MatrixEntry &entry : entries)
      {
        AssertIndexRange(entry.row, size);
        AssertIndexRange(entry.column, size);
        is_empty[entry.row] = false;
      }

    cholmod_triplet *&triplets = cholmod->triplets;
    triplets                   = cholmod_allocate_triplet(
      size,
      size,
      entries.size() + std::count(is_empty.begin(), is_empty.end(), true),
      -1,
      CHOLMOD_REAL,
      common);
    cholmod->check();

    std::vector<double> diagonal(size);
    const auto          add = [&](const MatrixEntry &entry) {
      static_cast<int *>(triplets->i)[triplets->nnz] = entry.row;
      static_cast<int *>(triplets->j)[triplets->nnz] = entry.column;
      static_cast<double *>(triplets->x)[triplets->nnz++] = entry.value;
      if (entry.row == entry.column)
        diagonal[entry.row] += entry.value;
    };
    for (const MatrixEntry &entry : entries)
      if (entry.row >= entry.column)
        add(entry);
    for (std::size_t row = 0; row < size; ++row)
      if (is_empty[row])
        add({row, row, 1.});

    cholmod->matrix = cholmod_triplet_to_sparse(triplets, 0, common);
    cholmod->check();
    cholmod_free_triplet(&triplets, common);

    cholmod->analyze(kept);
    cholmod->check();
    cholmod_factorize(cholmod->matrix, cholmod->factor, common);
    cholmod->check();
    cholmod->check_pivots(diagonal);
    cholmod_free_sparse(&cholmod->matrix, common);

    cholmod->right_hand_side = cholmod_zeros(size, 1, CHOLMOD_REAL, common);
    cholmod->check();
  }



  SparseCholesky::~SparseCholesky() = default;



  std::vector<MatrixEntry>
  SparseCholesky::extract_schur_complement()
  {
    if (n_kept == 0)
      return {};

    // It is the product of the last columns of L D L^T. Each starts with its
    // entry of D. With the identity in their place, the triangular solves stop
    // at the kept rows.
    const cholmod_factor &factor = *cholmod->factor;
    const std::size_t     first  = factor.n - n_kept;
    std::vector<double>   product(n_kept * n_kept);
    std::vector<double>   column(n_kept);
    for (std::size_t k = 0; k < n_kept; ++k)
      {
        const int        start  = static_cast<const int *>(factor.p)[first + k];
        const int *const rows   = static_cast<const int *>(factor.i) + start;
        double *const    values = static_cast<double *>(factor.x) + start;
        const int        length =
          std::exchange(static_cast<int *>(factor.nz)[first + k], 1);
        const double pivot = std::exchange(values[0], 1.);

        std::fill(column.begin(), column.end(), 0.);
        for (int i = 0; i < length; ++i)
          column[rows[i] - first] = values[i];
        for (int i = 0; i < length; ++i)
          {
            const std::size_t row   = rows[i] - first;
            const double      scale = pivot * values[i];
            for (std::size_t j = k; j <= row; ++j)
              product[row * n_kept + j] += scale * column[j];
          }
      }

    std::vector<MatrixEntry> entries;
    for (std::size_t i = 0; i < n_kept; ++i)
      for (std::size_t j = 0; j <= i; ++j)
        if (const double value = product[i * n_kept + j]; value != 0.)
          entries.push_back({i, j, value});
    return entries;
  }



  void
  SparseCholesky::solve(double                              *values,
                        const std::function<void(double *)> &solve_kept) const
  {
    if (!cholmod)
      return solve_kept ? solve_kept(values) : void();

    const std::size_t size  = cholmod->factor->n;
    const int *const  order = static_cast<const int *>(cholmod->factor->Perm);
    auto *ordered = static_cast<double *>(cholmod->right_hand_side->x);
    for (std::size_t i = 0; i < size; ++i)
      ordered[i] = values[order[i]];

    if (solve_kept)
      solve_kept(cholmod->solve(CHOLMOD_LD) + (size - n_kept));
    ordered = cholmod->solve(solve_kept ? CHOLMOD_Lt : CHOLMOD_LDLt);

    for (std::size_t i = 0; i < size; ++i)
      values[order[i]] = ordered[i];
  }
} // namespace polariton
