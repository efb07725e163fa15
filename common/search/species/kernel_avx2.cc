#include "common/search/species/lanes_avx2.h"
#include "common/search/species/vector_kernel.h"

namespace bitrade::species {

const VectorKernels kAvx2Kernels = {VectorKernel<Simd<Avx2, 2>, NarrowState>::kKernel,
                                    VectorKernel<Simd<Avx2, 3>, WideState>::kKernel};

}  // namespace bitrade::species
