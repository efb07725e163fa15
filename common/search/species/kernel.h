// What the walk asks of a kernel: the rule's keys and hashes, for many nodes at a time. Codes and
// automorphisms, which few nodes need, stay with the walk.
//
// A kernel's State is a node in the kernel's own layout, where each triangle has a "place". It has:
//   static bool CanExpand(const Shape&)     whether it can hold every child of such a node
//   static bool CanExpandAll(int size)      whether that is so for every shape of this size
//   static int TriangleAt(int place)
//   void Import(const Triangulation&)       requires CanExpand
//   int ColourAt(int place) const           the colour of the contraction there
//   int GreatestExcess() const
//   uint64_t SumOfDegreeTerms() const       see cohort_table.h
//   std::array<int, 3> ExcessAbove(int bound) const    summed over the vertices of each colour
//   static constexpr int kLeaderWords       how much of Lineage::leaders it uses
//   Lineage lineage
//
// The main shortcut. Of some 80 expansions of a node the rule accepts about four, and a kernel
// rules out most of the rest unbuilt, by naming a "rival": a contraction of the parent that the
// child must still have, with a greater key than the new one's. A contraction's validity and key
// depend on six vertices only: its hub of degree 4, its two ends, its mate and its two far vertices
// (rule.h). An expansion disturbs it if
//   - K or L is its hub, which then has degree 6;
//   - K and L are its mate and a far vertex, which then are adjacent; or
//   - V is one of its ends, and its hub or mate is a corner of t, when its triangles may change.
// Otherwise the child has it too. Its key gains the weights that it gives K and L, and loses the
// weight that it gives V, except that W may take V's place: as a far vertex, which only adds to the
// key, or as the mate, which costs all the mate's excess. W is adjacent only to neighbours of V, so
// it cannot make the rival invalid.
//
// The second shortcut. If V is left with degree 4, the contraction at u is valid too: b's "twin".
// It differs only in its far vertices, V's other two neighbours, so it outranks b's if they have
// less excess.
//
// The third shortcut, which only the vector kernels take. If l is a hub, take the triangle "behind"
// x, across its edge Kl. A contraction there has K as an end and V as a far vertex. In the child W
// has V's place, so the key gains 6, and 4 for each of V's excess. It stays valid: its mate is not
// adjacent to V, so is not L, and so is not adjacent to W. The same holds of k and w.

#ifndef COMMON_SEARCH_SPECIES_KERNEL_H_
#define COMMON_SEARCH_SPECIES_KERNEL_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "common/bitrade/shape.h"
#include "common/search/code/moves.h"
#include "common/search/species/rule.h"

namespace bitrade::species {

// Kernels take this many parents at a time, and take them through one short step after another. The
// processor then overlaps their long chains of dependent instructions. More would overflow its
// cache.
inline constexpr int kBatchSize = 8;

// The rule's hash seeds, repeated so that no remainder need be taken.
inline constexpr auto kSeedByExcess = [] {
  std::array<uint8_t, 2 * kHashSeeds.size()> seeds{};
  for (size_t excess = 0; excess < seeds.size(); ++excess) seeds[excess] = kHashSeeds[excess % 16];
  return seeds;
}();

// Shapes of one size, numbered densely enough to count in an array. A row has two cells at least.
inline constexpr int kShapeIndexes = 32 * (kMaxSize / 2 + 1);
constexpr int ShapeIndex(const Shape& shape) { return 32 * shape.rows + shape.columns; }
constexpr Shape ShapeAt(unsigned index, int size) {
  const auto rows = static_cast<int>(index / 32);
  const auto columns = static_cast<int>(index % 32);
  return {rows, columns, size + 2 - rows - columns};
}

// What an expansion of each colour adds to the shape's index.
inline constexpr std::array<int, 3> kShapeSteps = {ShapeIndex({1, 0, 0}), ShapeIndex({0, 1, 0}), 0};

// The numbers that a child takes from its parent.
struct alignas(4) Counts {
  // One addition changes them all, since none overflows.
  Counts AfterExpansion(int colour) const {
    const Counts step = {static_cast<uint16_t>(kShapeSteps[colour]), 1, 0};
    return std::bit_cast<Counts>(std::bit_cast<uint32_t>(*this) + std::bit_cast<uint32_t>(step));
  }

  uint16_t shape_index;
  uint8_t size;
  // The parent's, until Kernel::count_separating brings it up to date. 0 if it is not measured.
  uint8_t separating_triangles;
};

// What the walk knows of a node, whatever its kernel.
struct Lineage {
  Shape shape() const { return ShapeAt(counts.shape_index, counts.size); }

  // One bit for each place whose contraction still ranks level with the newest, which is one of
  // them.
  std::array<uint64_t, 2> leaders;
  Counts counts;
  uint8_t newest;  // The place of b, whose contraction undoes the expansion that made the node.
  uint8_t colour;  // The colour of that expansion.
};

// Expansions of one colour that could not be ruled out without building them.
struct ProposalList {
  // Kernels write whole registers past the end.
  static constexpr int kRoom = kBatchSize * kMaxTriangles + 64;

  void Add(int parent_index, int triangle_place) {
    parent[count] = parent_index;
    place[count++] = triangle_place;
  }

  int count = 0;
  std::array<uint8_t, kRoom> parent;  // Its position in the batch.
  std::array<uint8_t, kRoom> place;
};

// By colour, so that the colour is a constant in each of a kernel's loops.
using Proposals = std::array<ProposalList, 3>;

// Positions among the children of one batch.
struct Positions {
  std::span<const uint16_t> view() const { return std::span(items).first(count); }

  int count = 0;
  std::array<uint16_t, kBatchSize * 3 * kMaxTriangles + 1> items;
};

// The children of one batch that no contraction outranks by key or hash.
struct Survivors {
  Positions first;  // The newest contraction ranks first alone.
  Positions level;  // Only codes can decide.
};

template <typename State>
struct Kernel {
  // Appends every expansion that the rule accepts, and a few more. It may leave notes in the
  // parents for `judge`. Requires from 1 to kBatchSize parents, all of this size.
  void (*propose)(std::span<State* const> parents, int size, Proposals& proposals);
  // Builds one child for each proposal, in order, and replaces `survivors`.
  void (*judge)(State* const* parents, int size, const Proposals& proposals, State* children,
                Survivors& survivors);
  // Updates the count of separating triangles of some children, once. An expansion adds the edge KL
  // and removes Vk and Vl, so the count gains the neighbours that K and L share, other than V and
  // W, and loses those that V shares with k, other than L, and with l, other than K.
  void (*count_separating)(State* children, std::span<const uint16_t> positions);
  void (*export_graph)(const State& node, Triangulation& graph);
};

// How the newest contraction compares with the others. Each member is 0 or 1.
struct Standing {
  size_t alive;  // None ranks above it.
  size_t first;  // None ranks level with it either.
};

// Kernel::judge, from three steps: Steps::Build<colour> makes a child, Steps::CompareKeys finds its
// leaders, and Steps::CompareHashes<rounds> thins them. No branch depends on a standing, since none
// could be predicted: every position is written to each list, which grows only if it belongs there.
// If Steps::kComparesAsItBuilds, a child's keys are compared while it is still in registers.
// A loser keeps its memory: if the next child took it, that child's stores would await the
// standing.
template <typename Steps, typename State>
[[gnu::flatten]] void Judge(State* const* parents, int size, const Proposals& proposals,
                            State* children, Survivors& survivors) {
  uint16_t* first = survivors.first.items.data();
  uint16_t* level = survivors.level.items.data();
  const auto file = [&](size_t position, Standing standing) {
    *first = *level = position;
    first += standing.first;
    level += standing.alive - standing.first;
  };

  size_t built = 0;
  const auto build = [&]<int kColour>() {
    const ProposalList& list = proposals[kColour];
    for (size_t i = 0, count = list.count; i < count; ++i, ++built) {
      const State& parent = *parents[list.parent[i]];
      State& child = children[built];
      child.lineage.counts = parent.lineage.counts.AfterExpansion(kColour);
      Steps::template Build<kColour>(parent, size, list.place[i], child);
      child.lineage.colour = kColour;
      if constexpr (Steps::kComparesAsItBuilds) file(built, Steps::CompareKeys(child, size + 1));
    }
  };
  build.template operator()<0>();
  build.template operator()<1>();
  build.template operator()<2>();
  if constexpr (!Steps::kComparesAsItBuilds) {
    for (size_t i = 0; i < built; ++i) file(i, Steps::CompareKeys(children[i], size + 1));
  }

  const auto thin = [&]<int kRounds>() {
    const uint16_t* const tied_end = std::exchange(level, survivors.level.items.data());
    for (const uint16_t* tied = level; tied < tied_end; ++tied) {
      file(*tied, Steps::template CompareHashes<kRounds>(children[*tied]));
    }
  };
  thin.template operator()<kNearHashRounds>();
  thin.template operator()<kFarHashRounds>();
  survivors.first.count = static_cast<int>(first - survivors.first.items.data());
  survivors.level.count = static_cast<int>(level - survivors.level.items.data());
}

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_KERNEL_H_
