#include "common/search/species/lanes_avx512.h"
#include "common/search/species/vector_kernel.h"

namespace bitrade::species {

const VectorKernels kAvx512Kernels = {VectorKernel<Simd<Avx512, 1>, NarrowState>::kKernel,
                                      VectorKernel<Simd<Avx512, 2>, WideState>::kKernel};

}  // namespace bitrade::species
