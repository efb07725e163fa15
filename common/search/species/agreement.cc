#include "common/search/species/agreement.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "common/search/code/code.h"
#include "common/search/species/harvest.h"
#include "common/search/species/random_species.h"
#include "common/search/species/rule.h"
#include "common/search/species/walk.h"

namespace bitrade::species {
namespace {

// A species, its τ-automorphisms and its classes.
using Sighting = std::tuple<Node, int, int>;

struct Subtree {
  Tally tally;
  std::multiset<Sighting> species;
  std::multiset<Node> last_level;
};

void SearchByRule(const Triangulation& graph, int max_size, Subtree& found) {
  const SpeciesSummary summary = Summarize(graph);
  AddSpecies(summary, 1, found.tally);
  found.species.emplace(Encode(graph), summary.automorphisms, summary.classes);
  if (graph.size == max_size) {
    found.last_level.insert(Encode(graph));
    return;
  }
  for (const Triangulation& child : Children(graph)) SearchByRule(child, max_size, found);
}

}  // namespace

bool AgreesUnder(const Triangulation& top, int max_size, InstructionSet instruction_set) {
  Subtree expected;
  SearchByRule(top, max_size, expected);

  const auto explore = [&](int walk_max_size, int cutoff, const Visitor& visitor) {
    const Limits limits;
    Harvest harvest({}, limits, visitor);
    const std::unique_ptr<Walk> walk = MakeWalk(instruction_set, walk_max_size, harvest);
    walk->Descend(top, cutoff);
    walk->Finish();
    return harvest.found();
  };
  std::multiset<Sighting> visited;
  bool shapes_fit = true;
  const Visitor visit = [&](const Triangulation& graph, const SpeciesSummary& summary) {
    visited.emplace(Encode(graph), summary.automorphisms, summary.classes);
    shapes_fit = shapes_fit && summary.shape == ShapeOf(graph);
  };
  if (explore(max_size, max_size + 1, {}).tally != expected.tally) return false;
  if (explore(max_size, max_size + 1, visit).tally != expected.tally) return false;
  if (visited != expected.species || !shapes_fit) return false;
  if (top.size == max_size) return true;
  // In a search to the greatest size, which takes the widest registers whatever the node's size.
  const std::vector<Node> remaining = explore(kMaxSize, max_size, {}).remaining;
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
