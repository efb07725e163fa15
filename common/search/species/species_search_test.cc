#include "common/search/species/species_search.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "common/counting/published.h"
#include "common/search/code/code.h"
#include "tests/support/species/random_species.h"

namespace bitrade::species {
namespace {

const Visitor kNoVisitor;

std::unique_ptr<Search> Fastest(int max_size) {
  return MakeSearch(max_size, SupportedInstructionSets()[0]);
}

Limits ToDepth(int depth) {
  Limits limits;
  limits.depth = depth;
  return limits;
}

Limits StoppingEvery(int polls) {
  Limits limits;
  limits.should_stop = [polls, count = 0]() mutable { return ++count % polls == 0; };
  return limits;
}

// Feeds the remainder back in until there is none.
Tally SearchInPieces(const Search& search, std::vector<Node> nodes, const Limits& limits,
                     const Visitor& visitor = kNoVisitor) {
  Tally total;
  while (!nodes.empty()) {
    const size_t rest = nodes.size() - std::min<size_t>(nodes.size(), 5);
    const Exploration piece =
        search.Explore(std::span(nodes).subspan(rest), limits, visitor).value();
    EXPECT_FALSE(piece.tally.empty());
    Add(piece.tally, total);
    nodes.resize(rest);
    nodes.insert(nodes.end(), piece.remaining.begin(), piece.remaining.end());
  }
  return total;
}

TEST(SpeciesSearchTest, EveryPathGivesThePublishedCountsToSize21) {
  for (const InstructionSet path : SupportedInstructionSets()) {
    const auto search = MakeSearch(21, path);
    Tally tally = SearchInPieces(*search, search->Roots(), {});
    for (int size = kMinSize; size <= 21; ++size) {
      EXPECT_EQ(tally[size].species, PublishedSpecies(size)) << ToString(path) << size;
      EXPECT_EQ(tally[size].classes, PublishedClasses(size)) << ToString(path) << size;
    }
  }
}

TEST(SpeciesSearchTest, TalliesDependOnNeitherPathNorLimits) {
  Limits crowded = ToDepth(4);
  crowded.max_remaining = 3;
  const Visitor idle = [](const Triangulation&, const SpeciesSummary&) {};
  for (int max_size = kMinSize; max_size <= 16; ++max_size) {
    const std::vector<Node> roots = Fastest(max_size)->Roots();
    const Tally whole = SearchInPieces(*Fastest(max_size), roots, {});
    for (const InstructionSet path : SupportedInstructionSets()) {
      SCOPED_TRACE(ToString(path) + " to size " + std::to_string(max_size));
      const auto search = MakeSearch(max_size, path);
      for (const Limits& limits :
           {Limits{}, ToDepth(1), ToDepth(3), crowded, StoppingEvery(1), StoppingEvery(7)}) {
        EXPECT_EQ(SearchInPieces(*search, roots, limits), whole);
        EXPECT_EQ(SearchInPieces(*search, roots, limits, idle), whole);
      }
    }
  }
}

TEST(SpeciesSearchTest, PathsAgreeUnderNodesOfSizes31To39) {
  Random random(1);
  for (int size = 31; size <= 39; ++size) {
    std::vector<Node> nodes;
    for (int i = 0; i < 30; ++i) {
      nodes.push_back(Encode(TypicalSpecies(size, random)));
      nodes.push_back(Encode(GrownSpecies(size, random)));
    }
    const int max_size = std::min(size + 5, kMaxSize);
    const Tally portable =
        SearchInPieces(*MakeSearch(max_size, InstructionSet::kPortable), nodes, {});
    ASSERT_TRUE(portable.contains(max_size));
    for (const InstructionSet path : SupportedInstructionSets()) {
      EXPECT_EQ(SearchInPieces(*MakeSearch(max_size, path), nodes, StoppingEvery(5)), portable)
          << size;
    }
  }
}

TEST(SpeciesSearchTest, ParentIsTheNodeThatHasTheChild) {
  const auto search = Fastest(kMaxSize);
  for (const Node& root : search->Roots()) EXPECT_EQ(search->Parent(root), std::nullopt);
  Random random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const Node node = Encode(GrownSpecies(7 + 2 * (trial % 17), random));
    const std::optional<Node> parent = search->Parent(node);
    ASSERT_TRUE(parent);
    const auto children = search->Explore({&*parent, 1}, ToDepth(1), kNoVisitor).value().remaining;
    EXPECT_EQ(std::ranges::count(children, node), 1);
  }
}

TEST(SpeciesSearchTest, StopsBetweenAnyTwoVisits) {
  const auto search = Fastest(14);
  for (int wanted = 1; wanted < 200; ++wanted) {
    int visits = 0;
    Limits limits;
    limits.should_stop = [&] { return visits == wanted; };
    const Visitor count = [&](const Triangulation&, const SpeciesSummary&) { ++visits; };
    ASSERT_TRUE(search->Explore(search->Roots(), limits, count).ok());
    EXPECT_EQ(visits, wanted);
  }
}

TEST(SpeciesSearchTest, HandsBackABoundedRemainder) {
  const auto search = Fastest(kMaxSize);
  Limits limits = ToDepth(20);
  limits.max_remaining = 1000;
  const std::vector<Node> roots = search->Roots();
  const size_t remaining = search->Explore(roots, limits, kNoVisitor).value().remaining.size();
  EXPECT_GE(remaining, limits.max_remaining);
  EXPECT_LE(remaining, limits.max_remaining + Limits::kMaxUnwound + roots.size());
}

TEST(SpeciesSearchTest, RefusesABadNodeBeforeAnyVisit) {
  const auto search = Fastest(10);
  const Visitor fail = [](const Triangulation&, const SpeciesSummary&) { ADD_FAILURE(); };
  for (const Node& bad : {Node("garbage"), Fastest(12)->Roots().back()}) {
    const std::vector<Node> nodes = {search->Roots()[0], bad};
    EXPECT_TRUE(absl::IsInvalidArgument(search->CheckNode(bad).status()));
    EXPECT_TRUE(absl::IsInvalidArgument(search->Explore(nodes, {}, fail).status()));
  }
}

// Stored frontiers depend on this tree and on these bytes. If this fails, a paused run would resume
// wrongly: keep rule 1 as it is, and give the new rule a new version.
TEST(SpeciesSearchTest, RuleOneNeverChanges) {
  uint64_t fingerprint = 0xCBF29CE484222325;  // FNV-1a.
  const auto search = Fastest(kMaxSize);
  const auto absorb_children = [&](const Node& node) {
    std::vector<Node> children =
        search->Explore({&node, 1}, ToDepth(1), kNoVisitor).value().remaining;
    std::ranges::sort(children);
    for (const Node& child : children) {
      for (const char byte : node + child)
        fingerprint = (fingerprint ^ static_cast<uint8_t>(byte)) * 0x100000001B3;
    }
  };
  const auto small = Fastest(15);
  std::vector<Node> nodes;
  const Visitor collect = [&](const Triangulation& graph, const SpeciesSummary&) {
    nodes.push_back(Encode(graph));
  };
  ASSERT_TRUE(small->Explore(small->Roots(), {}, collect).ok());
  std::ranges::sort(nodes);
  Random random(3);
  for (int trial = 0; trial < 3000; ++trial)
    nodes.push_back(Encode(GrownSpecies(16 + trial % 24, random)));
  std::ranges::for_each(nodes, absorb_children);
  EXPECT_EQ(fingerprint, 4388531651194591050U);
}

}  // namespace
}  // namespace bitrade::species
