// The species engine's canonical-parent rule, version 1, stated plainly and slowly. The kernels are
// tested against it. Stored frontiers depend on every constant here: none may change. Thread-safe.
//
// The roots are the bipyramids. Any other species has a contraction, and its parent is the result
// of the one that ranks first: by greatest key, then greatest near hash, then greatest far hash,
// then least code. All four ignore numbering, colour names and halves. docs/search-rule.md says why
// they were chosen.

#ifndef COMMON_SEARCH_SPECIES_RULE_H_
#define COMMON_SEARCH_SPECIES_RULE_H_

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "common/bitrade/triangulation.h"
#include "common/search/code/moves.h"
#include "common/search/code/orbits.h"

namespace bitrade::species {

inline constexpr int kRuleVersion = 1;

// A vertex's excess is its half-degree less 2, so it is 0 at degree 4.
constexpr int Excess(int half_degree) { return half_degree - 2; }

// The key of the contraction at b = WKL weighs the excesses of five vertices.
inline constexpr int kEndWeight = 6;   // K and L, the ends of the edge that goes.
inline constexpr int kMateWeight = 1;  // V, the apex that W merges with.
inline constexpr int kFarWeight = -4;  // k and l, the other two apexes.

constexpr int Key(int ends_excess, int mate_excess, int far_excess) {
  return kEndWeight * ends_excess + kMateWeight * mate_excess + kFarWeight * far_excess;
}

// The key of an expansion's new contraction exceeds, by this, what the parent's excesses would
// give.
inline constexpr int kNewKeyGain = Key(2, -1, 0);

// Every key fits in a byte. All the excesses sum to size - 4, so to 36 at most. No half-degree is
// above the number of vertices of either other colour, so two adjacent excesses sum to 24 at most.
// K and L have excess 1 at least.
inline constexpr int kLeastKey = Key(2, 0, 24);
inline constexpr int kGreatestKey = Key(24, 12, 0);
static_assert(kMaxSize == 40 && kGreatestKey - kLeastKey < 255);

// A triangle's hash starts as the sum of its corners' seeds, chosen by excess modulo 16. In each
// round it becomes twice itself plus the hashes of its three neighbours, modulo 256.
inline constexpr std::array<uint8_t, 16> kHashSeeds = {0,  151, 58,  229, 107, 20, 193, 78,
                                                       45, 246, 131, 88,  177, 14, 211, 100};
inline constexpr int kNearHashRounds = 2;
inline constexpr int kFarHashRounds = 4;

// The flags of the contractions that rank first.
std::vector<Flag> FirstFlags(const Triangulation& graph);

// The contraction that ranks first, or one of several that automorphisms exchange. Nothing for a
// root.
std::optional<Move> CanonicalContraction(const Triangulation& graph);

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_RULE_H_
