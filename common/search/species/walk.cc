#include "common/search/species/walk.h"

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

#include "common/search/species/flags.h"
#include "common/search/species/kernel.h"
#include "common/search/species/scalar_kernel.h"
#include "common/search/species/vector_state.h"

namespace bitrade::species {
namespace {

// The last levels hold 99% of the nodes. They are searched in batches, and always to the end, so
// that a stop does not hand back a crowd of tiny subtrees. Above them a batch is one parent.
constexpr int kBatchedLevels = 4;

template <typename State>
class KernelWalk final : public Walk {
 public:
  KernelWalk(const Kernel<State>& kernel, int max_size, Harvest& harvest)
      : kernel_(kernel), max_size_(max_size), harvest_(harvest) {}

  void Descend(const Triangulation& top, int cutoff) override {
    if (!State::CanExpand(ShapeOf(top))) {
      Fallback().Descend(top, cutoff);
      return;
    }
    top_size_ = top.size;
    cutoff_ = cutoff;
    Level& level = LevelAt(top.size);
    level.brood.states[0].Import(top);
    flags_ = PromisingFlags(top);
    KeepLeast(top, flags_);
    Admit(0, level);
    Exhaust(top.size);
  }

  void Finish() override {
    for (int size = kMinSize; size <= max_size_; ++size) {
      if (!levels_[size]) continue;
      for (int index = 0; index < kShapeIndexes; ++index) {
        const uint64_t count = levels_[size]->brood.counted[index];
        if (count > 0) AddSpecies({.shape = ShapeAt(index, size)}, count, harvest_.found().tally);
      }
    }
    if (fallback_) fallback_->Finish();
  }

 private:
  struct SymmetricNode {
    int position;
    std::vector<Flag> orbit;
  };

  // The nodes of one size that are waiting to be counted: brood.accepted, and those with symmetry.
  struct Level {
    bool empty() const { return brood.accepted.count == 0 && symmetric.empty(); }

    std::vector<SymmetricNode> symmetric;
    Brood<State> brood;
  };

  struct Batch {
    int parent_count = 0;
    std::array<const State*, kBatchSize> parents;
    Proposals proposals;
  };

  Level& LevelAt(int size) {
    if (!levels_[size]) levels_[size] = std::make_unique_for_overwrite<Level>();
    return *levels_[size];
  }

  // Takes the subtrees that this kernel cannot hold.
  Walk& Fallback() {
    if (!fallback_) fallback_ = MakeWalk(InstructionSet::kPortable, max_size_, harvest_);
    return *fallback_;
  }

  // Queues a node whose automorphisms are given by the orbit in flags_.
  void Admit(int position, Level& level) {
    if (flags_.size() > 1) {
      level.symmetric.push_back({position, flags_});
    } else {
      level.brood.accepted.items[level.brood.accepted.count++] = position;
    }
  }

  // Counts or hands back every waiting node of this size, and everything under them.
  void Exhaust(int size) {
    Level& level = *levels_[size];
    if (size == max_size_) {
      Batch unused;
      while (!level.empty()) TakeNode(size, unused);
      return;
    }
    Level& next = LevelAt(size + 1);
    const int wanted = size + kBatchedLevels > max_size_ ? kBatchSize : 1;
    const bool count_at_once = size + 1 == max_size_ && size + 1 < cutoff_ && !harvest_.visitor();
    while (!level.empty()) {
      Batch batch;
      next.brood.stored = 0;
      while (!level.empty() && batch.parent_count < wanted &&
             batch.proposals.count + next.brood.stored < wanted) {
        TakeNode(size, batch);
      }
      kernel_.judge(batch.parents.data(), size, batch.proposals,
                    count_at_once ? Fate::kCounted : Fate::kAccepted, next.brood);
      Settle(next);
      Exhaust(size + 1);
    }
  }

  // Takes one waiting node: counts it and adds it to the batch, or passes it on whole.
  void TakeNode(int size, Batch& batch) {
    Level& level = *levels_[size];
    std::vector<Flag> orbit;
    int position = 0;
    if (level.symmetric.empty()) {
      position = level.brood.accepted.items[--level.brood.accepted.count];
    } else {
      position = level.symmetric.back().position;
      orbit = std::move(level.symmetric.back().orbit);
      level.symmetric.pop_back();
    }
    const State& node = level.brood.states[position];
    if (size > top_size_ && PassOn(node, size)) return;

    SpeciesSummary summary = {.shape = node.lineage.shape()};
    if (orbit.empty()) {
      ++level.brood.counted[node.lineage.shape_index()];
    } else {
      summary = SummarizeOrbit(summary.shape, orbit);
      AddSpecies(summary, 1, harvest_.found().tally);
    }
    if (harvest_.visitor()) harvest_.visitor()(Export(node), summary);
    if (size == max_size_) return;

    const int first_proposal = batch.proposals.count;
    kernel_.propose(node, size, batch.parent_count, batch.proposals);
    batch.parents[batch.parent_count++] = &node;
    if (!orbit.empty()) BreakSymmetry(size, orbit, first_proposal, batch);
  }

  // Whether the node has been handed back or given to the fallback, and so is not to be counted
  // here.
  bool PassOn(const State& node, int size) {
    if (size + kBatchedLevels <= max_size_ || harvest_.visitor()) harvest_.Poll();
    if (size == cutoff_ || harvest_.stopped()) {
      harvest_.HandBack(Export(node));
      return true;
    }
    if (size == max_size_ || State::CanExpand(node.lineage.shape())) return false;
    Fallback().Descend(Export(node), cutoff_);
    return true;
  }

  // Of the batch's last parent's proposals, keeps the least from each orbit. The kernel proposes
  // every member of an orbit that the rule accepts, so that one is there if it matters.
  void BreakSymmetry(int size, const std::vector<Flag>& orbit, int first_proposal, Batch& batch) {
    const Triangulation& graph = Export(*batch.parents[batch.parent_count - 1]);
    automorphisms_.clear();
    for (size_t i = 1; i < orbit.size(); ++i) {
      automorphisms_.push_back(Carry(graph, orbit[0], orbit[i]));
    }
    Proposals& proposals = batch.proposals;
    Proposals
        mirrored;  // A child inherits a mirror that fixes its expansion, which no tie reveals.
    const int end = std::exchange(proposals.count, first_proposal);
    for (int i = first_proposal; i < end; ++i) {
      const Move move = {State::TriangleAt(proposals.place[i]), proposals.colour(i)};
      bool least = true;
      bool fixed = false;
      for (const Automorphism& automorphism : automorphisms_) {
        least = least && move <= automorphism(move);
        fixed = fixed || move == automorphism(move);
      }
      if (!least) continue;
      Proposals& kept = fixed ? mirrored : proposals;
      kept.place[kept.count] = proposals.place[i];
      kept.origin[kept.count++] = proposals.origin[i];
    }
    kernel_.judge(batch.parents.data(), size, mirrored, Fate::kUnsettled, levels_[size + 1]->brood);
  }

  // Decides by their codes the children that keys and hashes could not.
  void Settle(Level& level) {
    Positions& unsettled = level.brood.unsettled;
    while (unsettled.count > 0) {
      const int position = unsettled.items[--unsettled.count];
      const State& child = level.brood.states[position];
      const auto add = [&](int place) {
        AddFlags({State::TriangleAt(place), child.ColourAt(place)}, flags_);
      };
      const int newest = child.lineage.newest;
      flags_.clear();
      add(newest);
      for (int word = 0; word < 2; ++word) {
        for (uint64_t rest = child.lineage.leaders[word]; rest != 0; rest &= rest - 1) {
          const int place = 64 * word + std::countr_zero(rest);
          if (place != newest) add(place);
        }
      }
      KeepLeast(Export(child), flags_);
      if (flags_[0].triangle == State::TriangleAt(newest)) Admit(position, level);
    }
  }

  // The result lasts until the next call.
  const Triangulation& Export(const State& node) {
    node.Export(exported_);
    return exported_;
  }

  const Kernel<State> kernel_;
  const int max_size_;
  Harvest& harvest_;
  int top_size_ = 0;
  int cutoff_ = 0;
  std::array<std::unique_ptr<Level>, kMaxSize + 1> levels_;
  std::unique_ptr<Walk> fallback_;
  // Scratch space.
  Triangulation exported_;
  std::vector<Flag> flags_;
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
  if (instruction_set != InstructionSet::kPortable) {
    const VectorKernels& kernels =
        instruction_set == InstructionSet::kAvx512 ? kAvx512Kernels : kAvx2Kernels;
    return max_size <= NarrowState::kMaxSize ? WalkOn(kernels.narrow, max_size, harvest)
                                             : WalkOn(kernels.wide, max_size, harvest);
  }
#endif
  return WalkOn(kScalarKernel, max_size, harvest);
}

}  // namespace bitrade::species
