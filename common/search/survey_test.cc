// Surveys and pruners, on both engines and every path.

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>
#include <tuple>

#include "common/search/code/code.h"
#include "common/search/code/moves.h"
#include "common/search/engine.h"

namespace bitrade {
namespace {

constexpr int kSize = 14;
constexpr Measures kEveryMeasure = {
    .max_degree = true, .degrees = true, .separating_triangles = true};

std::vector<std::unique_ptr<Search>> EverySearch(int max_size, const Pruner& pruner = {}) {
  std::vector<std::unique_ptr<Search>> searches;
  const auto add = [&](Engine engine, InstructionSet path) {
    searches.push_back(MakeSearch({.engine = engine, .max_size = max_size}, path, pruner).value());
  };
  for (const InstructionSet path : SupportedInstructionSets()) add(Engine::kSpecies, path);
  add(Engine::kPaper, InstructionSet::kPortable);
  return searches;
}

std::unique_ptr<Search> Fastest(int max_size, const Pruner& pruner = {}) {
  return std::move(EverySearch(max_size, pruner)[0]);
}

std::vector<Triangulation> EverySpecies(const Search& search) {
  std::vector<Triangulation> graphs;
  const Visitor collect = [&](const Triangulation& graph, const SpeciesSummary&) {
    graphs.push_back(graph);
  };
  EXPECT_TRUE(search.Explore(search.Roots(), {}, collect).ok());
  return graphs;
}

SurveyResult SurveyAll(const Search& search, const Measures& measures) {
  Inquiry inquiry;
  inquiry.measures = measures;
  return search.Survey(search.Roots(), {}, inquiry).value();
}

Shape Sorted(const Shape& shape) {
  std::array sides = {shape.rows, shape.columns, shape.symbols};
  std::ranges::sort(sides);
  return {sides[0], sides[1], sides[2]};
}

using Description = std::tuple<Shape, int, int, bool, int, DegreeCounts, int>;

Description Describe(const Traits& traits) {
  return {Sorted(traits.summary.shape),
          traits.summary.automorphisms,
          traits.symmetries(),
          traits.chiral,
          traits.max_degree,
          traits.degrees,
          traits.separating_triangles};
}

Description Describe(const Triangulation& graph, const Measures& measures) {
  return Describe(TraitsOf(graph, species::Summarize(graph), measures));
}

TEST(TraitsTest, DescribeTheOctahedronAndTwoOfThemGluedAtAFace) {
  const std::vector<Triangulation> graphs = EverySpecies(*Fastest(7));
  const auto of_size = [&](int size) {
    return Describe(*std::ranges::find(graphs, size, &Triangulation::size), kEveryMeasure);
  };
  EXPECT_EQ(of_size(4), Description({2, 2, 2}, 4, 48, false, 4, {0, 0, 6}, 0));
  EXPECT_EQ(of_size(7), Description({3, 3, 3}, 1, 12, false, 6, {0, 0, 6, 3}, 1));
}

TEST(TraitsTest, CountAsPlantriDoes) {
  Measures measures;
  measures.separating_triangles = true;
  uint64_t four_connected = 0;
  uint64_t oriented = 0;
  for (const Cohort& cohort : SurveyAll(*Fastest(21), measures).cohorts) {
    if (cohort.traits.summary.size() != 21) continue;
    four_connected += cohort.traits.four_connected() ? cohort.species : 0;
    oriented += cohort.traits.chiral ? 2 * cohort.species : cohort.species;
  }
  EXPECT_EQ(four_connected, 114560);  // plantri -bc4 23
  EXPECT_EQ(oriented, 1156559);       // plantri -bo 23
}

TEST(SurveyTest, CohortsHoldEachSpeciesUnderItsPlainTraits) {
  const std::vector<Triangulation> graphs = EverySpecies(*Fastest(kSize));
  for (const Measures& measures :
       {Measures{}, Measures{.max_degree = true}, Measures{.degrees = true},
        Measures{.separating_triangles = true}, kEveryMeasure}) {
    std::map<Description, uint64_t> expected;
    for (const Triangulation& graph : graphs) ++expected[Describe(graph, measures)];
    for (const auto& search : EverySearch(kSize)) {
      std::map<Description, uint64_t> found;
      for (const Cohort& cohort : SurveyAll(*search, measures).cohorts) {
        found[Describe(cohort.traits)] += cohort.species;
        EXPECT_EQ(Describe(cohort.witness, measures), Describe(cohort.traits));
        EXPECT_EQ(species::ShapeOf(cohort.witness), cohort.traits.summary.shape);
      }
      EXPECT_EQ(found, expected);
    }
  }
}

TEST(SurveyTest, VisitsTheSelectedCohortsAndNoOthers) {
  std::multiset<Node> expected;
  for (const Triangulation& graph : EverySpecies(*Fastest(kSize))) {
    if (MaxDegree(graph) == 8) expected.insert(species::Encode(graph));
  }
  for (const auto& search : EverySearch(kSize)) {
    std::vector<Description> asked;
    std::multiset<Node> visited;
    Inquiry inquiry;
    inquiry.measures.max_degree = true;
    inquiry.batch_size = 5;
    inquiry.select = [&](const Traits& traits) {
      asked.push_back(Describe(traits));
      return traits.max_degree == 8;
    };
    inquiry.visit = [&](std::span<const Specimen> batch) {
      EXPECT_LE(batch.size(), 5);
      for (const Specimen& specimen : batch) {
        visited.insert(species::Encode(specimen.graph));
        EXPECT_EQ(asked.at(specimen.cohort), Describe(*specimen.traits));
      }
    };
    const SurveyResult result = search->Survey(search->Roots(), {}, inquiry).value();
    EXPECT_EQ(visited, expected);
    ASSERT_EQ(result.cohorts.size(), asked.size());
    for (size_t i = 0; i < asked.size(); ++i)
      EXPECT_EQ(Describe(result.cohorts[i].traits), asked[i]);
  }
}

TEST(SurveyTest, StopsAfterAFullBatchAndHandsBackTheRest) {
  for (const auto& search : EverySearch(kSize)) {
    size_t visited = 0;
    Limits limits;
    limits.should_stop = [&] { return visited >= 20; };
    Inquiry inquiry;
    inquiry.batch_size = 8;
    inquiry.visit = [&](std::span<const Specimen> batch) { visited += batch.size(); };
    SurveyResult first = search->Survey(search->Roots(), limits, inquiry).value();
    EXPECT_EQ(visited, 24);
    Add(search->Explore(first.remaining, {}, {}).value().tally, first.tally);
    EXPECT_EQ(first.tally, SurveyAll(*search, {}).tally);
  }
}

TEST(PrunerTest, IsEmptyIfEverythingIsWanted) {
  EXPECT_TRUE(Pruner(kMaxSize, [](const Shape&, int) { return true; }).empty());
}

TEST(PrunerTest, LeavesNoRootsIfNothingIsWanted) {
  const Pruner nothing(kSize, [](const Shape&, int) { return false; });
  const auto whole = EverySearch(kSize);
  const auto pruned = EverySearch(kSize, nothing);
  for (size_t i = 0; i < whole.size(); ++i) {
    EXPECT_TRUE(pruned[i]->Roots().empty());
    EXPECT_TRUE(absl::IsInvalidArgument(pruned[i]->CheckNode(whole[i]->Roots()[0]).status()));
  }
}

TEST(PrunerTest, ReachesOneThinShapeThroughAFewSpecies) {
  const Shape thin = {3, 12, 13};
  const Pruner pruner(26, [&](const Shape& shape, int) { return shape == thin; });
  EXPECT_FALSE(pruner.bounds_degrees());
  for (const auto& search : EverySearch(26, pruner)) {
    EXPECT_LT(EverySpecies(*search).size(), 200);  // Of 437 million.
    EXPECT_EQ(SurveyAll(*search, {}).tally.at(26).by_shape.at(thin), 14);
  }
}

TEST(PrunerTest, EveryEngineKeepsExactlyWhatIsNotPrunedAndSoAllThatIsWanted) {
  const std::vector<Triangulation> graphs = EverySpecies(*Fastest(kSize + 1));
  size_t pruned_by_degree = 0;
  for (int seed = 0; seed < 30; ++seed) {
    std::mt19937 random(seed);
    std::map<Shape, int> bounds;  // 0 for a shape that is not wanted.
    const auto wanted = [&](const Shape& shape, int max_degree) {
      const int bound = random() % 3 == 0 ? 6 + 2 * static_cast<int>(random() % (1 + seed % 4)) : 0;
      return max_degree <= bounds.try_emplace(shape, bound).first->second;
    };
    const Pruner pruner(kSize + 1, wanted);
    Tally kept;
    for (const Triangulation& graph : graphs) {
      const SpeciesSummary summary = species::Summarize(graph);
      if (pruner.Prunes(graph)) {
        EXPECT_FALSE(wanted(Sorted(summary.shape), MaxDegree(graph))) << seed;
        pruned_by_degree += pruner.PrunesShape(summary.shape) ? 0 : 1;
      } else {
        AddSpecies(summary, 1, kept);
      }
    }
    Limits shallow;
    shallow.depth = 3;
    for (const auto& search : EverySearch(kSize + 1, pruner)) {
      // The second exploration would refuse a pruned node that the first had handed back.
      Exploration top = search->Explore(search->Roots(), shallow, {}).value();
      Add(search->Explore(top.remaining, {}, {}).value().tally, top.tally);
      EXPECT_EQ(top.tally, kept) << seed;
    }
  }
  EXPECT_GT(pruned_by_degree, 1000);
}

}  // namespace
}  // namespace bitrade
