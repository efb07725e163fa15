#include "common/search/species/walk.h"

#include <algorithm>
#include <bit>
#include <memory>
#include <span>
#include <type_traits>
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
  // AVX2 keeps its quicker tables of 16 at large sizes, though one node in twenty outgrows them by
  // size 38. Any other kernel is too small only for a root of its greatest size.
  static constexpr bool kOftenOutgrown = std::is_same_v<State, WideState>;
  using FallbackWalk = KernelWalk<std::conditional_t<kOftenOutgrown, FullState, ScalarState>>;

 public:
  KernelWalk(const Kernel<State>& kernel, int max_size, SurveyState& survey)
      : kernel_(kernel),
        max_size_(max_size),
        survey_(survey),
        cohorts_(survey.cohorts()),
        pruner_(survey.pruner()),
        measures_(survey.inquiry().measures) {}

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
    node.lineage.counts =
        Counts::Of(shape, measures_.separating_triangles ? CountSeparatingTriangles(top) : 0);
    SearchAlone(node, orbit);
  }

  // Searches under some nodes of a kernel with smaller tables, which have no symmetry.
  template <typename Smaller>
  void Adopt(std::span<Smaller* const> nodes, int size, int cutoff) {
    top_size_ = size;
    cutoff_ = cutoff;
    Level& level = LevelAt(size);
    level.nodes = {stack_.bottom(), nodes.size()};
    level.survivors.level.count = 0;
    level.survivors.first.count = nodes.size();
    for (size_t i = 0; i < nodes.size(); ++i) {
      level.nodes[i].Widen(*nodes[i]);
      level.survivors.first.items[i] = &level.nodes[i];
    }
    SearchSurvivors(level, size);
  }

 private:
  // The latest children of one size, and the count at that size.
  struct Level {
    std::span<State> nodes;  // In `stack_`, just after those of the size before.
    Survivors<State> survivors;
    std::vector<Flag> flags;
  };

  Level& LevelAt(int size) {
    if (!levels_[size]) [[unlikely]]
      levels_[size] = std::make_unique_for_overwrite<Level>();
    return *levels_[size];
  }

  // Takes the subtrees that this kernel cannot hold.
  FallbackWalk& Fallback() {
    if (fallback_) return *fallback_;
    if constexpr (kOftenOutgrown) {
      fallback_ = std::make_unique<FallbackWalk>(kFullAvx2Kernel, max_size_, survey_);
    } else {
      fallback_ = std::make_unique<FallbackWalk>(kScalarKernel, max_size_, survey_);
    }
    return *fallback_;
  }

  // Moves the nodes that this kernel cannot expand from the list to the fallback.
  void PassOnOutgrown(NodeList<State>& list, int size) {
    const auto outgrown = std::ranges::partition(
        std::span(list.items).first(list.count),
        [](const State* node) { return State::CanExpand(node->lineage.counts.shape()); });
    if (outgrown.empty()) return;
    list.count -= outgrown.size();
    Fallback().Adopt(std::span<State* const>(outgrown), size, cutoff_);
  }

  void Propose(std::span<State* const> parents, int size, Proposals& proposals) const {
    kernel_.propose(parents, size, proposals);
    if (pruner_.empty()) return;
    for (int colour = 0; colour < 3; ++colour) {
      ProposalList& list = proposals[colour];
      for (int i = 0, count = std::exchange(list.count, 0); i < count; ++i) {
        Counts counts;
        counts.SetAfterExpansion(parents[list.parent[i]]->lineage.counts, colour);
        list.Add(list.parent[i], list.place[i]);
        list.count -= pruner_.PrunesShape(counts.shape()) ? 1 : 0;
      }
    }
  }

  // Builds the proposed children, and returns their level.
  Level& Breed(std::span<State* const> parents, int size, const Proposals& proposals) {
    Level& level = LevelAt(size + 1);
    State* const nodes = std::to_address(levels_[size]->nodes.end());
    level.nodes = {nodes, CountOf(proposals)};
    kernel_.judge(parents.data(), size, proposals, nodes, level.survivors);
    for (NodeList<State>* const list : {&level.survivors.first, &level.survivors.level}) {
      if (pruner_.bounds_degrees()) PruneByDegree(*list);
      if (measures_.separating_triangles) kernel_.count_separating(list->view());
    }
    return level;
  }

  [[gnu::noinline]] void PruneByDegree(NodeList<State>& list) const {
    const std::span<State* const> all = list.view();
    list.count = 0;
    for (State* const node : all) {
      const Pruner::Allowance& allowance = pruner_.AllowanceAt(node->lineage.counts.shape());
      list.items[list.count] = node;
      list.count += allowance.Covers(node->ExcessAbove(Excess(allowance.half_degree))) ? 1 : 0;
    }
  }

  // Searches the subtrees of a level's survivors.
  void SearchSurvivors(Level& level, int size) {
    NodeList<State>& asymmetric = level.survivors.first;
    for (State* const node : level.survivors.level.view()) {
      if (!RanksFirstByCode(*node, level.flags)) continue;
      if (level.flags.size() > 1) {
        SearchAlone(*node, level.flags);
      } else {
        asymmetric.items[asymmetric.count++] = node;
      }
    }

    if constexpr (kOftenOutgrown) {
      if (size < max_size_) PassOnOutgrown(asymmetric, size);
    }
    if (IsUneventful(size)) {
      SearchTogether(asymmetric.view(), size);
    } else {
      SearchInTurn(asymmetric.view(), size);
    }
  }

  // Searches under nodes with no symmetry, of an uneventful size. Nearly all nodes come this way.
  void SearchTogether(std::span<State* const> nodes, int size) {
    // A loop of its own for each common case, which then tests no measure.
    if (measures_.degrees) {
      for (const State* const node : nodes) ++SlotOf(*node, Read(*node)).species;
    } else if (measures_.max_degree) {
      for (const State* const node : nodes) {
        ++SlotOf(*node, {.counts = node->lineage.counts, .max_degree = MaxDegreeOf(*node)}).species;
      }
    } else {
      for (const State* const node : nodes)
        ++SlotOf(*node, {.counts = node->lineage.counts}).species;
    }
    if (size == max_size_) return;
    for (size_t next = 0; next < nodes.size(); next += kBatchSize) {
      SearchChildren(nodes.subspan(next, std::min<size_t>(kBatchSize, nodes.size() - next)), size);
    }
  }

  // The same for any size: each node may be visited, or be handed back.
  void SearchInTurn(std::span<State* const> nodes, int size) {
    const bool ordinary = IsOrdinary(size);
    const size_t batch_size = size + kBatchedLevels > max_size_ ? kBatchSize : 1;
    for (size_t next = 0; next < nodes.size();) {
      std::array<State*, kBatchSize> batch;
      size_t taken = 0;
      while (next < nodes.size() && taken < batch_size) {
        State& node = *nodes[next++];
        if ((!ordinary || survey_.stopped()) && LeavesThisWalk(node, kNoSymmetry)) continue;
        CountAndVisit(node, SlotOf(node, Read(node)));
        batch[taken++] = &node;
      }
      if (taken > 0 && size < max_size_) SearchChildren(std::span(batch).first(taken), size);
    }
  }

  void SearchChildren(std::span<State* const> parents, int size) {
    Proposals proposals;
    Propose(parents, size, proposals);
    SearchSurvivors(Breed(parents, size, proposals), size + 1);
  }

  // Searches the subtree of one node, whose automorphisms are given by the orbit of a flag.
  [[gnu::noinline]] void SearchAlone(State& node, std::span<const Flag> orbit) {
    const int size = node.lineage.counts.size();
    if (size > top_size_ && LeavesThisWalk(node, orbit)) return;
    const SpeciesSummary summary = SummarizeOrbit(node.lineage.counts.shape(), orbit);
    Readings readings = Read(node);
    readings.automorphisms = summary.automorphisms;
    readings.classes = summary.classes;
    readings.chiral = IsChiralOrbit(orbit);
    CountAndVisit(node, SlotOf(node, readings));
    if (size == max_size_) return;

    const std::array<State*, 1> parents = {&node};
    Proposals all;
    Propose(parents, size, all);
    automorphisms_.resize(orbit.size() - 1);
    for (size_t i = 1; i < orbit.size(); ++i)
      kernel_.carry(node, orbit[0], orbit[i], automorphisms_[i - 1]);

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

    if (CountOf(mirrored) == 0) return;

    // A child inherits a mirror that fixes its expansion, though no tie reveals it.
    Level& level = Breed(parents, size, mirrored);
    for (State* const child : level.survivors.first.view()) {
      LeadingFlags(*child, level.flags);
      SearchAlone(*child, level.flags);
    }
    level.survivors.first.count = 0;
    SearchSurvivors(level, size + 1);
  }

  // Whether no node of this size is handed back, unless the walk has stopped, and none needs a
  // poll.
  bool IsOrdinary(int size) const { return size + kBatchedLevels > max_size_ && size != cutoff_; }

  // Whether, besides, none is visited, and nothing can stop the walk under it.
  bool IsUneventful(int size) const {
    return IsOrdinary(size) && !survey_.inquiry().visit &&
           (size == max_size_ || (cutoff_ > max_size_ && !survey_.stopped()));
  }

  // Hands the node back or gives it to the fallback, if it must. If so it is not to be counted
  // here.
  bool LeavesThisWalk(const State& node, std::span<const Flag> orbit) {
    const int size = node.lineage.counts.size();
    if (size + kBatchedLevels <= max_size_) survey_.Poll();
    if (size == cutoff_ || survey_.stopped()) [[unlikely]] {
      survey_.HandBack(Encode(Export(node)));
      return true;
    }
    if (size == max_size_ || State::CanExpand(node.lineage.counts.shape())) [[likely]]
      return false;
    Fallback().Descend(Export(node), orbit, cutoff_);
    return true;
  }

  static uint8_t MaxDegreeOf(const State& node) { return 2 * (node.GreatestExcess() + 2); }

  // The readings of a node, if it has no symmetry.
  [[gnu::always_inline]] Readings Read(const State& node) const {
    Readings readings = {.counts = node.lineage.counts};
    if (measures_.degrees) readings.degrees = node.SumOfDegreeTerms();
    if (measures_.max_degree) readings.max_degree = MaxDegreeOf(node);
    return readings;
  }

  // The slot of a node's cohort.
  [[gnu::always_inline]] CohortTable::Slot& SlotOf(const State& node, const Readings& readings) {
    CohortTable::Slot* const slot = cohorts_.Find(CohortKey(readings));
    return slot != nullptr ? *slot : OpenCohort(node, readings);
  }

  [[gnu::noinline, gnu::cold]] CohortTable::Slot& OpenCohort(const State& node, Readings readings) {
    const Triangulation& graph = Export(node);
    Traits traits = {.summary = {readings.counts.shape(), readings.automorphisms, readings.classes},
                     .chiral = readings.chiral,
                     .max_degree = readings.max_degree,
                     .separating_triangles = readings.counts.separating_triangles};
    if (measures_.degrees) traits.degrees = CountDegrees(graph);
    return cohorts_.Open(traits, graph);
  }

  [[gnu::always_inline]] void CountAndVisit(const State& node, CohortTable::Slot& slot) {
    ++slot.species;
    if (!slot.selected) return;
    kernel_.export_graph(node, cohorts_.next_graph());
    if (cohorts_.Queue(slot)) survey_.Poll();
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
    if (KeepOrbitOfAll(child, flags)) return true;
    KeepLeast(Export(child), flags);
    return flags[0].triangle == State::TriangleAt(child.lineage.newest);
  }

  // Most ties that the hashes leave are due to symmetry, which is quicker to find than codes. If
  // automorphisms carry the first flag to every leader, this keeps only its orbit.
  bool KeepOrbitOfAll(const State& child, std::vector<Flag>& flags) {
    const auto in_orbit = [&](const Flag& flag) {
      return kernel_.carry(child, flags[0], flag, carried_);
    };
    orbit_.assign(1, flags[0]);
    if (in_orbit(flags[1])) orbit_.push_back(flags[1]);
    for (size_t i = 2; i < flags.size(); i += 2) {
      const size_t before = orbit_.size();
      for (const Flag& flag : std::span(flags).subspan(i, 2)) {
        if (in_orbit(flag)) orbit_.push_back(flag);
      }
      if (orbit_.size() == before) return false;
    }
    flags.swap(orbit_);
    return true;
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
  CohortTable& cohorts_;
  const Pruner& pruner_;
  const Measures measures_;
  NodeStack<State> stack_;
  int top_size_ = 0;
  int cutoff_ = 0;
  std::array<std::unique_ptr<Level>, kMaxSize + 1> levels_;
  std::unique_ptr<FallbackWalk> fallback_;
  // Scratch space.
  Triangulation exported_;
  Automorphism carried_;
  std::vector<Flag> orbit_;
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
