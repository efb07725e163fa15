// Compares hashes at a child's leaders alone, one by one. That is less work than a hash of every
// triangle, unless those fit in one or two registers.

#ifndef COMMON_SEARCH_SPECIES_LEADER_HASHES_H_
#define COMMON_SEARCH_SPECIES_LEADER_HASHES_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "common/search/code/moves.h"
#include "common/search/species/kernel.h"
#include "common/search/species/rule.h"

namespace bitrade::species {

// The rule's first two rounds, multiplied out. They count a triangle 7 times, its neighbours 4
// times each, and their other neighbours once; so each corner 17 times, each apex 6 times, and the
// six vertices beyond once. `excess(c, place)` is that of the corner of colour c.
unsigned NearHash(size_t place, const auto& across, auto excess) {
  static_assert(kNearHashRounds == 2);
  const auto seed = [&](int c, size_t at) -> unsigned { return kSeedByExcess[excess(c, at)]; };
  unsigned corners = 0;
  unsigned apexes = 0;
  unsigned beyond = 0;
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    const size_t neighbour = across[c][place];
    const auto facing = [&](int d) { return seed(d, across[d][neighbour]); };
    corners += seed(c, place);
    apexes += seed(c, neighbour);
    beyond += facing(NextColour(c)) + facing(PreviousColour(c));
  }
  return 17 * corners + 6 * apexes + beyond;
}

// Compares the leaders' hashes with the newest's, and keeps those that equal it. Requires both
// words of the leaders.
template <typename Hash>
Standing KeepLevel(Lineage& lineage, Hash hash_of) {
  const size_t newest = lineage.newest;
  const uint8_t own = hash_of(newest);
  uint8_t best = own;
  int level = 0;
  const __uint128_t leaders = lineage.leaders[0] | __uint128_t{lineage.leaders[1]} << 64;
  for (auto rest = leaders ^ __uint128_t{1} << newest; rest != 0; rest &= rest - 1) {
    const size_t place = FirstPlace(rest);
    const uint8_t hash = hash_of(place);
    best = std::max(best, hash);
    level += hash == own ? 1 : 0;
    lineage.leaders[place / 64] ^= static_cast<uint64_t>(hash != own) << place % 64;
  }
  return {best == own, best == own && level == 0};
}

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_LEADER_HASHES_H_
