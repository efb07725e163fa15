#include "common/search/species/walk.h"

#include <bit>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "common/search/code/orbits.h"
#include "common/search/species/kernel.h"
#include "common/search/species/scalar_kernel.h"
#include "common/search/species/vector_state.h"
#include "common/search/species_counter.h"

namespace bitrade::species {
namespace {

// The last levels hold 99% of the nodes. They are searched in batches, and always to the end, so
// that a stop does not hand back a crowd of tiny subtrees. Above them a batch is one parent.
constexpr int kBatchedLevels = 4;

// Room for the children of one batch at every size, even if every expansion were proposed. Few are,
// so most of its pages are never touched. A thread's next walk takes over those that were.
template <typename State>
class NodeStack {
 public:
  NodeStack() {
    if (!nodes_) nodes_ = std::make_unique_for_overwrite<State[]>(kParents * 3 * kMaxTriangles);
  }
  NodeStack(const NodeStack&) = delete;
  NodeStack& operator=(const NodeStack&) = delete;
  ~NodeStack() { Spare() = std::move(nodes_); }

  State* bottom() const { return nodes_.get(); }

 private:
  static constexpr size_t kParents = kMaxSize + kBatchedLevels * kBatchSize;

  static std::unique_ptr<State[]>& Spare() {
    thread_local std::unique_ptr<State[]> spare;
    return spare;
  }

  std::unique_ptr<State[]> nodes_ = std::move(Spare());
};

template <typename State>
class KernelWalk final : public Walk {
 public:
  KernelWalk(const Kernel<State>& kernel, int max_size, Harvest& harvest)
      : kernel_(kernel), max_size_(max_size), harvest_(harvest) {}

  void Descend(const Triangulation& top, int cutoff) override {
    const Shape shape = ShapeOf(top);
    if (!State::CanExpand(shape)) {
      Fallback().Descend(top, cutoff);
      return;
    }
    top_size_ = top.size;
    cutoff_ = cutoff;
    LevelAt(top.size).nodes = {stack_.bottom(), 0};
    State node;
    node.Import(top);
    node.lineage.shape_index = ShapeIndex(shape);
    node.lineage.size = top.size;
    std::vector<Flag> orbit = PromisingFlags(top);
    KeepLeast(top, orbit);
    SearchAlone(node, orbit);
  }

  void Finish() override {
    for (int size = kMinSize; size <= max_size_; ++size) {
      if (!levels_[size]) continue;
      for (int index = 0; index < kShapeIndexes; ++index) {
        const uint64_t count = levels_[size]->asymmetric[index];
        if (count > 0) AddSpecies({.shape = ShapeAt(index, size)}, count, harvest_.found().tally);
      }
    }
    symmetric_.ForEach([this](const SpeciesSummary& species, uint64_t count) {
      AddSpecies(species, count, harvest_.found().tally);
    });
    if (fallback_) fallback_->Finish();
  }

 private:
  // The latest children of one size, and the count at that size.
  struct Level {
    std::span<State> nodes;  // In `stack_`, just after those of the size before.
    Survivors survivors;
    std::vector<Flag> flags;
    std::array<uint64_t, kShapeIndexes> asymmetric{};  // Species with no symmetry, by shape.
  };

  Level& LevelAt(int size) {
    if (!levels_[size]) [[unlikely]]
      levels_[size] = std::make_unique_for_overwrite<Level>();
    return *levels_[size];
  }

  // Takes the subtrees that this kernel cannot hold.
  Walk& Fallback() {
    if (!fallback_) fallback_ = MakeWalk(InstructionSet::kPortable, max_size_, harvest_);
    return *fallback_;
  }

  // Builds the proposed children, and returns their level.
  Level& Breed(std::span<State* const> parents, int size, const Proposals& proposals) {
    Level& level = LevelAt(size + 1);
    const size_t count = proposals[0].count + proposals[1].count + proposals[2].count;
    level.nodes = {std::to_address(levels_[size]->nodes.end()), count};
    kernel_.judge(parents.data(), size, proposals, level.nodes.data(), level.survivors);
    return level;
  }

  // Searches the subtrees of a level's survivors.
  void SearchSurvivors(Level& level, int size) {
    Positions& asymmetric = level.survivors.first;
    for (const uint16_t position : level.survivors.level.view()) {
      State& node = level.nodes[position];
      if (!RanksFirstByCode(node, level.flags)) continue;
      if (level.flags.size() > 1) {
        SearchAlone(node, level.flags);
      } else {
        asymmetric.items[asymmetric.count++] = position;
      }
    }

    // Nearly three quarters of all nodes end here.
    if (size == max_size_ && size < cutoff_ && !harvest_.visitor() && harvest_.pruner().empty()) {
      for (const uint16_t position : asymmetric.view())
        ++level.asymmetric[level.nodes[position].lineage.shape_index];
      return;
    }
    const size_t batch_size = size + kBatchedLevels > max_size_ ? kBatchSize : 1;
    for (int next = 0; next < asymmetric.count;) {
      std::array<State*, kBatchSize> batch;
      size_t taken = 0;
      while (next < asymmetric.count && taken < batch_size) {
        State& node = level.nodes[asymmetric.items[next++]];
        if (PassOn(node, size)) continue;
        ++level.asymmetric[node.lineage.shape_index];
        if (harvest_.visitor()) harvest_.visitor()(Export(node), {.shape = node.lineage.shape()});
        batch[taken++] = &node;
      }
      if (taken == 0 || size == max_size_) continue;
      const std::span<State* const> parents(batch.data(), taken);
      Proposals proposals;
      kernel_.propose(parents, size, proposals);
      SearchSurvivors(Breed(parents, size, proposals), size + 1);
    }
  }

  // Searches the subtree of one node, whose automorphisms are given by the orbit of a flag.
  [[gnu::noinline]] void SearchAlone(State& node, const std::vector<Flag>& orbit) {
    const int size = node.lineage.size;
    if (size > top_size_ && PassOn(node, size)) return;
    const SpeciesSummary summary = SummarizeOrbit(node.lineage.shape(), orbit);
    symmetric_.Add(summary);
    if (harvest_.visitor()) harvest_.visitor()(Export(node), summary);
    if (size == max_size_) return;

    const std::array<State*, 1> parents = {&node};
    Proposals all;
    kernel_.propose(parents, size, all);
    const Triangulation& graph = Export(node);
    automorphisms_.clear();
    for (size_t i = 1; i < orbit.size(); ++i)
      automorphisms_.push_back(Carry(graph, orbit[0], orbit[i]));

    // Keep the least proposal of each orbit. The kernel proposes every member of an orbit that the
    // rule accepts, so that one is there if it matters.
    Proposals free;
    Proposals mirrored;
    for (int colour = 0; colour < 3; ++colour) {
      for (const int place : std::span(all[colour].place).first(all[colour].count)) {
        const Move move = {State::TriangleAt(place), colour};
        bool least = true;
        bool fixed = false;
        for (const Automorphism& automorphism : automorphisms_) {
          least = least && move <= automorphism(move);
          fixed = fixed || move == automorphism(move);
        }
        if (least) (fixed ? mirrored : free)[colour].Add(0, place);
      }
    }
    SearchSurvivors(Breed(parents, size, free), size + 1);

    if (mirrored[0].count + mirrored[1].count + mirrored[2].count == 0) return;

    // A child inherits a mirror that fixes its expansion, though no tie reveals it.
    Level& level = Breed(parents, size, mirrored);
    for (const uint16_t position : level.survivors.first.view()) {
      LeadingFlags(level.nodes[position], level.flags);
      SearchAlone(level.nodes[position], level.flags);
    }
    level.survivors.first.count = 0;
    SearchSurvivors(level, size + 1);
  }

  // Whether the node has been handed back or given to the fallback, and so is not to be counted
  // here.
  bool PassOn(const State& node, int size) {
    const Pruner& pruner = harvest_.pruner();
    if (pruner.PrunesShape(node.lineage.shape())) return true;
    if (pruner.bounds_degrees() && pruner.Prunes(Export(node))) return true;
    if (size + kBatchedLevels <= max_size_ || harvest_.visitor()) harvest_.Poll();
    if (size == cutoff_ || harvest_.stopped()) [[unlikely]] {
      harvest_.HandBack(Export(node));
      return true;
    }
    if (size == max_size_ || State::CanExpand(node.lineage.shape())) [[likely]]
      return false;
    Fallback().Descend(Export(node), cutoff_);
    return true;
  }

  // The flags of a child's leaders, the newest's first.
  static void LeadingFlags(const State& child, std::vector<Flag>& flags) {
    const auto add = [&](int place) {
      AddFlags({State::TriangleAt(place), child.ColourAt(place)}, flags);
    };
    const int newest = child.lineage.newest;
    flags.clear();
    add(newest);
    for (int word = 0; word < 2; ++word) {
      for (uint64_t rest = child.lineage.leaders[word]; rest != 0; rest &= rest - 1) {
        const int place = 64 * word + std::countr_zero(rest);
        if (place != newest) add(place);
      }
    }
  }

  // Decides among a child's leaders. If the newest wins, `flags` is the orbit of one of its flags.
  [[gnu::noinline]] bool RanksFirstByCode(const State& child, std::vector<Flag>& flags) {
    LeadingFlags(child, flags);
    KeepLeast(Export(child), flags);
    return flags[0].triangle == State::TriangleAt(child.lineage.newest);
  }

  // The result lasts until the next call.
  const Triangulation& Export(const State& node) {
    node.Export(exported_);
    return exported_;
  }

  const Kernel<State> kernel_;
  const int max_size_;
  Harvest& harvest_;
  NodeStack<State> stack_;
  int top_size_ = 0;
  int cutoff_ = 0;
  std::array<std::unique_ptr<Level>, kMaxSize + 1> levels_;
  SpeciesCounter symmetric_;  // The species that `levels_` do not count.
  std::unique_ptr<Walk> fallback_;
  // Scratch space.
  Triangulation exported_;
  std::vector<Automorphism> automorphisms_;
};

template <typename State>
std::unique_ptr<Walk> WalkOn(const Kernel<State>& kernel, int max_size, Harvest& harvest) {
  return std::make_unique<KernelWalk<State>>(kernel, max_size, harvest);
}

}  // namespace

std::unique_ptr<Walk> MakeWalk([[maybe_unused]] InstructionSet instruction_set, int max_size,
                               Harvest& harvest) {
#ifdef __x86_64__
  const bool narrow = max_size <= NarrowState::kMaxSize;
  if (instruction_set == InstructionSet::kAvx512) {
    return narrow ? WalkOn(kNarrowAvx512Kernel, max_size, harvest)
                  : WalkOn(kFullAvx512Kernel, max_size, harvest);
  }
  if (instruction_set == InstructionSet::kAvx2) {
    return narrow ? WalkOn(kNarrowAvx2Kernel, max_size, harvest)
                  : WalkOn(kWideAvx2Kernel, max_size, harvest);
  }
#endif
  return WalkOn(kScalarKernel, max_size, harvest);
}

}  // namespace bitrade::species
