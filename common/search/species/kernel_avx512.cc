#include "common/search/species/lanes_avx512.h"
#include "common/search/species/vector_kernel.h"

namespace bitrade::species {

const Kernel<NarrowState> kNarrowAvx512Kernel = VectorKernel<Simd<Avx512, 1>, NarrowState>::kKernel;
const Kernel<FullState> kFullAvx512Kernel =
    VectorKernel<Simd<Avx512FullTables, 2>, FullState>::kKernel;

}  // namespace bitrade::species
