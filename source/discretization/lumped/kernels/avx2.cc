// The kernels as compiled with -mavx2 -mfma.

#define POLARITON_LANES 4

#include "loops.h"

namespace polariton::kernels
{
  KernelSet
  avx2_kernels(const unsigned int degree)
  {
    return make_kernel_set("avx2", degree);
  }
} // namespace polariton::kernels
