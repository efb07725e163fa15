// What the walk asks of a kernel: the rule's keys and hashes, for many nodes at a time. Codes and
// automorphisms, which few nodes need, stay with the walk.
//
// A kernel's State is a node in the kernel's own layout, where each triangle has a "place". It has:
//   static bool CanExpand(const Shape&)     whether it can hold every child of such a node
//   static int TriangleAt(int place)
//   void Import(const Triangulation&)       requires CanExpand
//   void Export(Triangulation&) const
//   int ColourAt(int place) const           the colour of the contraction there
//   Lineage lineage
//
// The one shortcut. Of some 80 expansions of a node the rule accepts about four, and a kernel rules
// out most of the rest unbuilt, by naming a "rival": a contraction of the parent that the child
// must still have, with a greater key than the new one's. Whether a rival is valid, and its key,
// depend on six vertices only: the corners and apexes of its triangle. An expansion disturbs it if
//   - K or L is its hub, the corner of degree 4, which then has degree 6;
//   - K and L are both among the six, when the new edge may join its mate to a far vertex; or
//   - V and another corner of t are among the six, when W may take V's place in its four triangles.
// Otherwise it is valid in the child, on the same six vertices, and its key moves by the weights
// that it gives K and L, less the weight that it gives V.

#ifndef COMMON_SEARCH_SPECIES_KERNEL_H_
#define COMMON_SEARCH_SPECIES_KERNEL_H_

#include <array>
#include <cstdint>

#include "common/bitrade/shape.h"
#include "common/search/species/moves.h"

namespace bitrade::species {

// A batch takes parents until it has this many proposals, or this many parents. That is enough to
// hide the latency of one child behind the next, and few enough to stay in the first-level cache.
inline constexpr int kBatchSize = 64;
inline constexpr int kMaxProposals = kBatchSize + 3 * kMaxTriangles;

// Shapes of one size, numbered densely enough to count in an array.
inline constexpr int kShapeIndexes = 32 * 32;
constexpr int ShapeIndex(int rows, int columns) { return 32 * rows + columns; }
constexpr Shape ShapeAt(int index, int size) {
  return {index / 32, index % 32, size + 2 - index / 32 - index % 32};
}

// How a node was made. Only `vertices` means anything in an imported node.
struct Lineage {
  Shape shape() const { return {vertices[0], vertices[1], vertices[2]}; }
  int shape_index() const { return ShapeIndex(vertices[0], vertices[1]); }

  // One bit for each place whose contraction still ranks level with the newest, which is one of
  // them.
  std::array<uint64_t, 2> leaders;
  std::array<uint8_t, 3> vertices;  // Of each colour.
  uint8_t newest;                   // The place of b, whose contraction undoes the expansion.
};

// Expansions that could not be ruled out without building them.
struct Proposals {
  // Kernels write whole registers past the end.
  static constexpr int kRoom = kMaxProposals + 128;

  static constexpr uint8_t Origin(int parent, int colour) { return 4 * parent + colour; }
  int parent(int i) const { return origin[i] / 4; }
  int colour(int i) const { return origin[i] % 4; }

  int count = 0;
  std::array<uint8_t, kRoom> place;
  std::array<uint8_t, kRoom> origin;
};

// Positions in Brood::states.
struct Positions {
  int count = 0;
  std::array<uint16_t, kMaxProposals + 1> items;
};

// The children of one batch.
template <typename State>
struct Brood {
  int stored = 0;
  Positions accepted;   // They rank first alone, so they have no symmetry that their parent lacks.
  Positions unsettled;  // Only codes can decide.
  std::array<uint64_t, kShapeIndexes> counted{};  // Species of this size that have no symmetry.
  std::array<State, kMaxProposals + 1> states;
};

// What becomes of a child that ranks first alone.
enum class Fate { kCounted, kAccepted, kUnsettled };

template <typename State>
struct Kernel {
  // Appends every expansion of `parent` that the rule accepts, and a few more. `index` is the
  // parent's position in the batch.
  void (*propose)(const State& parent, int size, int index, Proposals& proposals);
  // Builds and ranks the proposed children of `parents`, which have this size.
  void (*judge)(const State* const* parents, int size, const Proposals& proposals, Fate fate,
                Brood<State>& brood);
};

// How the newest contraction compares with the others. `tied` means nothing if it is beaten.
struct Verdict {
  bool beaten;
  bool tied;
};

// Kernel::judge, from two steps: Steps::Build makes a child and compares keys, and Steps::Refine
// compares its leaders' hashes. No branch depends on a verdict, since none could be predicted:
// every child is written, and then written over unless it is wanted.
template <typename Steps, typename State>
void Judge(const State* const* parents, int size, const Proposals& proposals, Fate fate,
           Brood<State>& brood) {
  const unsigned count = fate == Fate::kCounted ? 1 : 0;
  const unsigned accept = fate == Fate::kAccepted ? 1 : 0;
  const unsigned doubt = fate == Fate::kUnsettled ? 1 : 0;
  unsigned stored = brood.stored;
  unsigned accepted = brood.accepted.count;
  unsigned unsettled = brood.unsettled.count;

  // Files a child, unless it is still undecided, and says whether it is.
  const auto file = [&](unsigned position, Verdict verdict, unsigned& wanted) {
    const unsigned alive = verdict.beaten ? 0 : 1;
    const unsigned undecided = alive & ((verdict.tied ? 1 : 0) | doubt);
    const unsigned first = alive ^ undecided;
    brood.counted[brood.states[position].lineage.shape_index()] += first & count;
    brood.accepted.items[accepted] = position;
    accepted += first & accept;
    wanted = undecided | (first & accept);
    return undecided;
  };

  std::array<uint16_t, kMaxProposals + 1> tied;
  unsigned ties = 0;
  unsigned wanted = 0;
  for (int i = 0, end = proposals.count; i < end; ++i) {
    const Verdict verdict = Steps::Build(*parents[proposals.parent(i)], size, proposals.place[i],
                                         proposals.colour(i), brood.states[stored]);
    tied[ties] = stored;
    ties += file(stored, verdict, wanted);
    stored += wanted;
  }
  for (unsigned i = 0; i < ties; ++i) {
    brood.unsettled.items[unsettled] = tied[i];
    unsettled += file(tied[i], Steps::Refine(size + 1, brood.states[tied[i]]), wanted);
  }
  brood.stored = static_cast<int>(stored);
  brood.accepted.count = static_cast<int>(accepted);
  brood.unsettled.count = static_cast<int>(unsettled);
}

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_KERNEL_H_
