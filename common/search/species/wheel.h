// The four triangles around a hub, a vertex of degree 4, with their keys in one word: the unit in
// which the scalar kernel ranks contractions.

#ifndef COMMON_SEARCH_SPECIES_WHEEL_H_
#define COMMON_SEARCH_SPECIES_WHEEL_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "common/search/species/rule.h"
#include "common/search/species/scalar_kernel.h"

namespace bitrade::species {

// A word holds four fields of 16 bits. This has 1 in each.
inline constexpr uint64_t kEachField = 0x0001'0001'0001'0001;
inline constexpr uint64_t kFieldSigns = kEachField << 15;

// A triangle's key is what the formula gives, whether or not it has a contraction. But if it has a
// second corner of degree 4, the commonest reason to have none, its key is below kLeastKey.
class Wheel {
 public:
  // `node` must outlive it. Triangle 0 is the node's some_triangle[hub].
  Wheel(const ScalarState& node, size_t hub) : node_(node) {
    // One pointer for each colour reaches both tables, which spares registers and arithmetic.
    const auto* const tables = reinterpret_cast<const uint8_t*>(&node.graph);
    const auto& rows = kRowOffsets[node.colour[hub]];
    const uint8_t* const j = tables + rows[0];
    const uint8_t* const k = tables + rows[1];
    const uint8_t* const l = tables + rows[2];
    const auto vertex = [](const uint8_t* row, size_t t) {
      return row[offsetof(Triangulation, vertex) + t];
    };
    const auto across = [](const uint8_t* row, size_t t) {
      return row[offsetof(Triangulation, across) + t];
    };

    const uint8_t first = node.some_triangle[hub];
    const uint8_t second = across(k, first);
    const uint8_t third = across(l, second);
    triangles_ = {first, second, third, across(l, first)};
    rim_ = {vertex(k, first), vertex(l, first), vertex(k, third), vertex(l, third)};
    uint64_t mates = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; ++i) {
      mates_[i] = vertex(j, across(j, triangles_[i]));
      mates += uint64_t{node.excess[mates_[i]]} << 16 * i;
      keys_ += kRimTerms[i][node.excess[rim_[i]]];
    }
    keys_ += kMateWeight * mates;
  }

  int triangle(size_t i) const { return triangles_[i]; }
  int key(size_t i) const { return (Field(i) >> 2) - kBias; }
  bool Contractible(size_t i) const {
    const uint64_t of_mate = node_.neighbours[mates_[i]];
    return ((of_mate >> rim_[(i + 2) % 4] | of_mate >> rim_[(i + 3) % 4]) & 1) == 0;
  }

  // The sign bit of field i is set if triangle i has at least this key.
  uint64_t Reaching(int key) const {
    return ((keys_ | kFieldSigns) - kEachField * (key + kBias)) & kFieldSigns;
  }

  // The triangle with the greatest key.
  size_t Best() const {
    return std::max(std::max(Field(0), Field(1)), std::max(Field(2), Field(3))) % 4;
  }

 private:
  static constexpr size_t kRow = kMaxTriangles;
  static constexpr std::array<std::array<size_t, 4>, 3> kRowOffsets = {
      {{0, kRow, 2 * kRow}, {kRow, 2 * kRow, 0}, {2 * kRow, 0, kRow}}};
  static constexpr int kSecondHubPenalty = kGreatestKey - kLeastKey + 1;
  static constexpr int kBias = 1024;  // Keeps every field positive.

  // What rim vertex i adds to the keys, by its excess. It is an end of triangles i - 1 and i, and a
  // far vertex of the other two.
  static constexpr auto kRimTerms = [] {
    std::array<std::array<uint64_t, kMaxSize / 2>, 4> terms{};
    for (int i = 0; i < 4; ++i) {
      for (int excess = 0; excess < kMaxSize / 2; ++excess) {
        const int as_end = excess == 0 ? -kSecondHubPenalty : kEndWeight * excess;
        for (int field = 0; field < 4; ++field) {
          const int term = field == i || field == (i + 3) % 4 ? as_end : kFarWeight * excess;
          terms[i][excess] += static_cast<uint64_t>(term) << 16 * field;
        }
      }
    }
    return terms;
  }();

  // The biased key, then i in the two lowest bits.
  int Field(size_t i) const {
    return static_cast<uint16_t>((4 * keys_ + 0x0003'0002'0001'0000) >> 16 * i);
  }

  const ScalarState& node_;
  std::array<uint32_t, 4> triangles_;
  std::array<uint32_t, 4> rim_;  // Triangle i lies between rim vertices i and i + 1.
  std::array<uint32_t, 4> mates_;
  uint64_t keys_ = kEachField * kBias;
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_WHEEL_H_
