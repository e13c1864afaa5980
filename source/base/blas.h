#ifndef polariton_base_blas_h
#define polariton_base_blas_h

/**
 * Precautions for OpenBLAS, which the system may put in the place of any BLAS.
 * With another BLAS, these functions do nothing.
 */
namespace polariton::Blas
{
  /**
   * Keep a threaded OpenBLAS to one thread, unless the user has set
   * OPENBLAS_NUM_THREADS. Otherwise each rank, and each worker of a sweep,
   * would compute on all cores.
   */
  void
  limit_threads();

  /**
   * Have OpenBLAS map its work buffer now, or throw ExcInput if the process's
   * limits leave no room for it. Left to itself, OpenBLAS maps the buffer at
   * its first large operation, and retries for ever if that fails. It keeps the
   * buffer, so all later checks of the free memory allow for it.
   */
  void
  reserve_buffer();
} // namespace polariton::Blas

#endif
