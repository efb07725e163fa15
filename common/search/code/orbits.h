// Breadth-first codes, which tell triangulations apart exactly and find their automorphisms.
// Thread-safe.

#ifndef COMMON_SEARCH_CODE_ORBITS_H_
#define COMMON_SEARCH_CODE_ORBITS_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "common/bitrade/triangulation.h"
#include "common/search/code/moves.h"
#include "common/search/tally.h"

namespace bitrade::species {

// A triangle and an order of the colours. An automorphism is fixed by where it sends one flag.
struct Flag {
  uint8_t triangle = 0;
  std::array<uint8_t, 3> colours = {0, 1, 2};

  friend bool operator==(const Flag&, const Flag&) = default;
};

// Appends the two flags that start with the move's triangle and colour.
void AddFlags(Move move, std::vector<Flag>& flags);

// A flag with colours (a, b, c) gives two permutations of the triangles in its half: cross a, then
// b; and cross a, then c. Number those triangles from 0, breadth first from the flag's. Its code
// lists, for each in turn, the numbers of its two images, as a high and a low byte.
using Code = std::array<uint16_t, kMaxSize>;

Code CodeOf(const Triangulation& graph, const Flag& flag);

// Quicker than two whole codes when they differ.
bool HaveEqualCodes(const Triangulation& graph, const Flag& a, const Flag& b);

// A set of flags that automorphisms keep, and that holds every flag with the least code of all.
std::vector<Flag> PromisingFlags(const Triangulation& graph);

// Drops the flags whose code is not the least among `flags`, keeping the order of the others.
// Requires at least one flag.
void KeepLeast(const Triangulation& graph, std::vector<Flag>& flags);

// The flags with the least code of all, which are one orbit.
std::vector<Flag> LeastOrbit(const Triangulation& graph);

// Both require the whole orbit of one flag, such as KeepLeast leaves of a set that automorphisms
// keep.
SpeciesSummary SummarizeOrbit(const Shape& shape, std::span<const Flag> orbit);
bool IsChiralOrbit(std::span<const Flag> orbit);

struct Automorphism {
  Move operator()(Move move) const { return {triangle[move.triangle], colour[move.colour]}; }

  std::array<uint8_t, kMaxTriangles> triangle{};
  std::array<uint8_t, 3> colour{};
};

// The automorphism that sends one flag to the other. Requires that their codes are equal.
Automorphism Carry(const Triangulation& graph, const Flag& from, const Flag& to);

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_CODE_ORBITS_H_
