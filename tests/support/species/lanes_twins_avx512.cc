#include "common/search/species/lanes.h"
#include "common/search/species/lanes_avx512.h"
#include "tests/support/species/lanes_twins.h"

namespace bitrade::species {

const char* Avx512DiffersFromTwins(uint64_t seed) {
  const char* const narrow = DiffersFromTwins<Simd<Avx512, 1>>(seed);
  return narrow != nullptr ? narrow : DiffersFromTwins<Simd<Avx512FullTables, 2>>(seed);
}

}  // namespace bitrade::species
