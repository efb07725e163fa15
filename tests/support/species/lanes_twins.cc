#include "tests/support/species/lanes_twins.h"

#include "common/search/species/lanes.h"
#include "common/search/species/lanes_neon.h"

namespace bitrade::species {

const char* DiffersFromTwins([[maybe_unused]] InstructionSet path, [[maybe_unused]] uint64_t seed) {
#ifdef __x86_64__
  if (path == InstructionSet::kAvx2) return Avx2DiffersFromTwins(seed);
  if (path == InstructionSet::kAvx512) return Avx512DiffersFromTwins(seed);
#endif
#ifdef __AARCH64EL__
  if (path == InstructionSet::kNeon) {
    const char* const narrow = DiffersFromTwins<Simd<Neon, 4>>(seed);
    return narrow != nullptr ? narrow : DiffersFromTwins<Simd<NeonFullTables, 6>>(seed);
  }
#endif
  return nullptr;
}

}  // namespace bitrade::species
