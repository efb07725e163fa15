// The vector kernel, in the vocabulary of lanes.h. Every value is computed for all triangles at
// once. See kernel.h for what it does, prospects.h for how it proposes, and moves.h for the names
// of the triangles and vertices.

#ifndef COMMON_SEARCH_SPECIES_VECTOR_KERNEL_H_
#define COMMON_SEARCH_SPECIES_VECTOR_KERNEL_H_

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>

#include "common/search/species/kernel.h"
#include "common/search/species/lanes.h"
#include "common/search/species/leader_hashes.h"
#include "common/search/species/neighbourhood.h"
#include "common/search/species/prospects.h"
#include "common/search/species/rule.h"
#include "common/search/species/vector_state.h"

namespace bitrade::species {

template <typename Simd, typename State>
class VectorKernel {
 public:
  [[gnu::flatten]] static void Propose(std::span<State* const> parents, int size,
                                       Proposals& proposals) {
    std::array<Prospects<Simd, State>, kBatchSize> prospects;
    for (size_t i = 0; i < parents.size(); ++i) prospects[i].Find(*parents[i], size);
    for (size_t i = 0; i < parents.size(); ++i) {
      const ByColour<Mask> open = prospects[i].Unbeaten(*parents[i]);
      EachColour([&](int j, int /*k*/, int /*l*/) {
        ProposalList& list = proposals[j];
        const int count = list.count;
        Simd::template StoreFirst<size_t{2} * State::kMaxSize>(Simd::Splat(static_cast<int>(i)),
                                                               &list.parent[count]);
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
    const size_t hub = parent.lineage.counts.vertices[j];
    const size_t mate = parent.vertex[j][t];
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
    const size_t far_l = parent.vertex[l][t];
    set_edges(k, toggle(toggle(toggle(edges(k), end_l, hub), far_l, hub), far_l, mate));
    const size_t far_k = parent.vertex[k][t];
    set_edges(l, toggle(toggle(toggle(edges(l), hub, end_k), hub, far_k), mate, far_k));
    child.lineage.newest = PlaceOf(2 * size) | (t & kOtherHalf);
  }

  static Standing CompareKeys(State& child, int size) {
    const Neighbourhood<Simd> around(child, size);
    const Lanes own_key = Simd::Spread(around.key, child.lineage.newest);
    return Record(Simd::Any((around.key > own_key) & around.contractible),
                  Simd::ToBits((around.key == own_key) & around.contractible), child);
  }

  template <int kRounds>
  static Standing CompareHashes(State& child) {
    if constexpr (kRounds == kNearHashRounds && kWide && Part::kLanes < 64) {
      return KeepLevel(child.lineage, [&](size_t place) {
        return NearHash(place, child.across,
                        [&](int c, size_t at) { return child.excess[c][child.vertex[c][at]]; });
      });
    }
    // An excess is less than the number of vertices of a colour, so it can index a table too.
    const auto seed = EachColour([&](int j, int /*k*/, int /*l*/) {
      const Table excess = Simd::LoadTable(child.excess[j].data());
      return Simd::LookUp(Simd::LoadTable(kSeedByExcess.data()),
                          Simd::LookUp(excess, Simd::Load(child.vertex[j].data())));
    });
    Lanes hash = seed[0] + seed[1] + seed[2];
#pragma GCC unroll 4
    for (int round = 0; round < kRounds; ++round) {
      hash = (hash + hash + Across<Simd>(hash, child, 0)) +
             (Across<Simd>(hash, child, 1) + Across<Simd>(hash, child, 2));
    }
    hash = hash + Simd::Splat(128);  // Unsigned order becomes signed order.
    const Lanes own = Simd::Spread(hash, child.lineage.newest);
    Bits leaders = child.lineage.leaders[0];
    if constexpr (kWide) leaders |= Bits{child.lineage.leaders[1]} << 64;
    return Record(Simd::ToBits(hash > own) & leaders, Simd::ToBits(hash == own) & leaders, child);
  }

  [[gnu::flatten]] static void CountSeparating(std::span<State* const> children) {
    // Children come in runs of one colour, so this branch is predictable.
    for (State* const child : children) {
      if (child->lineage.colour == 0) {
        UpdateSeparating<0>(*child);
      } else if (child->lineage.colour == 1) {
        UpdateSeparating<1>(*child);
      } else {
        UpdateSeparating<2>(*child);
      }
    }
  }

  // An automorphism commutes with crossing an edge, so it spreads from one triangle to them all.
  [[gnu::flatten]] static bool Carry(const State& node, const Flag& from, const Flag& to,
                                     Automorphism& map) {
    const size_t start = PlaceOf(from.triangle);
    const size_t end = PlaceOf(to.triangle);
    // Most flags that run the wrong way round fail here.
    const auto excesses = [&](size_t place, size_t c) {
      return std::pair(node.excess[c][node.vertex[c][place]],
                       node.excess[c][node.vertex[c][node.across[c][place]]]);
    };
    if (excesses(start, from.colours[1]) != excesses(end, to.colours[1])) return false;

    // Across reaches only the other half. So a map that would exchange the halves goes instead to a
    // copy of the node that has them exchanged.
    const Lanes lanes = Simd::Load(kLaneNumbers.data());
    const Lanes other_half = Simd::Splat(kOtherHalf);
    const Lanes exchange = Simd::Splat((start ^ end) & kOtherHalf);
    const auto target = EachColour([&](int i, int /*k*/, int /*l*/) {
      map.colour[from.colours[i]] = to.colours[i];
      const Lanes across = Simd::Load(node.across[to.colours[i]].data());
      return Simd::Select(exchange == other_half,
                          Simd::Across(across, lanes ^ other_half) ^ other_half, across);
    });

    const Mask in_use = InUse<Simd>(node.lineage.counts.size());
    const Lanes unknown = Simd::Splat(-1);
    Lanes image = Simd::Select(lanes == Simd::Splat(start), Simd::Splat(end) ^ exchange, unknown);
    // Once every image is known, one more round checks every edge.
    for (bool last = false; !last;) {
      last = Simd::Any((image == unknown) & in_use) == 0;
      const auto clashes = EachColour([&](int i, int /*k*/, int /*l*/) {
        const Lanes before = image;
        const Lanes beside = Across<Simd>(image, node, from.colours[i]);
        image = Simd::Select(beside > unknown, Simd::Across(target[i], beside), image);
        return (before > unknown) - (before == image);
      });
      if (Simd::Any(clashes[0] | clashes[1] | clashes[2]) != 0) return false;
    }
    StoreByTriangle(TrianglesAt(image ^ exchange), map.triangle);
    return true;
  }

  [[gnu::flatten]] static void Export(const State& state, Triangulation& graph) {
    const Shape shape = state.lineage.counts.shape();
    const ByColour<int> first_vertex = {0, shape.rows, shape.rows + shape.columns};
    graph.size = state.lineage.counts.size();
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      StoreByTriangle(TrianglesAt(Simd::Load(state.across[c].data())), graph.across[c]);
      StoreByTriangle(Simd::Load(state.vertex[c].data()) + Simd::Splat(first_vertex[c]),
                      graph.vertex[c]);
    }
  }

  // In smaller registers the two steps together are too long for the processor to overlap one child
  // with the next.
  static constexpr bool kComparesAsItBuilds = Simd::Part::kLanes == 64;
  static constexpr Kernel<State> kKernel = {Propose, Judge<VectorKernel, State>, CountSeparating,
                                            Carry, Export};

 private:
  using Lanes = typename Simd::Lanes;
  using Mask = typename Simd::Mask;
  using Part = typename Simd::Part;
  using PartLanes = typename Part::Lanes;
  using PartMask = typename Part::Mask;
  using Bits = typename Simd::Bits;
  using Table = typename Simd::Table;
  using Pairs = typename Simd::Pairs;

  static_assert(Simd::kTableSize == State::kVerticesPerColour);
  static constexpr const auto& kOf = kVertexConstants<State>;
  static constexpr bool kWide = Simd::kLanes > 64;

  static PartLanes LoadPart(const auto& bytes, size_t i) { return Simd::LoadPart(bytes.data(), i); }
  static void StorePart(const PartLanes& part, auto& bytes, size_t i) {
    Part::Store(part, &bytes[i * Part::kLanes]);
  }
  static PartLanes Set(const PartMask& where, uint8_t value, const PartLanes& lanes) {
    return Part::Select(where, Part::Splat(value), lanes);
  }

  // State::TriangleAt in each lane: place p holds p + p % 16, less 15 in the second half.
  static Lanes TrianglesAt(const Lanes& place) {
    const Lanes half = place & Simd::Splat(kOtherHalf);
    return place + (place & Simd::Splat(15)) - Simd::Min(half, Simd::Splat(15));
  }
  static void StoreByTriangle(const Lanes& by_place, auto& by_triangle) {
    Simd::template StoreFirst<size_t{2} * State::kMaxSize>(Simd::Interleave(by_place),
                                                           by_triangle.data());
  }

  // How many vertices of colour j are adjacent to both a, of colour k, and b, of colour l.
  template <int j>
  static int SharedNeighbours(const State& state, size_t a, size_t b) {
    constexpr int kVertices = State::kVerticesPerColour;
    // The neighbours of a come out in one of several runs of bits, so b's are put in them all.
    const uint64_t of_a =
        Simd::BytesInUse(Simd::Intersect(Simd::LoadPairs(state.edges[PreviousColour(j)].data()),
                                         Simd::LoadPairs(kOf[a].pairs_to.data())));
    uint64_t of_b = 0;
    uint64_t runs = 0;
#pragma GCC unroll 3
    for (int first = 0; first < kVertices; first += 8) {
      of_b |= uint64_t{state.edges[NextColour(j)][b + State::PairByte(0, first)]} << first;
      runs |= uint64_t{1} << State::PairByte(0, first);
    }
    return std::popcount(of_a & of_b * runs);
  }

  template <int j>
  static void UpdateSeparating(State& child) {
    constexpr int k = NextColour(j);
    constexpr int l = PreviousColour(j);
    const size_t b = child.lineage.newest;
    const auto apex = [&](size_t c) { return child.vertex[c][child.across[c][b]]; };
    child.lineage.counts.separating_triangles +=
        SharedNeighbours<j>(child, child.vertex[k][b], child.vertex[l][b]) -
        SharedNeighbours<l>(child, apex(j), apex(k)) - SharedNeighbours<k>(child, apex(l), apex(j));
  }

  static Standing Record(Bits stronger, Bits leaders, State& child) {
    child.lineage.leaders[0] = static_cast<uint64_t>(leaders);
    if constexpr (kWide) child.lineage.leaders[1] = static_cast<uint64_t>(leaders >> 64);
    if constexpr (kWide) {
      const size_t alive = stronger == 0;
      return {alive, alive & (std::popcount(child.lineage.leaders[0]) +
                                  std::popcount(child.lineage.leaders[1]) ==
                              1)};
    }
    return {stronger == 0, (stronger | (leaders & (leaders - 1))) == 0};
  }
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_VECTOR_KERNEL_H_
