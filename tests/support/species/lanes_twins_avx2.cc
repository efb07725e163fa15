#include "common/search/species/lanes.h"
#include "common/search/species/lanes_avx2.h"
#include "tests/support/species/lanes_twins.h"

namespace bitrade::species {

const char* Avx2DiffersFromTwins(uint64_t seed) {
  const char* const narrow = DiffersFromTwins<Simd<Avx2, 2>>(seed);
  return narrow != nullptr ? narrow : DiffersFromTwins<Simd<Avx2, 3>>(seed);
}

}  // namespace bitrade::species
