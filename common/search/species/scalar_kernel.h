// The portable kernel, which holds any node. See kernel.h.

#ifndef COMMON_SEARCH_SPECIES_SCALAR_KERNEL_H_
#define COMMON_SEARCH_SPECIES_SCALAR_KERNEL_H_

#include <algorithm>
#include <array>
#include <cstdint>

#include "common/bitrade/triangulation.h"
#include "common/search/code/moves.h"
#include "common/search/species/kernel.h"

namespace bitrade::species {

// Hubs, which are vertices of degree 4, in bands by the best key at each. One bit for each vertex.
struct HubsByKey {
  static constexpr int kBands = 16;

  int Band(int key) const { return std::clamp((top_key - key) >> 1, 0, kBands - 1); }
  // Every hub whose best key is at least this, and perhaps a few more.
  uint64_t Reaching(int key) const { return down_to_band[Band(key)]; }

  int top_key;  // Any value is correct. The bands are of most use just below the greatest key.
  std::array<uint64_t, kBands> down_to_band;
};

// A triangle's place is its number.
struct alignas(64) ScalarState {
  static constexpr int kLeaderWords = 2;

  static bool CanExpand(const Shape& /*shape*/) { return true; }
  static int TriangleAt(int place) { return place; }
  void Import(const Triangulation& source);
  int ColourAt(int place) const;
  int GreatestExcess() const;
  uint64_t SumOfDegreeTerms() const;
  std::array<int, 3> ExcessAbove(int bound) const;

  Triangulation graph;
  std::array<uint64_t, kMaxVertices> neighbours;
  std::array<uint8_t, kMaxVertices> excess;
  std::array<uint8_t, kMaxVertices> some_triangle;  // One of those around the vertex.
  std::array<uint8_t, kMaxVertices> colour;
  uint64_t hubs;  // The vertices of degree 4: one bit for each.

  // A child does not inherit the members from here on.
  HubsByKey hubs_by_key;  // Set by Kernel::propose.
  // In a new child: the key of its newest contraction, and the other hubs at which one may reach
  // it.
  int own_key;
  uint64_t suspects;
  Lineage lineage;
};

extern const Kernel<ScalarState> kScalarKernel;

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_SCALAR_KERNEL_H_
