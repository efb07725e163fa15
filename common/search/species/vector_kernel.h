// The vector kernel, in the vocabulary of lanes.h. Every value is computed for all triangles at
// once. See kernel.h for what it does, and moves.h for the names of the triangles and vertices.

#ifndef COMMON_SEARCH_SPECIES_VECTOR_KERNEL_H_
#define COMMON_SEARCH_SPECIES_VECTOR_KERNEL_H_

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <tuple>

#include "common/search/species/kernel.h"
#include "common/search/species/lanes.h"
#include "common/search/species/rule.h"
#include "common/search/species/vector_state.h"

namespace bitrade::species {

// kOnly<x>[v] is the table that is x at v and 0 elsewhere.
template <int kValue>
alignas(64) inline constexpr auto kOnly = [] {
  std::array<VertexTable, kVerticesPerColour> tables{};
  for (int v = 0; v < kVerticesPerColour; ++v) tables[v][v] = static_cast<uint8_t>(kValue);
  return tables;
}();

// kPair[a][b] is the set of that one pair.
alignas(64) inline constexpr auto kPair = [] {
  std::array<std::array<PairSet, kVerticesPerColour>, kVerticesPerColour> sets{};
  for (int a = 0; a < kVerticesPerColour; ++a) {
    for (int b = 0; b < kVerticesPerColour; ++b) sets[a][b][a + 16 * (b / 8)] = 1 << b % 8;
  }
  return sets;
}();

// The number of the pair of triangles that each place belongs to: it is in use below the size.
alignas(64) inline constexpr auto kPairNumbers = [] {
  std::array<uint8_t, 128> numbers{};
  for (int t = 0; t < 128; ++t) numbers[PlaceOf(t)] = t / 2;
  return numbers;
}();

template <typename Simd, typename State>
class VectorKernel {
 public:
  [[gnu::flatten]] static void Propose(const State& parent, int size, int index,
                                       Proposals& proposals) {
    const Node node = Load(parent, 0);
    const Survey survey = SurveyOf(node, size);
    // The key that each expansion would give its new contraction.
    const auto new_key = EachColour([&](int j, int k, int l) {
      return KeyFrom(survey.apex_excess[k] + survey.apex_excess[l], survey.corner_excess[j],
                     survey.corner_excess[k] + survey.corner_excess[l], kNewKeyGain);
    });
    // The best contraction of each colour is a rival: they have different hubs, and can be found
    // side by side.
    const auto outranked = EachColour(
        [&](int j, int k, int l) { return OutrankedBy(j, k, l, parent, node, survey, new_key); });
    int count = proposals.count;
    EachColour([&](int j, int /*k*/, int /*l*/) {
      const Mask lost = outranked[0][j] | outranked[1][j] | outranked[2][j];
      std::memset(&proposals.origin[count], Proposals::Origin(index, j), Simd::kLanes);
      return count += Simd::List(InUse(size) - survey.blocked[j] - lost, &proposals.place[count]);
    });
    proposals.count = count;
  }

  // The child's colours are renamed so that j becomes 0, which keeps every array in a fixed
  // register.
  static Verdict Build(const State& parent, int size, int t, int j, State& child) {
    const int k = NextColour(j);
    const int l = PreviousColour(j);
    const int x = parent.across[k][t];
    const int w = parent.across[l][t];
    const int beyond_x = parent.across[l][x];
    const int beyond_w = parent.across[k][w];
    const int b = PlaceOf(2 * size) | (t & kOtherHalf);
    const int u = b ^ kOtherHalf;
    const int hub = parent.lineage.vertices[j];
    const int mate = parent.vertex[j][t];
    const int far_k = parent.vertex[k][t];
    const int far_l = parent.vertex[l][t];
    const int end_k = parent.vertex[k][x];
    const int end_l = parent.vertex[l][w];

    Node node = Load(parent, j);
    const Mask added = Simd::Load(kPairNumbers.data()) == Simd::Splat(size);
    node.across[1] = Join(u, beyond_w, Join(b, w, node.across[1]));
    node.across[2] = Join(u, beyond_x, Join(b, x, node.across[2]));
    node.vertex[0] = Set(At(x) | At(t) | At(w) | At(b), hub, Set(At(u), mate, node.vertex[0]));
    node.vertex[1] = Set(added, end_k, node.vertex[1]);
    node.vertex[2] = Set(added, end_l, node.vertex[2]);
    node.excess[0] = Simd::SubtractTables(node.excess[0], Only<1>(mate));
    node.excess[1] = Simd::AddTables(node.excess[1], Only<1>(end_k));
    node.excess[2] = Simd::AddTables(node.excess[2], Only<1>(end_l));
    Toggle(node.edges[0], kPair[end_k][end_l]);
    Toggle(node.edges[1], kPair[end_l][hub], kPair[far_l][hub], kPair[far_l][mate]);
    Toggle(node.edges[2], kPair[hub][end_k], kPair[hub][far_k], kPair[mate][far_k]);

    const Survey survey = SurveyOf(node, size + 1);
    const Lanes own_key =
        Simd::Splat(Key(parent.excess[k][end_k] + parent.excess[l][end_l], parent.excess[j][mate],
                        parent.excess[k][far_k] + parent.excess[l][far_l]) +
                    kNewKeyGain + kKeyShift);
    const Bits stronger = Simd::ToBits((survey.key > own_key) & survey.contractible);
    const Bits leaders = Simd::ToBits((survey.key == own_key) & survey.contractible);

    const std::array<uint8_t, 3> vertices = {
        static_cast<uint8_t>(hub + 1), parent.lineage.vertices[k], parent.lineage.vertices[l]};
    Store(node, child);
    child.lineage.vertices = vertices;
    child.lineage.newest = b;
    return Record(stronger, leaders, child);
  }

  static Verdict Refine(int /*size*/, State& child) {
    const Node node = Load(child, 0);
    // An excess of 16 or more needs more vertices of one colour than this kernel holds.
    const auto seed = EachColour([&](int j, int /*k*/, int /*l*/) {
      return Simd::LookUp(Simd::LoadTable(kHashSeeds.data()),
                          Simd::LookUp(node.excess[j], node.vertex[j]));
    });
    Lanes hash = seed[0] + seed[1] + seed[2];
#pragma GCC unroll 4
    for (int round = 0; round < kHashRounds; ++round) {
      hash = (hash + hash + Simd::Across(hash, node.across[0])) +
             (Simd::Across(hash, node.across[1]) + Simd::Across(hash, node.across[2]));
    }
    hash = hash + Simd::Splat(128);  // Unsigned order becomes signed order.
    const Lanes own_hash = Simd::Splat(Simd::Extract(hash, child.lineage.newest));
    Bits leaders = child.lineage.leaders[0];
    if constexpr (kWide) leaders |= Bits{child.lineage.leaders[1]} << 64;
    return Record(Simd::ToBits(hash > own_hash) & leaders, Simd::ToBits(hash == own_hash) & leaders,
                  child);
  }

  [[gnu::flatten]] static void JudgeAll(const State* const* parents, int size,
                                        const Proposals& proposals, Fate fate,
                                        Brood<State>& brood) {
    Judge<VectorKernel>(parents, size, proposals, fate, brood);
  }

  static constexpr Kernel<State> kKernel = {Propose, JudgeAll};

 private:
  using Lanes = typename Simd::Lanes;
  using Mask = typename Simd::Mask;
  using Bits = typename Simd::Bits;
  using Table = typename Simd::Table;
  using Pairs = typename Simd::Pairs;
  template <typename T>
  using ByColour = std::array<T, 3>;

  static constexpr bool kWide = Simd::kLanes > 64;
  // Keys are shifted into signed bytes, above kNoKey.
  static constexpr int kNoKey = -128;
  static constexpr int kKeyShift = kNoKey + 1 - kLeastKey;

  // A State, in registers.
  struct Node {
    ByColour<Lanes> across;
    ByColour<Lanes> vertex;
    Pairs edges[3];   // NOLINT(modernize-avoid-c-arrays): see lanes.h.
    Table excess[3];  // NOLINT(modernize-avoid-c-arrays)
  };

  struct Survey {
    ByColour<Lanes> apex;
    ByColour<Lanes> corner_excess;
    ByColour<Lanes> apex_excess;
    ByColour<Mask> blocked;  // The expansion's new edge is there already.
    Mask contractible;
    Lanes key;  // Where contractible.
  };

  // What `of` gives for (j, k, l) = (0, 1, 2), (1, 2, 0) and (2, 0, 1).
  template <typename Function>
  static auto EachColour(Function of) {
    return std::array{of(0, 1, 2), of(1, 2, 0), of(2, 0, 1)};
  }

  static Node Load(const State& state, int first_colour) {
    const ByColour<int> colours = {first_colour, NextColour(first_colour),
                                   PreviousColour(first_colour)};
    Node node;
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      node.across[c] = Simd::Load(state.across[colours[c]].data());
      node.vertex[c] = Simd::Load(state.vertex[colours[c]].data());
      node.edges[c] = Simd::LoadPairs(state.edges[colours[c]].data());
      node.excess[c] = Simd::LoadTable(state.excess[colours[c]].data());
    }
    return node;
  }

  static void Store(const Node& node, State& state) {
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      Simd::Store(node.across[c], state.across[c].data());
      Simd::Store(node.vertex[c], state.vertex[c].data());
      Simd::StorePairs(node.edges[c], state.edges[c].data());
      Simd::StoreTable(node.excess[c], state.excess[c].data());
    }
  }

  static Mask InUse(int size) { return Simd::Splat(size) > Simd::Load(kPairNumbers.data()); }
  static Mask At(int place) { return Simd::Load(kLaneNumbers.data()) == Simd::Splat(place); }
  static Lanes Set(const Mask& where, int value, const Lanes& lanes) {
    return Simd::Select(where, Simd::Splat(value), lanes);
  }
  static Lanes Join(int a, int b, const Lanes& across) {
    return Set(At(a), b, Set(At(b), a, across));
  }

  template <int kValue>
  static Table Only(int vertex) {
    return Simd::LoadTable(kOnly<kValue>[vertex].data());
  }

  template <typename... Sets>
  static void Toggle(Pairs& pairs, const Sets&... sets) {
    ((pairs = Simd::Toggle(pairs, Simd::LoadPairs(sets.data()))), ...);
  }

  // Key(ends, mate, far) + gain, shifted. There is no multiplication of bytes.
  static Lanes KeyFrom(const Lanes& ends, const Lanes& mate, const Lanes& far, int gain) {
    static_assert(kEndWeight == 6 && kMateWeight == 4 && kFarWeight == -3);
    const Lanes third = ends + ends + (mate - far);
    return third + third + (third + (mate + Simd::Splat(gain + kKeyShift)));
  }

  static Survey SurveyOf(const Node& node, int size) {
    Survey survey;
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      survey.apex[c] = Simd::Across(node.vertex[c], node.across[c]);
      survey.corner_excess[c] = Simd::LookUp(node.excess[c], node.vertex[c]);
      survey.apex_excess[c] = Simd::LookUp(node.excess[c], survey.apex[c]);
    }
    survey.blocked = EachColour([&](int j, int k, int l) {
      return Simd::Contains(node.edges[j], survey.apex[k], survey.apex[l]);
    });
    // A corner of degree 4 blocks its own colour. Its mate is adjacent to a far vertex exactly if
    // another colour is blocked too.
    const auto& [corner, apex, blocked] =
        std::tie(survey.corner_excess, survey.apex_excess, survey.blocked);
    const Mask has_hub = Simd::Min(Simd::Min(corner[0], corner[1]), corner[2]) == Simd::Splat(0);
    const Mask two_blocked = (blocked[0] & blocked[1]) | (blocked[2] & (blocked[0] | blocked[1]));
    survey.contractible = (has_hub & InUse(size)) - two_blocked;
    const Lanes mate =
        Simd::Select(blocked[0], apex[0], Simd::Select(blocked[1], apex[1], apex[2]));
    survey.key =
        KeyFrom(corner[0] + corner[1] + corner[2], mate, apex[0] + apex[1] + apex[2] - mate, 0);
    return survey;
  }

  // The expansions of each colour that the best contraction of colour j is sure to outrank.
  static ByColour<Mask> OutrankedBy(int j, int k, int l, const State& parent, const Node& node,
                                    const Survey& survey, const ByColour<Lanes>& new_key) {
    const Lanes keys =
        Simd::Select(survey.contractible & survey.blocked[j], survey.key, Simd::Splat(kNoKey));
    const Lanes rival_key = Simd::Splat(Simd::Greatest(keys));
    const int rival = FirstLane(Simd::ToBits(keys == rival_key));

    // The weight that the rival's key gives each vertex. The hub's only has to differ from 0.
    const auto corner = [&](int c) { return parent.vertex[c][rival]; };
    const auto apex = [&](int c) { return parent.vertex[c][parent.across[c][rival]]; };
    Table weights[3];  // NOLINT(modernize-avoid-c-arrays): see lanes.h.
    weights[j] = Simd::AddTables(Only<1>(corner(j)), Only<kMateWeight>(apex(j)));
    weights[k] = Simd::AddTables(Only<kEndWeight>(corner(k)), Only<kFarWeight>(apex(k)));
    weights[l] = Simd::AddTables(Only<kEndWeight>(corner(l)), Only<kFarWeight>(apex(l)));
    const auto at_corner = EachColour(
        [&](int c, int /*d*/, int /*e*/) { return Simd::LookUp(weights[c], node.vertex[c]); });
    const auto at_apex = EachColour(
        [&](int c, int /*d*/, int /*e*/) { return Simd::LookUp(weights[c], survey.apex[c]); });

    const Lanes zero = Simd::Splat(0);
    const Mask raises_hub = at_apex[j] == Simd::Splat(1);
    return EachColour([&](int c, int d, int e) {
      const Mask clear_of_edge = (at_apex[d] == zero) | (at_apex[e] == zero);
      const Mask clear_of_cut =
          (at_corner[c] == zero) | ((at_corner[d] == zero) & (at_corner[e] == zero));
      const Lanes shift = at_apex[d] + at_apex[e] - at_corner[c];
      const Mask outranked =
          (rival_key > Simd::SubtractSaturating(new_key[c], shift)) & clear_of_edge & clear_of_cut;
      return c == j ? outranked : outranked - raises_hub;
    });
  }

  static int FirstLane(Bits bits) {
    const int low = std::countr_zero(static_cast<uint64_t>(bits));
    if constexpr (kWide) {
      return low + (low / 64 * std::countr_zero(static_cast<uint64_t>(bits >> 64)));
    }
    return low;
  }

  static Verdict Record(Bits stronger, Bits leaders, State& child) {
    child.lineage.leaders = {static_cast<uint64_t>(leaders), 0};
    if constexpr (kWide) child.lineage.leaders[1] = static_cast<uint64_t>(leaders >> 64);
    return {stronger != 0, (leaders & (leaders - 1)) != 0};
  }
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_VECTOR_KERNEL_H_
