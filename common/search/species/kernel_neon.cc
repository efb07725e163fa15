// NEON is part of every 64-bit ARM processor, so this file needs no flags of its own.

#ifdef __AARCH64EL__

#include "common/search/species/lanes_neon.h"
#include "common/search/species/vector_kernel.h"

namespace bitrade::species {

const Kernel<NarrowState> kNarrowNeonKernel = VectorKernel<Simd<Neon, 4>, NarrowState>::kKernel;
const Kernel<FullState> kFullNeonKernel = VectorKernel<Simd<NeonFullTables, 6>, FullState>::kKernel;

}  // namespace bitrade::species

#endif  // __AARCH64EL__
