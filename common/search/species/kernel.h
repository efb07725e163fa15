// What the walk asks of a kernel: the rule's keys and hashes, for many nodes at a time, and the
// automorphisms of the few nodes that have any. Codes stay with the walk.
//
// A kernel's State is a node in the kernel's own layout, where each triangle has a "place". It has:
//   static bool CanExpand(const Shape&)     whether it can hold every child of such a node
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

#include "common/search/code/moves.h"
#include "common/search/code/orbits.h"
#include "common/search/cohort_table.h"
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

// What the walk knows of a node, whatever its kernel.
struct Lineage {
  // Its separating triangles are the parent's, until Kernel::count_separating brings them up to
  // date.
  Counts counts;
  uint8_t newest;  // The place of b, whose contraction undoes the expansion that made the node.
  uint8_t colour;  // The colour of that expansion.
  // One bit for each place whose contraction still ranks level with the newest, which is one of
  // them.
  std::array<uint64_t, 2> leaders;
};

// The first in a set of places, which has one bit for each.
inline int FirstPlace(uint64_t places) { return std::countr_zero(places); }
inline int FirstPlace(__uint128_t places) {
  const int low = FirstPlace(static_cast<uint64_t>(places));
  return low + (low / 64 * FirstPlace(static_cast<uint64_t>(places >> 64)));
}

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

inline size_t CountOf(const Proposals& proposals) {
  return proposals[0].count + proposals[1].count + proposals[2].count;
}

// Some of the children of one batch.
template <typename State>
struct NodeList {
  std::span<State* const> view() const { return std::span(items).first(count); }

  size_t count = 0;
  std::array<State*, kBatchSize * 3 * kMaxTriangles + 1> items;
};

// The children of one batch that no contraction outranks by key or hash.
template <typename State>
struct Survivors {
  NodeList<State> first;  // The newest contraction ranks first alone.
  NodeList<State> level;  // Only codes can decide.
};

template <typename State>
struct Kernel {
  // Appends every expansion that the rule accepts, and a few more. It may leave notes in the
  // parents for `judge`. Requires from 1 to kBatchSize parents, all of this size.
  void (*propose)(std::span<State* const> parents, int size, Proposals& proposals);
  // Builds one child for each proposal, in order, and replaces `survivors`.
  void (*judge)(State* const* parents, int size, const Proposals& proposals, State* children,
                Survivors<State>& survivors);
  // Updates the count of separating triangles of some children, once. An expansion adds the edge KL
  // and removes Vk and Vl, so the count gains the neighbours that K and L share, other than V and
  // W, and loses those that V shares with k, other than L, and with l, other than K.
  void (*count_separating)(std::span<State* const> children);
  // Whether an automorphism sends one flag to the other. If so, it is left in `map`.
  bool (*carry)(const State& node, const Flag& from, const Flag& to, Automorphism& map);
  void (*export_graph)(const State& node, Triangulation& graph);
};

// How the newest contraction compares with the others. Each member is 0 or 1.
struct Standing {
  size_t alive;  // None ranks above it.
  size_t first;  // None ranks level with it either.
};

// Kernel::judge, from three steps: Steps::Build<colour> makes a child, Steps::CompareKeys finds its
// leaders, and Steps::CompareHashes<rounds> thins them. No branch depends on a standing, since none
// could be predicted: every child is written to each list, which grows only if it belongs there.
// If Steps::kComparesAsItBuilds, a child's keys are compared while it is still in registers.
// A loser keeps its memory: if the next child took it, that child's stores would await the
// standing.
template <typename Steps, typename State>
[[gnu::flatten]] void Judge(State* const* parents, int size, const Proposals& proposals,
                            State* children, Survivors<State>& survivors) {
  State** first = survivors.first.items.data();
  State** level = survivors.level.items.data();
  const auto file = [&](State* child, Standing standing) {
    *first = *level = child;
    first += standing.first;
    level += standing.alive - standing.first;
  };

  const auto compare_keys = [&](State* child) {
    file(child, Steps::CompareKeys(*child, size + 1));
  };
  State* next = children;
  const auto build = [&]<int kColour>() {
    const ProposalList& list = proposals[kColour];
    for (size_t i = 0, count = list.count; i < count; ++i, ++next) {
      const State& parent = *parents[list.parent[i]];
      next->lineage.counts.SetAfterExpansion(parent.lineage.counts, kColour);
      next->lineage.colour = kColour;
      Steps::template Build<kColour>(parent, size, list.place[i], *next);
      if constexpr (Steps::kComparesAsItBuilds) compare_keys(next);
    }
  };
  build.template operator()<0>();
  build.template operator()<1>();
  build.template operator()<2>();
  if constexpr (!Steps::kComparesAsItBuilds) {
    for (State* child = children; child < next; ++child) compare_keys(child);
  }

  const auto thin = [&]<int kRounds>() {
    State* const* const tied_end = std::exchange(level, survivors.level.items.data());
    for (State* const* tied = level; tied < tied_end; ++tied) {
      file(*tied, Steps::template CompareHashes<kRounds>(**tied));
    }
  };
  thin.template operator()<kNearHashRounds>();
  thin.template operator()<kFarHashRounds>();
  survivors.first.count = first - survivors.first.items.data();
  survivors.level.count = level - survivors.level.items.data();
}

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_KERNEL_H_
