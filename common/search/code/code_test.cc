#include "common/search/code/code.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "common/search/code/moves.h"
#include "common/search/code/orbits.h"
#include "tests/support/species/random_species.h"

namespace bitrade::species {
namespace {

TEST(CodeTest, IgnoresLabelsAndSurvivesTheRoundTrip) {
  Random random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const Triangulation graph = GrownSpecies(6 + trial % 35, random);
    const std::string code = Encode(graph);
    EXPECT_EQ(code.size(), graph.size + 2);
    EXPECT_EQ(Encode(Relabelled(graph, random)), code);
    const absl::StatusOr<Triangulation> decoded = Decode(code);
    ASSERT_TRUE(decoded.ok()) << decoded.status();
    EXPECT_EQ(Encode(*decoded), code);
  }
}

TEST(CodeTest, TheLeastOrbitIsThatOfAllFlags) {
  Random random(4);
  for (int trial = 0; trial < 1000; ++trial) {
    const int size = 6 + trial % 20;
    const Triangulation graph =
        trial % 2 == 0 ? GrownSpecies(size, random) : TypicalSpecies(size, random);
    std::vector<Flag> all;
    for (int t = 0; t < graph.triangles(); ++t) {
      for (int c = 0; c < 3; ++c) AddFlags({t, c}, all);
    }
    KeepLeast(graph, all);
    ASSERT_TRUE(std::ranges::is_permutation(LeastOrbit(graph), all)) << trial;
  }
}

TEST(CodeTest, RefusesOrRoundTripsEveryChangeOfOneBit) {
  Random random(2);
  for (const int size : {6, 9, 17, 40}) {
    const std::string code = Encode(GrownSpecies(size, random));
    for (size_t bit = 0; bit < 8 * code.size(); ++bit) {
      std::string changed = code;
      changed[bit / 8] = static_cast<char>(changed[bit / 8] ^ 1 << bit % 8);
      const absl::StatusOr<Triangulation> decoded = Decode(changed);
      EXPECT_TRUE(decoded.ok() ? Encode(*decoded) == changed
                               : absl::IsInvalidArgument(decoded.status()));
    }
    EXPECT_FALSE(Decode(code + '\0').ok());
    EXPECT_FALSE(Decode(code.substr(0, code.size() - 1)).ok());
  }
  EXPECT_FALSE(Decode("").ok());
}

TEST(CodeTest, SummarizesTheBicyclicBitrades) {
  const SpeciesSummary intercalate = Summarize(Bipyramid(4));
  EXPECT_EQ(intercalate.shape, (Shape{2, 2, 2}));
  EXPECT_EQ(intercalate.automorphisms, 4);
  EXPECT_EQ(intercalate.classes, 1);
  const SpeciesSummary largest = Summarize(Bipyramid(40));
  EXPECT_EQ(largest.shape, (Shape{2, 20, 20}));
  EXPECT_EQ(largest.automorphisms, 40);
  EXPECT_EQ(largest.classes, 3);
}

TEST(MovesTest, ContractionUndoesExpansion) {
  Random random(3);
  for (int size = 6; size < kMaxSize; ++size) {
    const Triangulation parent = GrownSpecies(size, random);
    for (int t = 0; t < parent.triangles(); ++t) {
      const Move move = {t, t % 3};
      if (!CanExpand(parent, DescribeVertices(parent), move)) continue;
      Triangulation child = parent;
      Expand(move, child);
      const auto back = ContractionAt(child, DescribeVertices(child), NewTriangle(size, t));
      ASSERT_EQ(back, (Move{NewTriangle(size, t), move.colour}));
      EXPECT_EQ(Encode(Contract(child, *back)), Encode(parent));
    }
  }
}

}  // namespace
}  // namespace bitrade::species
