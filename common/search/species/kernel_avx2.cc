#include "common/search/species/lanes_avx2.h"
#include "common/search/species/vector_kernel.h"

namespace bitrade::species {

const Kernel<NarrowState> kNarrowAvx2Kernel = VectorKernel<Simd<Avx2, 2>, NarrowState>::kKernel;
const Kernel<WideState> kWideAvx2Kernel = VectorKernel<Simd<Avx2, 3>, WideState>::kKernel;
const Kernel<FullState> kFullAvx2Kernel = VectorKernel<Simd<Avx2FullTables, 3>, FullState>::kKernel;

}  // namespace bitrade::species
