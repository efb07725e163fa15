#include "common/search/species/species_search.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/search/code/code.h"
#include "common/search/code/moves.h"
#include "common/search/species/rule.h"
#include "common/search/species/survey_state.h"
#include "common/search/species/walk.h"

namespace bitrade::species {
namespace {

class SpeciesSearch final : public Search {
 public:
  SpeciesSearch(int max_size, InstructionSet instruction_set, Pruner pruner)
      : max_size_(max_size), instruction_set_(instruction_set), pruner_(std::move(pruner)) {}

  std::vector<Node> Roots() const override {
    std::vector<Node> roots;
    for (int size = kMinSize; size <= max_size_; size += 2) {
      const Triangulation root = Bipyramid(size);
      if (!pruner_.Prunes(root)) roots.push_back(Encode(root));
    }
    return roots;
  }

  absl::StatusOr<int> CheckNode(const Node& node) const override {
    const absl::StatusOr<Triangulation> graph = Read(node);
    if (!graph.ok()) return graph.status();
    return graph->size;
  }

  std::optional<Node> Parent(const Node& node) const override {
    const Triangulation graph = Read(node).value();
    const std::optional<Move> contraction = CanonicalContraction(graph);
    if (!contraction) return std::nullopt;
    return Encode(Contract(graph, *contraction));
  }

  absl::StatusOr<Exploration> Explore(std::span<const Node> nodes, const Limits& limits,
                                      const Visitor& visitor) const override {
    Inquiry inquiry;
    inquiry.batch_size = 1;
    if (visitor) {
      inquiry.visit = [&](std::span<const Specimen> one) {
        visitor(one[0].graph, one[0].traits->summary);
      };
    }
    absl::StatusOr<SurveyResult> result = Survey(nodes, limits, inquiry);
    if (!result.ok()) return result.status();
    return Exploration{std::move(result->tally), std::move(result->remaining)};
  }

  absl::StatusOr<SurveyResult> Survey(std::span<const Node> nodes, const Limits& limits,
                                      const Inquiry& inquiry) const override {
    // Only the first few stay decoded: a thousand would take half a megabyte.
    constexpr size_t kKeptDecoded = 64;
    std::vector<Triangulation> decoded;
    decoded.reserve(std::min(nodes.size(), kKeptDecoded));
    for (const Node& node : nodes) {
      const absl::StatusOr<Triangulation> graph = Read(node);
      if (!graph.ok()) return graph.status();
      if (decoded.size() < kKeptDecoded) decoded.push_back(*graph);
    }

    SurveyState survey(pruner_, limits, inquiry);
    const std::unique_ptr<Walk> walk = MakeWalk(instruction_set_, max_size_, survey);
    const int depth = std::clamp(limits.depth, 1, kMaxSize);
    for (size_t i = 0; i < nodes.size(); ++i) {
      if (i > 0) survey.Poll();
      if (survey.stopped()) {
        survey.HandBack(nodes[i]);
      } else {
        const Triangulation top = i < decoded.size() ? decoded[i] : Read(nodes[i]).value();
        walk->Descend(top, LeastOrbit(top), top.size + depth);
      }
    }
    return std::move(survey).Finish();
  }

 private:
  absl::StatusOr<Triangulation> Read(const Node& node) const {
    absl::StatusOr<Triangulation> graph = Decode(node);
    if (!graph.ok()) return graph;
    if (graph->size > max_size_) {
      return absl::InvalidArgumentError(
          absl::StrCat("a node has size ", graph->size, ", but the search ends at ", max_size_));
    }
    if (absl::Status kept = pruner_.CheckKept(*graph); !kept.ok()) return kept;
    return graph;
  }

  const int max_size_;
  const InstructionSet instruction_set_;
  const Pruner pruner_;
};

}  // namespace

std::unique_ptr<Search> MakeSearch(int max_size, InstructionSet instruction_set,
                                   const Pruner& pruner) {
  return std::make_unique<SpeciesSearch>(max_size, instruction_set, pruner);
}

}  // namespace bitrade::species
