#include "common/search/paper/paper_search.h"

#include <gtest/gtest.h>

#include <random>
#include <set>

#include "common/bitrade/canonical.h"
#include "common/bitrade/samples.h"
#include "common/bitrade/slide.h"
#include "common/bitrade/species.h"
#include "common/counting/certify.h"
#include "common/counting/published.h"
#include "common/search/code/code.h"
#include "common/search/engine.h"
#include "common/search/paper/node.h"

namespace bitrade::paper {
namespace {

Tally Count(const Search& search, const Visitor& visitor = {}) {
  return search.Explore(search.Roots(), {}, visitor).value().tally;
}

Exploration Step(const Search& search, const Node& node) {
  Limits limits;
  limits.depth = 1;
  return search.Explore({&node, 1}, limits, {}).value();
}

// Feeds the remainder back in until there is none.
Tally CountInPieces(const Search& search, const Limits& limits) {
  Tally total;
  for (std::vector<Node> nodes = search.Roots(); !nodes.empty();) {
    const size_t taken = std::min<size_t>(nodes.size(), 3);
    const Exploration piece = search.Explore(std::span(nodes).last(taken), limits, {}).value();
    EXPECT_FALSE(piece.tally.empty());
    Add(piece.tally, total);
    nodes.resize(nodes.size() - taken);
    nodes.insert(nodes.end(), piece.remaining.begin(), piece.remaining.end());
  }
  return total;
}

TEST(PaperSearch, GivesThePapersTableAndTheCensusOfTheSpeciesEngineToSizeEighteen) {
  const Tally tally = Count(*MakeSearch(18));
  EXPECT_EQ(tally.at(18).classes, 175047);
  const CheckResult published = CompareWithPublished(tally, 18);
  EXPECT_TRUE(published.passed()) << published.detail;
  for (const CheckResult& check : Certify(tally, 18)) EXPECT_TRUE(check.passed()) << check.detail;

  const auto species = bitrade::MakeSearch({.max_size = 18}, InstructionSet::kPortable).value();
  EXPECT_TRUE(tally == Count(*species));
}

TEST(PaperSearch, VisitsEachSpeciesOnceWithItsSummary) {
  std::set<std::string> codes;
  Tally visited;
  const Tally tally = Count(*MakeSearch(14), [&](const auto& graph, const SpeciesSummary& summary) {
    EXPECT_TRUE(codes.insert(species::Encode(graph)).second);
    EXPECT_EQ(summary.shape, ShapeOf(graph));
    EXPECT_EQ(summary.classes, ClassesOfSpecies(graph).size());
    AddSpecies(summary, 1, visited);
  });
  EXPECT_TRUE(visited == tally);
}

TEST(PaperSearch, EveryChildNamesItsParentEvenAnInverseWithoutContractions) {
  const auto search = MakeSearch(14);
  std::vector<Node> nodes = search->Roots();
  for (const Node& root : nodes) EXPECT_EQ(search->Parent(root), std::nullopt);
  std::map<int, int> parentless;
  for (size_t i = 0; i < nodes.size(); ++i) {
    const Node node = nodes[i];
    for (const Node& child : Step(*search, node).remaining) {
      ASSERT_EQ(search->Parent(child), node);
      const int size = search->CheckNode(child).value();
      ASSERT_EQ(size, search->CheckNode(node).value() + 1);
      if (!HasParent(Decode(child, size).value())) ++parentless[size];
      nodes.push_back(child);
    }
  }
  EXPECT_EQ(std::set(nodes.begin(), nodes.end()).size(), nodes.size());
  EXPECT_EQ(nodes.size(), 2392);
  ASSERT_FALSE(parentless.empty());
  EXPECT_EQ(parentless.begin()->first, 13);
  EXPECT_EQ(parentless.begin()->second, 1);
}

TEST(PaperSearch, LargeBitradesDescendFromARoot) {
  const auto search = MakeSearch(kMaxSize);
  const std::vector<Node> roots = search->Roots();
  std::mt19937 random(1);
  for (int round = 0; round < 20; ++round) {
    Node node = Encode(samples::RandomSpherical(kMaxSize, random));
    ASSERT_LE(node.size(), kMaxNodeBytes);
    while (const std::optional<Node> parent = search->Parent(node)) {
      ASSERT_EQ(std::ranges::count(Step(*search, *parent).remaining, node), 1);
      node = *parent;
    }
    EXPECT_EQ(std::ranges::count(roots, node), 1);
  }
}

TEST(PaperSearch, LimitsChangeNoCount) {
  for (const int max_size : {4, 5, 6, 7, 14}) {
    const auto search = MakeSearch(max_size);
    const Tally whole = Count(*search);
    int polls = 0;
    std::vector<Limits> cases(6);
    cases[0].depth = 1;
    cases[1].depth = 3;
    cases[2].depth = 2;
    cases[2].max_remaining = 2;
    cases[3].max_remaining = 0;
    cases[4].should_stop = [] { return true; };
    cases[5].should_stop = [&polls] { return ++polls % 37 == 0; };
    for (const Limits& limits : cases) EXPECT_TRUE(CountInPieces(*search, limits) == whole);
  }
}

// A stored run holds nodes, and counts on their subtrees. If this fails, make a new rule instead.
TEST(PaperSearch, RuleOneNeverChanges) {
  const auto search = MakeSearch(14);
  std::vector<Node> nodes = search->Roots();
  EXPECT_EQ(nodes.front(), Node("\1\0\3\2\2\3\0\1", 8));
  uint64_t digest = 0;
  for (size_t i = 0; i < nodes.size(); ++i) {
    const Node node = nodes[i];
    for (const Node& child : Step(*search, node).remaining) {
      uint64_t edge = 0;
      for (const char byte : node + child) edge = (edge ^ (edge >> 29)) * 1'000'003 + byte + 1;
      digest += edge;
      nodes.push_back(child);
    }
  }
  EXPECT_EQ(digest, 14008530301637287936U);
}

TEST(PaperSearch, RefusesWhatIsNotANodeBeforeAnyVisit) {
  const auto search = MakeSearch(12);
  const Node good = Encode(ToTau(samples::PaperExample()));
  EXPECT_EQ(search->CheckNode(good).value(), 12);
  for (const Node& bad : {Node(), good.substr(1), Node(8, '\0'), Node(8, '\xff'),
                          Encode(Bicyclic(14, 0)), Encode(ToTau(samples::CyclicTable(3))),
                          Encode(samples::DisjointUnion(Bicyclic(4, 0), Bicyclic(4, 0))),
                          Node("\2\3\0\1\1\0\3\2", 8)}) {
    EXPECT_TRUE(absl::IsInvalidArgument(search->CheckNode(bad).status()));
    const auto visit = [](const Triangulation&, const SpeciesSummary&) { ADD_FAILURE(); };
    EXPECT_FALSE(search->Explore(std::vector{search->Roots().front(), bad}, {}, visit).ok());
  }
  for (size_t i = 0; i < good.size(); ++i) {
    for (int byte = 0; byte < 256; ++byte) {
      Node changed = good;
      changed[i] = static_cast<char>(byte);
      ASSERT_EQ(search->CheckNode(changed).ok(), changed == good);
    }
  }
}

}  // namespace
}  // namespace bitrade::paper
