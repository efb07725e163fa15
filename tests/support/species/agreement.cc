#include "tests/support/species/agreement.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "common/search/code/code.h"
#include "common/search/species/rule.h"
#include "common/search/species/survey_state.h"
#include "common/search/species/walk.h"
#include "tests/support/species/random_species.h"

namespace bitrade::species {
namespace {

constexpr Measures kEveryMeasure = {
    .max_degree = true, .degrees = true, .separating_triangles = true};

// A species, and those of its traits that do not depend on the order of the colours.
using Sighting = std::tuple<Node, int, int, bool, int, DegreeCounts, int>;

Sighting SightingOf(const Triangulation& graph, const Traits& traits) {
  return {Encode(graph),
          traits.summary.automorphisms,
          traits.summary.classes,
          traits.chiral,
          traits.max_degree,
          traits.degrees,
          traits.separating_triangles};
}

// One triangulation for each species whose parent this is. Requires a size below kMaxSize.
std::vector<Triangulation> Children(const Triangulation& graph) {
  const Vertices vertices = DescribeVertices(graph);
  std::map<std::string, Triangulation> by_code;
  for (int t = 0; t < graph.triangles(); ++t) {
    for (int j = 0; j < 3; ++j) {
      if (!CanExpand(graph, vertices, {t, j})) continue;
      Triangulation child = graph;
      Expand({t, j}, child);
      for (const Flag& flag : FirstFlags(child)) {
        if (flag.triangle == NewTriangle(graph.size, t)) by_code.emplace(Encode(child), child);
      }
    }
  }
  std::vector<Triangulation> children;
  children.reserve(by_code.size());
  for (const auto& [code, child] : by_code) children.push_back(child);
  return children;
}

struct Subtree {
  Tally tally;
  Tally pruned_tally;
  std::multiset<Sighting> species;
  std::multiset<Node> last_level;
};

void SearchByRule(const Triangulation& graph, int max_size, const Pruner& pruner, Subtree& found) {
  const SpeciesSummary summary = Summarize(graph);
  AddSpecies(summary, 1, found.tally);
  if (!pruner.Prunes(graph)) AddSpecies(summary, 1, found.pruned_tally);
  found.species.insert(SightingOf(graph, TraitsOf(graph, summary, kEveryMeasure)));
  if (graph.size == max_size) {
    found.last_level.insert(Encode(graph));
    return;
  }
  for (const Triangulation& child : Children(graph)) SearchByRule(child, max_size, pruner, found);
}

}  // namespace

bool AgreesUnder(const Triangulation& top, int max_size, InstructionSet instruction_set) {
  // It wants `top`, so keeps it.
  const int bound = MaxDegree(top);
  const Pruner pruner(max_size,
                      [bound](const Shape& /*shape*/, int degree) { return degree <= bound; });
  Subtree expected;
  SearchByRule(top, max_size, pruner, expected);

  const auto survey = [&](int walk_max_size, int cutoff, const Pruner& cuts,
                          const Inquiry& inquiry) {
    const Limits limits;
    SurveyState state(cuts, limits, inquiry);
    const std::unique_ptr<Walk> walk = MakeWalk(instruction_set, walk_max_size, state);
    walk->Descend(top, LeastOrbit(top), cutoff);
    return std::move(state).Finish();
  };
  std::multiset<Sighting> visited;
  bool shapes_fit = true;
  Inquiry everything;
  everything.measures = kEveryMeasure;
  everything.visit = [&](std::span<const Specimen> batch) {
    for (const Specimen& specimen : batch) {
      visited.insert(SightingOf(specimen.graph, *specimen.traits));
      shapes_fit = shapes_fit && specimen.traits->summary.shape == ShapeOf(specimen.graph);
    }
  };
  if (survey(max_size, max_size + 1, {}, {}).tally != expected.tally) return false;
  if (survey(max_size, max_size + 1, pruner, {}).tally != expected.pruned_tally) return false;
  if (survey(max_size, max_size + 1, {}, everything).tally != expected.tally) return false;
  if (visited != expected.species || !shapes_fit) return false;
  if (top.size == max_size) return true;
  // In a search to the greatest size, which takes the widest registers whatever the node's size.
  const std::vector<Node> remaining = survey(kMaxSize, max_size, {}, {}).remaining;
  return std::multiset<Node>(remaining.begin(), remaining.end()) == expected.last_level;
}

bool AgreesOnSeed(uint64_t seed, InstructionSet instruction_set) {
  Random random(seed);
  const int size = 6 + static_cast<int>(random() % (kMaxSize - 6));
  const int depth = 1 + static_cast<int>(random() % 3);
  const Triangulation top =
      seed % 3 == 0 ? TypicalSpecies(size, random) : GrownSpecies(size, random);
  return AgreesUnder(Relabelled(top, random), std::min(size + depth, kMaxSize), instruction_set);
}

}  // namespace bitrade::species
