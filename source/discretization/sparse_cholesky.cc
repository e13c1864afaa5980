#include <polariton/base/exceptions.h>
#include <polariton/discretization/sparse_cholesky.h>

#include <cholmod.h>

#include <algorithm>

namespace polariton
{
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

    void
    check() const
    {
      if (common.status == CHOLMOD_NOT_POSDEF)
        throw ExcRunFailed(
          "The system matrix is singular to working precision. Take a smaller time step, or fewer refinements at the tips.");
      if (common.status < CHOLMOD_OK)
        throw ExcRunFailed(
          "The sparse factorisation ran out of memory. Take a coarser mesh, or set Scheme = leapfrog.");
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
                                 const std::vector<MatrixEntry> &entries)
  {
    if (size == 0)
      return;
    cholmod                = std::make_unique<Cholmod>();
    cholmod_common *common = &cholmod->common;

    cholmod_triplet *&triplets = cholmod->triplets;
    triplets                   = cholmod_allocate_triplet(
      size, size, entries.size(), -1, CHOLMOD_REAL, common);
    cholmod->check();
    for (const MatrixEntry &entry : entries)
      if (entry.row >= entry.column)
        {
          static_cast<int *>(triplets->i)[triplets->nnz]      = entry.row;
          static_cast<int *>(triplets->j)[triplets->nnz]      = entry.column;
          static_cast<double *>(triplets->x)[triplets->nnz++] = entry.value;
        }
    cholmod->matrix = cholmod_triplet_to_sparse(triplets, 0, common);
    cholmod->check();
    cholmod_free_triplet(&triplets, common);

    // The factors of plane meshes have small supernodes, and for one right-hand
    // side the simplicial form is the faster to solve with.
    common->supernodal = CHOLMOD_SIMPLICIAL;
    cholmod->factor    = cholmod_analyze(cholmod->matrix, common);
    cholmod->check();
    cholmod_factorize(cholmod->matrix, cholmod->factor, common);
    cholmod->check();
    cholmod_free_sparse(&cholmod->matrix, common);

    cholmod->right_hand_side = cholmod_zeros(size, 1, CHOLMOD_REAL, common);
    cholmod->check();
  }



  SparseCholesky::~SparseCholesky() = default;



  void
  SparseCholesky::solve(double *values) const
  {
    if (!cholmod)
      return;
    const std::size_t size = cholmod->factor->n;
    std::copy_n(values,
                size,
                static_cast<double *>(cholmod->right_hand_side->x));
    cholmod_solve2(CHOLMOD_A,
                   cholmod->factor,
                   cholmod->right_hand_side,
                   nullptr,
                   &cholmod->solution,
                   nullptr,
                   &cholmod->work_y,
                   &cholmod->work_e,
                   &cholmod->common);
    cholmod->check();
    std::copy_n(static_cast<const double *>(cholmod->solution->x),
                size,
                values);
  }
} // namespace polariton
