// A node as the vector kernels hold it, with one byte lane for each triangle. See kernel.h.
//
// Vertices are numbered within their colour, so that a table of them is small and one shuffle looks
// it up for every lane. Tables of 16 serve every node below size 32 and most above; tables of 20
// serve them all.

#ifndef COMMON_SEARCH_SPECIES_VECTOR_STATE_H_
#define COMMON_SEARCH_SPECIES_VECTOR_STATE_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "common/bitrade/triangulation.h"
#include "common/search/cohort_table.h"
#include "common/search/species/kernel.h"

namespace bitrade::species {

// Lanes come in runs of 16 that belong to the two halves in turn. A triangle's neighbours are in
// the other half, which suits AVX2, whose shuffles stay within 16 bytes.
constexpr int PlaceOf(int triangle) {
  return triangle / 32 * 32 + triangle % 2 * 16 + triangle % 32 / 2;
}
inline constexpr int kOtherHalf = 16;  // Exclusive-or with a place gives that of triangle ^ 1.

template <int kLanes, int kVertices>
struct alignas(64) VectorState {
  static constexpr int kVerticesPerColour = kVertices;
  using VertexTable = std::array<uint8_t, std::bit_ceil<size_t>(kVertices)>;
  // A set of pairs of vertices: (a, b) is bit b % 8 of byte PairByte(a, b).
  using PairSet = std::array<uint8_t, 2 * sizeof(VertexTable)>;
  static constexpr int PairByte(int a, int b) { return a + kVertices * (b / 8); }

  static constexpr int kMaxSize = std::min(kLanes / 2, bitrade::kMaxSize);
  static constexpr int kLeaderWords = (kLanes + 63) / 64;

  static bool CanExpand(const Shape& shape) {
    return std::max({shape.rows, shape.columns, shape.symbols}) < kVerticesPerColour;
  }
  static int TriangleAt(int place) { return place / 32 * 32 + place % 16 * 2 + place % 32 / 16; }
  void Import(const Triangulation& graph);
  // Becomes a copy of a node whose tables are no larger.
  template <typename Smaller>
  void Widen(const Smaller& node) {
    lineage = node.lineage;
    excess = {};
    edges = {};
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      std::memcpy(&excess[c], &node.excess[c], sizeof node.excess[c]);
      std::memcpy(&across[c], &node.across[c], sizeof node.across[c]);
      std::memcpy(&vertex[c], &node.vertex[c], sizeof node.vertex[c]);
      for (int b = 0; b < Smaller::kVerticesPerColour; b += 8) {
        std::memcpy(&edges[c][PairByte(0, b)], &node.edges[c][Smaller::PairByte(0, b)],
                    Smaller::kVerticesPerColour);
      }
    }
  }
  int ColourAt(int place) const {
    return (excess[1][vertex[1][place]] == 0 ? 1 : 0) + (excess[2][vertex[2][place]] == 0 ? 2 : 0);
  }

  // Numbers that are not yet a vertex have excess 0, so these loops have a fixed length. Compilers
  // turn the first two into a few vector instructions, provided that they do not unroll them first.
  int GreatestExcess() const {
    uint8_t greatest = 0;
#pragma GCC unroll 1
    for (size_t v = 0; v < sizeof(VertexTable); ++v) {
      const auto greater = [](uint8_t a, uint8_t b) { return a > b ? a : b; };
      greatest = greater(greatest, greater(greater(excess[0][v], excess[1][v]), excess[2][v]));
    }
    return greatest;
  }
  std::array<int, 3> ExcessAbove(uint8_t bound) const {
    const auto sum = [bound](const VertexTable& table) {
      uint8_t total = 0;
#pragma GCC unroll 1
      for (size_t v = 0; v < table.size(); ++v) {
        total += static_cast<uint8_t>((table[v] > bound ? table[v] : bound) - bound);
      }
      return total;
    };
    return {sum(excess[0]), sum(excess[1]), sum(excess[2])};
  }
  uint64_t SumOfDegreeTerms() const {
    uint64_t sum = 0;
#pragma GCC unroll 20
    for (int v = 0; v < kVertices; ++v) {
      for (const VertexTable& table : excess) sum += kDegreeTerms[size_t{table[v]} + 2];
    }
    return sum;
  }

  std::array<VertexTable, 3> excess;
  Lineage lineage;
  // edges[j] holds the adjacent pairs of colours k and l.
  alignas(sizeof(PairSet)) std::array<PairSet, 3> edges;
  // By colour and place. Unused lanes are paired off as b and u will be, and have vertex 0.
  alignas(64) std::array<std::array<uint8_t, kLanes>, 3> across;
  std::array<std::array<uint8_t, kLanes>, 3> vertex;
};

// Small constant tables, one record for each vertex number v.
template <typename State>
struct alignas(64) VertexConstants {
  typename State::PairSet pairs_from;  // Every pair (v, anything).
  typename State::PairSet pairs_to;    // Every pair (anything, v).
  // Tables that are 0 except at v.
  typename State::VertexTable one, end_weight, mate_weight, far_weight;
};

template <typename State>
inline constexpr auto kVertexConstants = [] {
  std::array<VertexConstants<State>, State::kVerticesPerColour> of{};
  for (int v = 0; v < State::kVerticesPerColour; ++v) {
    for (int other = 0; other < State::kVerticesPerColour; ++other) {
      of[v].pairs_from[State::PairByte(v, other)] = 0xFF;
      of[v].pairs_to[State::PairByte(other, v)] = 1 << v % 8;
    }
    of[v].one[v] = 1;
    of[v].end_weight[v] = kEndWeight;
    of[v].mate_weight[v] = kMateWeight;
    of[v].far_weight[v] = static_cast<uint8_t>(kFarWeight);
  }
  return of;
}();

using NarrowState = VectorState<64, 16>;
using WideState = VectorState<96, 16>;
using FullState = VectorState<128, kMaxSize / 2>;

// On x86-64 only.
extern const Kernel<NarrowState> kNarrowAvx2Kernel;
extern const Kernel<WideState> kWideAvx2Kernel;
extern const Kernel<FullState> kFullAvx2Kernel;
extern const Kernel<NarrowState> kNarrowAvx512Kernel;
extern const Kernel<FullState> kFullAvx512Kernel;
// On 64-bit ARM only.
extern const Kernel<NarrowState> kNarrowNeonKernel;
extern const Kernel<FullState> kFullNeonKernel;

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_VECTOR_STATE_H_
