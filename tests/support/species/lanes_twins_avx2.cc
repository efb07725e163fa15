#include "common/search/species/lanes.h"
#include "common/search/species/lanes_avx2.h"
#include "tests/support/species/lanes_twins.h"

namespace bitrade::species {

const char* Avx2DiffersFromTwins(uint64_t seed) {
  if (const char* const narrow = DiffersFromTwins<Simd<Avx2, 2>>(seed)) return narrow;
  if (const char* const wide = DiffersFromTwins<Simd<Avx2, 3>>(seed)) return wide;
  return DiffersFromTwins<Simd<Avx2FullTables, 3>>(seed);
}

}  // namespace bitrade::species
