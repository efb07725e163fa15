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

// The number of the pair of triangles that each place belongs to: it is in use below the size.
alignas(64) inline constexpr auto kPairNumbers = [] {
  std::array<uint8_t, 128> numbers{};
  for (int t = 0; t < 128; ++t) numbers[PlaceOf(t)] = t / 2;
  return numbers;
}();

// The triangle at place p is p + p % 16, less 15 in the second half. Seen from a lane, the place
// across is in the second half if the lane is in the first.
alignas(64) inline constexpr auto kAcrossOffsets = [] {
  std::array<uint8_t, 128> offsets{};
  for (int t = 0; t < 128; t += 2) offsets[PlaceOf(t)] = static_cast<uint8_t>(-15);
  return offsets;
}();

template <typename Simd, typename State>
class VectorKernel {
 public:
  [[gnu::flatten]] static void Propose(std::span<State* const> parents, int size,
                                       Proposals& proposals) {
    std::array<Prospects, kBatchSize> prospects;
    for (size_t i = 0; i < parents.size(); ++i) FindProspects(*parents[i], size, prospects[i]);
    for (size_t i = 0; i < parents.size(); ++i) {
      const auto outranked = EachColour(
          [&](int j, int k, int l) { return OutrankedBy(j, k, l, *parents[i], prospects[i]); });
      EachColour([&](int j, int /*k*/, int /*l*/) {
        const Mask lost = outranked[0][j] | outranked[1][j] | outranked[2][j];
        ProposalList& list = proposals[j];
        const int count = list.count;
        std::memset(&list.parent[count], static_cast<int>(i), size_t{2} * State::kMaxSize);
        return list.count = count + Simd::List(prospects[i].open[j] - lost, &list.place[count]);
      });
    }
  }

  template <int j>
  static Standing Build(const State& parent, int size, size_t t, State& child) {
    constexpr int k = NextColour(j);
    constexpr int l = PreviousColour(j);
    const size_t x = parent.across[k][t];
    const size_t w = parent.across[l][t];
    const Shape shape = ShapeAt(parent.lineage.counts.shape_index, size);
    const size_t hub = std::array{shape.rows, shape.columns, shape.symbols}[j];
    const uint8_t& mate = parent.vertex[j][t];
    const uint8_t& far_k = parent.vertex[k][t];
    const uint8_t& far_l = parent.vertex[l][t];
    const uint8_t& end_k = parent.vertex[k][x];
    const uint8_t& end_l = parent.vertex[l][w];

    Node node = Load(parent);
    const Lanes halves = Simd::Halves();
    const Mask own_half = halves == (Simd::Splat(t) & Simd::Splat(kOtherHalf));
    const Mask added = Simd::Load(kPairNumbers.data()) == Simd::Splat(size);
    // An edge of x and an edge of w are cut open. The triangles on either side of a cut are in
    // different halves, and each is joined to the new triangle of the other half, b or u.
    const Lanes new_across = Simd::Splat(PlaceOf(2 * size + 1)) - halves;
    const auto cut = [&](int c, int d) {
      const uint8_t& side = parent.across[d][t];
      const Lanes sides = Set(own_half, side, Simd::Splat(parent.across[c][side]));
      const Mask at_cut = node.across[c] == sides;
      node.across[c] = Simd::Select(added, sides, Simd::Select(at_cut, new_across, node.across[c]));
      return at_cut;
    };
    const Mask x_and_w = (cut(k, l) | cut(l, k)) - own_half;
    node.vertex[j] =
        Set(x_and_w | At(t) | (added & own_half), hub, Set(added, mate, node.vertex[j]));
    node.vertex[k] = Set(added, end_k, node.vertex[k]);
    node.vertex[l] = Set(added, end_l, node.vertex[l]);
    node.excess[j] = Simd::SubtractTables(node.excess[j], Simd::LoadTable(kOf[mate].one.data()));
    node.excess[k] = Simd::AddTables(node.excess[k], Simd::LoadTable(kOf[end_k].one.data()));
    node.excess[l] = Simd::AddTables(node.excess[l], Simd::LoadTable(kOf[end_l].one.data()));
    const auto toggle = [](Pairs edges, size_t from, size_t to) {
      return Simd::Toggle(edges, Simd::Intersect(Simd::LoadPairs(kOf[from].pairs_from.data()),
                                                 Simd::LoadPairs(kOf[to].pairs_to.data())));
    };
    node.edges[j] = toggle(node.edges[j], end_k, end_l);
    node.edges[k] = toggle(toggle(toggle(node.edges[k], end_l, hub), far_l, hub), far_l, mate);
    node.edges[l] = toggle(toggle(toggle(node.edges[l], hub, end_k), hub, far_k), mate, far_k);
    Store(node, child);
    const int b = PlaceOf(2 * size) | static_cast<int>(t & kOtherHalf);
    child.lineage.newest = b;

    const Neighbourhood around = NeighbourhoodOf(node, size + 1);
    const Lanes own_key = Simd::Spread(around.key, b);
    return Record(Simd::ToBits((around.key > own_key) & around.contractible),
                  Simd::ToBits((around.key == own_key) & around.contractible), child);
  }

  template <int kRounds>
  static Standing CompareHashes(State& child) {
    const Node node = Load(child);
    // An excess is less than the number of vertices of a colour, so it can index a table too.
    const auto seed = EachColour([&](int j, int /*k*/, int /*l*/) {
      return Simd::LookUp(Simd::LoadTable(kSeedByExcess.data()),
                          Simd::LookUp(node.excess[j], node.vertex[j]));
    });
    Lanes hash = seed[0] + seed[1] + seed[2];
#pragma GCC unroll 4
    for (int round = 0; round < kRounds; ++round) {
      hash = (hash + hash + Simd::Across(hash, node.across[0])) +
             (Simd::Across(hash, node.across[1]) + Simd::Across(hash, node.across[2]));
    }
    hash = hash + Simd::Splat(128);  // Unsigned order becomes signed order.
    const Lanes own = Simd::Spread(hash, child.lineage.newest);
    Bits leaders = child.lineage.leaders[0];
    if constexpr (kWide) leaders |= Bits{child.lineage.leaders[1]} << 64;
    return Record(Simd::ToBits(hash > own) & leaders, Simd::ToBits(hash == own) & leaders, child);
  }

  [[gnu::flatten]] static void CountSeparating(State* children,
                                               std::span<const uint16_t> positions) {
    for (const uint16_t position : positions) {
      State& child = children[position];
      const size_t b = child.lineage.newest;
      const size_t j = child.lineage.colour;
      const size_t k = kColourAfter[j];
      const size_t l = kColourAfter[k];
      const auto apex = [&](size_t c) { return child.vertex[c][child.across[c][b]]; };
      // The neighbours of a vertex that have the next colour, and the previous one.
      const auto after = [&](size_t previous_colour, size_t v) {
        return Simd::PairedFrom(child.edges[previous_colour].data(), v);
      };
      const auto before = [&](size_t next_colour, size_t v) {
        return Simd::PairedTo(child.edges[next_colour].data(), v);
      };
      const size_t mate = child.vertex[j][b ^ kOtherHalf];
      child.lineage.counts.separating_triangles +=
          std::popcount(before(l, child.vertex[k][b]) & after(k, child.vertex[l][b])) -
          std::popcount(before(k, mate) & after(j, apex(k))) -
          std::popcount(before(j, apex(l)) & after(l, mate));
    }
  }

  [[gnu::flatten]] static void Export(const State& state, Triangulation& graph) {
    const Shape shape = state.lineage.shape();
    const ByColour<int> first_vertex = {0, shape.rows, shape.rows + shape.columns};
    graph.size = state.lineage.counts.size;
    constexpr size_t kBytes = size_t{2} * State::kMaxSize;
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      const Lanes place = Simd::Load(state.across[c].data());
      const Lanes triangle = place + (place & Simd::Splat(15)) + Simd::Load(kAcrossOffsets.data());
      const Lanes vertex = Simd::Load(state.vertex[c].data()) + Simd::Splat(first_vertex[c]);
      Simd::template StoreFirst<kBytes>(Simd::Interleave(triangle), graph.across[c].data());
      Simd::template StoreFirst<kBytes>(Simd::Interleave(vertex), graph.vertex[c].data());
    }
  }

  static constexpr bool kComparesAsItBuilds = true;
  static constexpr Kernel<State> kKernel = {Propose, Judge<VectorKernel, State>, CountSeparating,
                                            Export};

 private:
  using Lanes = typename Simd::Lanes;
  using Mask = typename Simd::Mask;
  using Bits = typename Simd::Bits;
  using Table = typename Simd::Table;
  using Pairs = typename Simd::Pairs;
  template <typename T>
  using ByColour = std::array<T, 3>;

  static_assert(Simd::kTableSize == State::kVerticesPerColour);
  static constexpr const auto& kOf = kVertexConstants<State>;
  static constexpr ByColour<uint8_t> kColourAfter = {1, 2, 0};
  static constexpr bool kWide = Simd::kLanes > 64;
  // Keys are shifted into signed bytes, above kNoKey.
  static constexpr int kNoKey = -128;
  static constexpr int kKeyShift = kNoKey + 1 - kLeastKey;

  // A State, in registers.
  struct Node {
    ByColour<Lanes> across;
    ByColour<Lanes> vertex;
    Pairs edges[3];
    Table excess[3];
  };

  struct Neighbourhood {
    ByColour<Lanes> apex;
    ByColour<Lanes> corner_excess;
    ByColour<Lanes> apex_excess;
    ByColour<Mask> blocked;  // The expansion's new edge is there already.
    Mask contractible;
    Lanes key;  // Where contractible.
  };

  // What Propose needs to know of a parent.
  struct Prospects {
    ByColour<Lanes> apex;
    ByColour<Lanes> new_key;  // The key that each expansion would give its new contraction.
    ByColour<Mask> open;      // The valid expansions, less those that lose to a near neighbour.
    // The best contraction of each colour is a rival: they have different hubs, and can be found
    // side by side. A colour that has none gets kNoKey, at any place.
    ByColour<Lanes> rival_key;
    ByColour<size_t> rival_place;
  };

  // What `of` gives for (j, k, l) = (0, 1, 2), (1, 2, 0) and (2, 0, 1).
  template <typename Function>
  static auto EachColour(Function of) {
    return std::array{of(0, 1, 2), of(1, 2, 0), of(2, 0, 1)};
  }

  static Node Load(const State& state) {
    Node node;
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      node.across[c] = Simd::Load(state.across[c].data());
      node.vertex[c] = Simd::Load(state.vertex[c].data());
      node.edges[c] = Simd::LoadPairs(state.edges[c].data());
      node.excess[c] = Simd::LoadTable(state.excess[c].data());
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
  static Mask At(uint8_t place) { return Simd::Splat(place) == Simd::Load(kLaneNumbers.data()); }
  static Lanes Set(const Mask& where, uint8_t value, const Lanes& lanes) {
    return Simd::Select(where, Simd::Splat(value), lanes);
  }

  // Key(ends, mate, far) + gain, shifted. There is no multiplication of bytes.
  static Lanes KeyFrom(const Lanes& ends, const Lanes& mate, const Lanes& far, int gain) {
    static_assert(kEndWeight == 6 && kMateWeight == 1 && kFarWeight == -4);
    const Lanes difference = ends - far;
    const Lanes half = difference + difference + ends;
    return half + half + (mate + Simd::Splat(gain + kKeyShift));
  }

  static Neighbourhood NeighbourhoodOf(const Node& node, int size) {
    Neighbourhood around;
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      around.apex[c] = Simd::Across(node.vertex[c], node.across[c]);
      around.corner_excess[c] = Simd::LookUp(node.excess[c], node.vertex[c]);
      around.apex_excess[c] = Simd::LookUp(node.excess[c], around.apex[c]);
    }
    around.blocked = EachColour([&](int j, int k, int l) {
      return Simd::Contains(node.edges[j], around.apex[k], around.apex[l]);
    });
    // A corner of degree 4 blocks its own colour. Its mate is adjacent to a far vertex exactly if
    // another colour is blocked too.
    const auto& [corner, apex, blocked] =
        std::tie(around.corner_excess, around.apex_excess, around.blocked);
    const Mask has_hub = Simd::Min(Simd::Min(corner[0], corner[1]), corner[2]) == Simd::Splat(0);
    const Mask two_blocked = (blocked[0] & blocked[1]) | (blocked[2] & (blocked[0] | blocked[1]));
    around.contractible = (has_hub & InUse(size)) - two_blocked;
    const Lanes mate =
        Simd::Select(blocked[0], apex[0], Simd::Select(blocked[1], apex[1], apex[2]));
    around.key =
        KeyFrom(corner[0] + corner[1] + corner[2], mate, apex[0] + apex[1] + apex[2] - mate, 0);
    return around;
  }

  static void FindProspects(const State& parent, int size, Prospects& prospects) {
    const Node node = Load(parent);
    const Neighbourhood around = NeighbourhoodOf(node, size);
    const Lanes valid_keys = Simd::Select(around.contractible, around.key, Simd::Splat(kNoKey));
    EachColour([&](int j, int k, int l) {
      prospects.apex[j] = around.apex[j];
      const Lanes twin_far = Simd::Across(around.apex_excess[l], node.across[k]) +
                             Simd::Across(around.apex_excess[k], node.across[l]);
      const Mask twin_wins = (around.corner_excess[j] == Simd::Splat(1)) &
                             (around.corner_excess[k] + around.corner_excess[l] > twin_far);
      prospects.new_key[j] =
          KeyFrom(around.apex_excess[k] + around.apex_excess[l], around.corner_excess[j],
                  around.corner_excess[k] + around.corner_excess[l], kNewKeyGain);

      // The contractions behind x and w gain this much: 4 for each of V's excess, and 6.
      static_assert(kFarWeight == -4);
      const Lanes twice = around.corner_excess[j] + around.corner_excess[j];
      const Lanes to_beat =
          Simd::SubtractSaturating(prospects.new_key[j], twice + twice + Simd::Splat(kEndWeight));
      const Lanes behind = Simd::Across(valid_keys, node.across[j]);
      const auto wins_behind = [&](int c, int hub_colour) {
        return (Simd::Across(behind, node.across[c]) > to_beat) &
               (around.corner_excess[hub_colour] == Simd::Splat(0));
      };
      prospects.open[j] =
          InUse(size) - around.blocked[j] - twin_wins - wins_behind(k, l) - wins_behind(l, k);

      const Lanes keys = Simd::Select(around.blocked[j], valid_keys, Simd::Splat(kNoKey));
      const Lanes best = Simd::Greatest(keys);
      prospects.rival_key[j] = best;
      return prospects.rival_place[j] = FirstLane(Simd::ToBits(keys == best));
    });
  }

  // The expansions of each colour that the rival of colour j is sure to outrank.
  static ByColour<Mask> OutrankedBy(int j, int k, int l, const State& parent,
                                    const Prospects& prospects) {
    const Node node = Load(parent);
    const size_t rival = prospects.rival_place[j];
    // The weight that the rival's key gives each vertex. The hub has none, and takes an end's as a
    // mark.
    const auto corner = [&](int c) { return parent.vertex[c][rival]; };
    const auto apex = [&](int c) { return parent.vertex[c][parent.across[c][rival]]; };
    Table weights[3];
    const auto sum = [](const auto& a, const auto& b) {
      return Simd::AddTables(Simd::LoadTable(a.data()), Simd::LoadTable(b.data()));
    };
    weights[j] = sum(kOf[corner(j)].end_weight, kOf[apex(j)].mate_weight);
    weights[k] = sum(kOf[corner(k)].end_weight, kOf[apex(k)].far_weight);
    weights[l] = sum(kOf[corner(l)].end_weight, kOf[apex(l)].far_weight);
    const auto at_corner = EachColour(
        [&](int c, int /*d*/, int /*e*/) { return Simd::LookUp(weights[c], node.vertex[c]); });
    const auto at_apex = EachColour(
        [&](int c, int /*d*/, int /*e*/) { return Simd::LookUp(weights[c], prospects.apex[c]); });

    const Lanes zero = Simd::Splat(0);
    const Mask at_hub_or_mate = at_corner[j] > zero;
    const auto outranks = [&](int c, const Lanes& gain) {
      return prospects.rival_key[j] > Simd::SubtractSaturating(prospects.new_key[c], gain);
    };
    // V has the rival's own colour: it can only be the mate, since a hub cannot be expanded.
    static_assert(kMateWeight == 1);
    const Lanes mate_loss =
        Simd::Select(at_hub_or_mate, Simd::LookUp(node.excess[j], node.vertex[j]), zero);
    ByColour<Mask> outranked;
    outranked[j] = outranks(j, at_apex[k] + at_apex[l] - mate_loss);
    // V has another colour c, so one of K and L has the rival's colour, and the other has colour d.
    const Mask raises_hub = at_apex[j] == Simd::Splat(kEndWeight);
    const auto other = [&](int c, int d) {
      const Mask disturbed = raises_hub | ((at_apex[j] > zero) & (zero > at_apex[d])) |
                             (at_hub_or_mate & (at_corner[c] > zero));
      return outranks(c, at_apex[j] + at_apex[d] - at_corner[c]) - disturbed;
    };
    outranked[k] = other(k, l);
    outranked[l] = other(l, k);
    return outranked;
  }

  static int FirstLane(Bits bits) {
    const int low = std::countr_zero(static_cast<uint64_t>(bits));
    if constexpr (kWide) {
      return low + (low / 64 * std::countr_zero(static_cast<uint64_t>(bits >> 64)));
    }
    return low;
  }

  static Standing Record(Bits stronger, Bits leaders, State& child) {
    child.lineage.leaders[0] = static_cast<uint64_t>(leaders);
    if constexpr (kWide) child.lineage.leaders[1] = static_cast<uint64_t>(leaders >> 64);
    return {stronger == 0, (stronger | (leaders & (leaders - 1))) == 0};
  }
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_VECTOR_KERNEL_H_
