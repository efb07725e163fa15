#include "common/search/species/walk.h"

#include <bit>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "common/search/species/kernel.h"
#include "common/search/species/node_stack.h"
#include "common/search/species/scalar_kernel.h"
#include "common/search/species/vector_state.h"

namespace bitrade::species {
namespace {

template <typename State>
class KernelWalk final : public Walk {
 public:
  KernelWalk(const Kernel<State>& kernel, int max_size, SurveyState& survey)
      : kernel_(kernel),
        max_size_(max_size),
        survey_(survey),
        pruner_(survey.pruner()),
        measures_(survey.inquiry().measures),
        only_counts_(!measures_.any() && !survey.inquiry().visit) {}

  void Descend(const Triangulation& top, std::span<const Flag> orbit, int cutoff) override {
    const Shape shape = ShapeOf(top);
    if (!State::CanExpand(shape)) {
      Fallback().Descend(top, orbit, cutoff);
      return;
    }
    top_size_ = top.size;
    cutoff_ = cutoff;
    LevelAt(top.size).nodes = {stack_.bottom(), 0};
    State node;
    node.Import(top);
    node.lineage.counts.shape_index = ShapeIndex(shape);
    node.lineage.counts.size = top.size;
    if (measures_.separating_triangles) {
      node.lineage.counts.separating_triangles = CountSeparatingTriangles(top);
    }
    SearchAlone(node, orbit);
  }

  void Finish() override {
    for (int size = kMinSize; size <= max_size_; ++size) {
      if (!levels_[size]) continue;
      for (int index = 0; index < kShapeIndexes; ++index) {
        const uint64_t count = levels_[size]->asymmetric[index];
        if (count == 0) continue;
        survey_.cohorts().Find({{.shape = ShapeAt(index, size)}, true, {}})->species += count;
      }
    }
    if (fallback_) fallback_->Finish();
  }

 private:
  // The latest children of one size, and the count at that size.
  struct Level {
    std::span<State> nodes;  // In `stack_`, just after those of the size before.
    Survivors survivors;
    std::vector<Flag> flags;
    // Species with no symmetry, by shape, that are yet to be added to their cohorts.
    std::array<uint64_t, kShapeIndexes> asymmetric{};
  };

  Level& LevelAt(int size) {
    if (!levels_[size]) [[unlikely]]
      levels_[size] = std::make_unique_for_overwrite<Level>();
    return *levels_[size];
  }

  // Takes the subtrees that this kernel cannot hold.
  Walk& Fallback() {
    if (!fallback_) fallback_ = MakeWalk(InstructionSet::kPortable, max_size_, survey_);
    return *fallback_;
  }

  void Propose(std::span<State* const> parents, int size, Proposals& proposals) const {
    kernel_.propose(parents, size, proposals);
    if (pruner_.empty()) return;
    for (int colour = 0; colour < 3; ++colour) {
      ProposalList& list = proposals[colour];
      for (int i = 0, count = std::exchange(list.count, 0); i < count; ++i) {
        const int index = parents[list.parent[i]]->lineage.counts.shape_index + kShapeSteps[colour];
        list.Add(list.parent[i], list.place[i]);
        list.count -= pruner_.PrunesShape(ShapeAt(index, size + 1)) ? 1 : 0;
      }
    }
  }

  // Builds the proposed children, and returns their level.
  Level& Breed(std::span<State* const> parents, int size, const Proposals& proposals) {
    Level& level = LevelAt(size + 1);
    State* const nodes = std::to_address(levels_[size]->nodes.end());
    const size_t count = proposals[0].count + proposals[1].count + proposals[2].count;
    level.nodes = {nodes, count};
    kernel_.judge(parents.data(), size, proposals, nodes, level.survivors);
    for (Positions* const positions : {&level.survivors.first, &level.survivors.level}) {
      if (pruner_.bounds_degrees()) PruneByDegree(nodes, *positions);
      if (measures_.separating_triangles) kernel_.count_separating(nodes, positions->view());
    }
    return level;
  }

  [[gnu::noinline]] void PruneByDegree(const State* nodes, Positions& positions) const {
    const std::span<const uint16_t> all = positions.view();
    positions.count = 0;
    for (const uint16_t position : all) {
      const State& node = nodes[position];
      const Pruner::Allowance& allowance = pruner_.AllowanceAt(node.lineage.shape());
      positions.items[positions.count] = position;
      positions.count += allowance.Covers(node.ExcessAbove(Excess(allowance.half_degree))) ? 1 : 0;
    }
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

    State* const nodes = level.nodes.data();
    const bool ordinary = IsOrdinary(size);
    // Nearly three quarters of all nodes end here.
    if (size == max_size_ && ordinary && !survey_.inquiry().visit) {
      if (only_counts_) {
        for (const uint16_t position : asymmetric.view()) CountByShape(nodes[position], level);
      } else {
        for (const uint16_t position : asymmetric.view()) ++SlotOf(nodes[position], size).species;
      }
      return;
    }
    const size_t batch_size = size + kBatchedLevels > max_size_ ? kBatchSize : 1;
    for (int next = 0; next < asymmetric.count;) {
      std::array<State*, kBatchSize> batch;
      size_t taken = 0;
      while (next < asymmetric.count && taken < batch_size) {
        State& node = nodes[asymmetric.items[next++]];
        if ((!ordinary || survey_.stopped()) && LeavesThisWalk(node, kNoSymmetry)) continue;
        if (only_counts_) {
          CountByShape(node, level);
        } else {
          CountAndVisit(node, SlotOf(node, size));
        }
        batch[taken++] = &node;
      }
      if (taken == 0 || size == max_size_) continue;
      const std::span<State* const> parents(batch.data(), taken);
      Proposals proposals;
      Propose(parents, size, proposals);
      SearchSurvivors(Breed(parents, size, proposals), size + 1);
    }
  }

  // Searches the subtree of one node, whose automorphisms are given by the orbit of a flag.
  [[gnu::noinline]] void SearchAlone(State& node, std::span<const Flag> orbit) {
    const int size = node.lineage.counts.size;
    if (size > top_size_ && LeavesThisWalk(node, orbit)) return;
    const SpeciesSummary summary = SummarizeOrbit(node.lineage.shape(), orbit);
    CountAndVisit(node, SlotOf(node, summary, IsChiralOrbit(orbit)));
    if (size == max_size_) return;

    const std::array<State*, 1> parents = {&node};
    Proposals all;
    Propose(parents, size, all);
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

  // Whether every node of this size stays in this walk, unless it has stopped, and needs no poll.
  bool IsOrdinary(int size) const {
    return size + kBatchedLevels > max_size_ && size != cutoff_ &&
           (size == max_size_ || State::CanExpandAll(size));
  }

  // Hands the node back or gives it to the fallback, if it must. If so it is not to be counted
  // here.
  bool LeavesThisWalk(const State& node, std::span<const Flag> orbit) {
    const int size = node.lineage.counts.size;
    if (size + kBatchedLevels <= max_size_) survey_.Poll();
    if (size == cutoff_ || survey_.stopped()) [[unlikely]] {
      survey_.HandBack(Encode(Export(node)));
      return true;
    }
    if (size == max_size_ || State::CanExpand(node.lineage.shape())) [[likely]]
      return false;
    Fallback().Descend(Export(node), orbit, cutoff_);
    return true;
  }

  // The slot of a node's cohort.
  [[gnu::always_inline]] CohortTable::Slot& SlotOf(const State& node, const SpeciesSummary& summary,
                                                   bool chiral) {
    Readings readings;
    if (measures_.degrees) readings.degrees = node.SumOfDegreeTerms();
    if (measures_.max_degree) readings.max_degree = 2 * (node.GreatestExcess() + 2);
    readings.separating_triangles = node.lineage.counts.separating_triangles;
    CohortTable::Slot* const slot = survey_.cohorts().Find({summary, chiral, readings});
    return slot != nullptr ? *slot : OpenCohort(node, summary.automorphisms, summary.classes);
  }
  // The same, for a node with no symmetry.
  [[gnu::always_inline]] CohortTable::Slot& SlotOf(const State& node, int size) {
    return SlotOf(node, {.shape = ShapeAt(node.lineage.counts.shape_index, size)}, true);
  }

  [[gnu::noinline, gnu::cold]] CohortTable::Slot& OpenCohort(const State& node, int automorphisms,
                                                             int classes) {
    const Triangulation& graph = Export(node);
    const SpeciesSummary summary = {node.lineage.shape(), automorphisms, classes};
    return survey_.cohorts().Open(TraitsOf(graph, summary, measures_), graph);
  }

  // For a node with no symmetry, if `only_counts_`: an array is quicker than the table of cohorts.
  [[gnu::always_inline]] void CountByShape(const State& node, Level& level) {
    if (level.asymmetric[node.lineage.counts.shape_index]++ == 0) [[unlikely]]
      SlotOf(node, node.lineage.counts.size);
  }

  [[gnu::always_inline]] void CountAndVisit(const State& node, CohortTable::Slot& slot) {
    ++slot.species;
    if (!slot.selected) return;
    kernel_.export_graph(node, survey_.cohorts().next_graph());
    if (survey_.cohorts().Queue(slot)) survey_.Poll();
  }

  // The flags of a child's leaders, the newest's first.
  static void LeadingFlags(const State& child, std::vector<Flag>& flags) {
    const auto add = [&](int place) {
      AddFlags({State::TriangleAt(place), child.ColourAt(place)}, flags);
    };
    const int newest = child.lineage.newest;
    flags.clear();
    add(newest);
    for (int word = 0; word < State::kLeaderWords; ++word) {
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
    kernel_.export_graph(node, exported_);
    return exported_;
  }

  static constexpr std::array<Flag, 1> kNoSymmetry{};

  const Kernel<State> kernel_;
  const int max_size_;
  SurveyState& survey_;
  const Pruner& pruner_;
  const Measures measures_;
  const bool only_counts_;
  NodeStack<State> stack_;
  int top_size_ = 0;
  int cutoff_ = 0;
  std::array<std::unique_ptr<Level>, kMaxSize + 1> levels_;
  std::unique_ptr<Walk> fallback_;
  // Scratch space.
  Triangulation exported_;
  std::vector<Automorphism> automorphisms_;
};

template <typename State>
std::unique_ptr<Walk> WalkOn(const Kernel<State>& kernel, int max_size, SurveyState& survey) {
  return std::make_unique<KernelWalk<State>>(kernel, max_size, survey);
}

}  // namespace

std::unique_ptr<Walk> MakeWalk([[maybe_unused]] InstructionSet instruction_set, int max_size,
                               SurveyState& survey) {
  [[maybe_unused]] const auto either = [&](const auto& narrow, const auto& wide) {
    return max_size <= NarrowState::kMaxSize ? WalkOn(narrow, max_size, survey)
                                             : WalkOn(wide, max_size, survey);
  };
#ifdef __x86_64__
  if (instruction_set == InstructionSet::kAvx512) {
    return either(kNarrowAvx512Kernel, kFullAvx512Kernel);
  }
  if (instruction_set == InstructionSet::kAvx2) return either(kNarrowAvx2Kernel, kWideAvx2Kernel);
#endif
#ifdef __AARCH64EL__
  if (instruction_set == InstructionSet::kNeon) return either(kNarrowNeonKernel, kFullNeonKernel);
#endif
  return WalkOn(kScalarKernel, max_size, survey);
}

}  // namespace bitrade::species
