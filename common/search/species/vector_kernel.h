// The vector kernel, in the vocabulary of lanes.h. Every value is computed for all triangles at
// once. See kernel.h for what it does, and moves.h for the names of the triangles and vertices.

#ifndef COMMON_SEARCH_SPECIES_VECTOR_KERNEL_H_
#define COMMON_SEARCH_SPECIES_VECTOR_KERNEL_H_

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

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
      ByColour<Mask> open = prospects[i].open;
      EachColour([&](int j, int k, int l) {
        CloseOutranked(j, k, l, *parents[i], prospects[i], open);
        return 0;
      });
      EachColour([&](int j, int /*k*/, int /*l*/) {
        ProposalList& list = proposals[j];
        const int count = list.count;
        std::memset(&list.parent[count], static_cast<int>(i), size_t{2} * State::kMaxSize);
        return list.count = count + Simd::List(open[j], &list.place[count]);
      });
    }
  }

  template <int j>
  static void Build(const State& parent, int size, size_t t, State& child) {
    constexpr int k = NextColour(j);
    constexpr int l = PreviousColour(j);
    const size_t x = parent.across[k][t];
    const size_t w = parent.across[l][t];
    const Shape shape = ShapeAt(parent.lineage.counts.shape_index, size);
    const size_t hub = std::array{shape.rows, shape.columns, shape.symbols}[j];
    const size_t mate = parent.vertex[j][t];
    const size_t far_k = parent.vertex[k][t];
    const size_t far_l = parent.vertex[l][t];
    const size_t end_k = parent.vertex[k][x];
    const size_t end_l = parent.vertex[l][w];

    // An edge of w and an edge of x are cut open. The triangles on either side of a cut are in
    // different halves, and each is joined to the new triangle of the other half, b or u.
    const Lanes halves = Simd::Halves();
    const Mask own_half = halves == (Simd::Splat(t) & Simd::Splat(kOtherHalf));
    ByColour<Lanes> sides;
    sides[k] = Simd::Select(own_half, Simd::Splat(w), Simd::Splat(parent.across[k][w]));
    sides[l] = Simd::Select(own_half, Simd::Splat(x), Simd::Splat(parent.across[l][x]));
    const Lanes new_across = Simd::Splat(PlaceOf(2 * size + 1)) - halves;
    const Mask new_pair = Simd::Load(kPairNumbers.data()) == Simd::Splat(size);
    Simd::ForEachPart([&](size_t i) {
      const PartMask added = Simd::PartOf(new_pair, i);
      const auto cut = [&](int c) {
        const PartLanes across = LoadPart(parent.across[c], i);
        const PartLanes side = Simd::PartOf(sides[c], i);
        const PartMask at_cut = across == side;
        StorePart(
            Part::Select(added, side, Part::Select(at_cut, Simd::PartOf(new_across, i), across)),
            child.across[c], i);
        return at_cut;
      };
      const PartMask in_half = Simd::PartOf(own_half, i);
      const PartMask at_hub = ((cut(k) | cut(l)) - in_half) | (added & in_half) |
                              (LoadPart(kLaneNumbers, i) == Part::Splat(t));
      StorePart(LoadPart(parent.across[j], i), child.across[j], i);
      StorePart(Set(at_hub, hub, Set(added, mate, LoadPart(parent.vertex[j], i))), child.vertex[j],
                i);
      StorePart(Set(added, end_k, LoadPart(parent.vertex[k], i)), child.vertex[k], i);
      StorePart(Set(added, end_l, LoadPart(parent.vertex[l], i)), child.vertex[l], i);
    });

    const auto table = [](const auto& bytes) { return Simd::LoadTable(bytes.data()); };
    const auto set_excess = [&](int c, Table sum) {
      Simd::StoreTable(sum, child.excess[c].data());
    };
    set_excess(j, Simd::SubtractTables(table(parent.excess[j]), table(kOf[mate].one)));
    set_excess(k, Simd::AddTables(table(parent.excess[k]), table(kOf[end_k].one)));
    set_excess(l, Simd::AddTables(table(parent.excess[l]), table(kOf[end_l].one)));

    const auto edges = [&](int c) { return Simd::LoadPairs(parent.edges[c].data()); };
    const auto set_edges = [&](int c, Pairs pairs) {
      Simd::StorePairs(pairs, child.edges[c].data());
    };
    const auto toggle = [](Pairs pairs, size_t from, size_t to) {
      return Simd::Toggle(pairs, Simd::Intersect(Simd::LoadPairs(kOf[from].pairs_from.data()),
                                                 Simd::LoadPairs(kOf[to].pairs_to.data())));
    };
    set_edges(j, toggle(edges(j), end_k, end_l));
    set_edges(k, toggle(toggle(toggle(edges(k), end_l, hub), far_l, hub), far_l, mate));
    set_edges(l, toggle(toggle(toggle(edges(l), hub, end_k), hub, far_k), mate, far_k));
    child.lineage.newest = PlaceOf(2 * size) | (t & kOtherHalf);
  }

  static Standing CompareKeys(State& child, int size) {
    const Neighbourhood around = NeighbourhoodOf(child, size);
    const Lanes own_key = Simd::Spread(around.key, child.lineage.newest);
    return Record(Simd::ToBits((around.key > own_key) & around.contractible),
                  Simd::ToBits((around.key == own_key) & around.contractible), child);
  }

  template <int kRounds>
  static Standing CompareHashes(State& child) {
    // An excess is less than the number of vertices of a colour, so it can index a table too.
    const auto seed = EachColour([&](int j, int /*k*/, int /*l*/) {
      const Table excess = Simd::LoadTable(child.excess[j].data());
      return Simd::LookUp(Simd::LoadTable(kSeedByExcess.data()),
                          Simd::LookUp(excess, Simd::Load(child.vertex[j].data())));
    });
    Lanes hash = seed[0] + seed[1] + seed[2];
#pragma GCC unroll 4
    for (int round = 0; round < kRounds; ++round) {
      hash = (hash + hash + Across(hash, child, 0)) +
             (Across(hash, child, 1) + Across(hash, child, 2));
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

  // In smaller registers the two steps together are too long for the processor to overlap one child
  // with the next.
  static constexpr bool kComparesAsItBuilds = Simd::Part::kLanes == 64;
  static constexpr Kernel<State> kKernel = {Propose, Judge<VectorKernel, State>, CountSeparating,
                                            Export};

 private:
  using Lanes = typename Simd::Lanes;
  using Mask = typename Simd::Mask;
  using Part = typename Simd::Part;
  using PartLanes = typename Part::Lanes;
  using PartMask = typename Part::Mask;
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
    ByColour<PartLanes> rival_key;
    ByColour<size_t> rival_place;
  };

  // What `of` gives for (j, k, l) = (0, 1, 2), (1, 2, 0) and (2, 0, 1).
  template <typename Function>
  static auto EachColour(Function of) {
    return std::array{of(0, 1, 2), of(1, 2, 0), of(2, 0, 1)};
  }

  static PartLanes LoadPart(const auto& bytes, size_t i) {
    return Part::Load(&bytes[i * Part::kLanes]);
  }
  static void StorePart(const PartLanes& part, auto& bytes, size_t i) {
    Part::Store(part, &bytes[i * Part::kLanes]);
  }
  static PartLanes Set(const PartMask& where, uint8_t value, const PartLanes& lanes) {
    return Part::Select(where, Part::Splat(value), lanes);
  }
  static PartLanes ExcessOf(const State& state, int colour, const PartLanes& vertex) {
    return Part::LookUp(Simd::LoadTable(state.excess[colour].data()), vertex);
  }
  static Mask InUse(int size) { return Simd::Splat(size) > Simd::Load(kPairNumbers.data()); }
  // The value at the triangle across the edge that lacks this colour.
  static Lanes Across(const Lanes& lanes, const State& state, int colour) {
    return Simd::Across(lanes, Simd::Load(state.across[colour].data()));
  }

  // Key(ends, mate, far) + gain, shifted. There is no multiplication of bytes.
  static PartLanes KeyFrom(const PartLanes& ends, const PartLanes& mate, const PartLanes& far,
                           int gain) {
    static_assert(kEndWeight == 6 && kMateWeight == 1 && kFarWeight == -4);
    const PartLanes difference = ends - far;
    const PartLanes half = difference + difference + ends;
    return half + half + (mate + Part::Splat(gain + kKeyShift));
  }

  static Neighbourhood NeighbourhoodOf(const State& state, int size) {
    Neighbourhood around;
    around.apex = EachColour([&](int j, int /*k*/, int /*l*/) {
      return Across(Simd::Load(state.vertex[j].data()), state, j);
    });
    Simd::ForEachPart([&](size_t i) {
      const auto apex_at = [&](int c) { return Simd::PartOf(around.apex[c], i); };
      const auto blocked = EachColour([&](int j, int k, int l) {
        return Part::Contains(state.edges[j].data(), apex_at(k), apex_at(l));
      });
      const auto apex =
          EachColour([&](int j, int /*k*/, int /*l*/) { return ExcessOf(state, j, apex_at(j)); });
      const auto corner = EachColour([&](int j, int /*k*/, int /*l*/) {
        return ExcessOf(state, j, LoadPart(state.vertex[j], i));
      });
#pragma GCC unroll 3
      for (int c = 0; c < 3; ++c) {
        Simd::SetPart(i, corner[c], around.corner_excess[c]);
        Simd::SetPart(i, apex[c], around.apex_excess[c]);
        Simd::SetPart(i, blocked[c], around.blocked[c]);
      }
      // A corner of degree 4 blocks its own colour. Its mate is adjacent to a far vertex exactly if
      // another colour is blocked too.
      const PartMask has_hub =
          Part::Min(Part::Min(corner[0], corner[1]), corner[2]) == Part::Splat(0);
      const PartMask two_blocked =
          (blocked[0] & blocked[1]) | (blocked[2] & (blocked[0] | blocked[1]));
      Simd::SetPart(i, (has_hub & Simd::PartOf(InUse(size), i)) - two_blocked, around.contractible);
      const PartLanes mate =
          Part::Select(blocked[0], apex[0], Part::Select(blocked[1], apex[1], apex[2]));
      Simd::SetPart(
          i,
          KeyFrom(corner[0] + corner[1] + corner[2], mate, apex[0] + apex[1] + apex[2] - mate, 0),
          around.key);
    });
    return around;
  }

  static void FindProspects(const State& parent, int size, Prospects& prospects) {
    const Neighbourhood around = NeighbourhoodOf(parent, size);
    prospects.apex = around.apex;
    const Lanes valid_keys = Simd::Select(around.contractible, around.key, Simd::Splat(kNoKey));
    EachColour([&](int j, int k, int l) {
      const Lanes twin_far =
          Across(around.apex_excess[l], parent, k) + Across(around.apex_excess[k], parent, l);
      const Lanes behind = Across(valid_keys, parent, j);
      const Lanes behind_x = Across(behind, parent, k);
      const Lanes behind_w = Across(behind, parent, l);
      Simd::ForEachPart([&](size_t i) {
        const auto corner = [&](int c) { return Simd::PartOf(around.corner_excess[c], i); };
        const auto apex = [&](int c) { return Simd::PartOf(around.apex_excess[c], i); };
        const PartLanes far = corner(k) + corner(l);
        const PartMask twin_wins =
            (corner(j) == Part::Splat(1)) & (far > Simd::PartOf(twin_far, i));
        const PartLanes new_key = KeyFrom(apex(k) + apex(l), corner(j), far, kNewKeyGain);
        Simd::SetPart(i, new_key, prospects.new_key[j]);

        static_assert(kFarWeight == -4);
        const PartLanes twice = corner(j) + corner(j);
        const PartLanes to_beat =
            Part::SubtractSaturating(new_key, twice + twice + Part::Splat(kEndWeight));
        const auto wins = [&](const Lanes& key, int hub_colour) {
          return (Simd::PartOf(key, i) > to_beat) & (corner(hub_colour) == Part::Splat(0));
        };
        const PartMask valid = Simd::PartOf(InUse(size) - around.blocked[j], i);
        Simd::SetPart(i, valid - twin_wins - wins(behind_x, l) - wins(behind_w, k),
                      prospects.open[j]);
      });

      const Lanes keys = Simd::Select(around.blocked[j], valid_keys, Simd::Splat(kNoKey));
      const Lanes best = Simd::Greatest(keys);
      prospects.rival_key[j] = Simd::PartOf(best, 0);
      return prospects.rival_place[j] = FirstLane(Simd::ToBits(keys == best));
    });
  }

  // Takes from `open` the expansions of each colour that the rival of colour j is sure to outrank.
  static void CloseOutranked(int j, int k, int l, const State& parent, const Prospects& prospects,
                             ByColour<Mask>& open) {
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

    Simd::ForEachPart([&](size_t i) {
      const auto at_corner = [&](int c) {
        return Part::LookUp(weights[c], LoadPart(parent.vertex[c], i));
      };
      const auto at_apex = EachColour([&](int c, int /*d*/, int /*e*/) {
        return Part::LookUp(weights[c], Simd::PartOf(prospects.apex[c], i));
      });
      const auto outranks = [&](int c, const PartLanes& gain) {
        return prospects.rival_key[j] >
               Part::SubtractSaturating(Simd::PartOf(prospects.new_key[c], i), gain);
      };
      const auto close = [&](int c, const PartMask& lost) {
        Simd::SetPart(i, Simd::PartOf(open[c], i) - lost, open[c]);
      };

      // V has the rival's own colour: it can only be the mate, since a hub cannot be expanded.
      static_assert(kMateWeight == 1);
      const PartLanes zero = Part::Splat(0);
      const PartMask at_hub_or_mate = at_corner(j) > zero;
      const PartLanes excess = ExcessOf(parent, j, LoadPart(parent.vertex[j], i));
      close(j, outranks(j, at_apex[k] + at_apex[l] - Part::Select(at_hub_or_mate, excess, zero)));

      // V has another colour c, so one of K and L has the rival's colour, and the other has colour
      // d.
      const PartMask raises_hub = at_apex[j] == Part::Splat(kEndWeight);
      const auto other = [&](int c, int d) {
        const PartMask disturbed = raises_hub | ((at_apex[j] > zero) & (zero > at_apex[d])) |
                                   (at_hub_or_mate & (at_corner(c) > zero));
        close(c, outranks(c, at_apex[j] + at_apex[d] - at_corner(c)) - disturbed);
      };
      other(k, l);
      other(l, k);
    });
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
