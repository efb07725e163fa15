#include <gtest/gtest.h>

#include <algorithm>

#include "common/search/code/moves.h"
#include "common/search/species/rule.h"
#include "common/search/species/vector_state.h"
#include "tests/support/species/agreement.h"
#include "tests/support/species/lanes_twins.h"
#include "tests/support/species/random_species.h"

namespace bitrade::species {
namespace {

class KernelTest : public testing::TestWithParam<InstructionSet> {};

TEST_P(KernelTest, FollowsTheRuleOnTheWholeTreeToSize15) {
  for (int size = kMinSize; size <= 15; size += 2) {
    EXPECT_TRUE(AgreesUnder(Bipyramid(size), 15, GetParam())) << "root of size " << size;
  }
}

// They have the most symmetry, the greatest degrees and the most vertices of one colour.
TEST_P(KernelTest, FollowsTheRuleUnderEveryLargeRoot) {
  for (int size = 16; size <= kMaxSize; size += 2) {
    EXPECT_TRUE(AgreesUnder(Bipyramid(size), std::min(size + 4, kMaxSize), GetParam())) << size;
  }
}

TEST_P(KernelTest, FollowsTheRuleOnRandomNodes) {
  for (uint64_t seed = 0; seed < 400; ++seed) {
    EXPECT_TRUE(AgreesOnSeed(seed, GetParam())) << "seed " << seed;
  }
}

TEST_P(KernelTest, FollowsTheRuleWhereAColourOutgrowsTheVectorTables) {
  Random random(1);
  for (int found = 0; found < 20;) {
    const Triangulation top = GrownSpecies(37, random);
    const Shape shape = ShapeOf(top);
    if (std::max({shape.rows, shape.columns, shape.symbols}) != WideState::kVerticesPerColour - 1)
      continue;
    EXPECT_TRUE(AgreesUnder(top, kMaxSize, GetParam())) << "node " << found;
    ++found;
  }
}

INSTANTIATE_TEST_SUITE_P(Supported, KernelTest, testing::ValuesIn(SupportedInstructionSets()),
                         [](const auto& test) { return ToString(test.param); });

TEST(LanesTest, EachOperationEqualsItsPlainTwin) {
  if (SupportedInstructionSets().size() == 1) GTEST_SKIP() << "this processor has no vector path";
  for (const InstructionSet path : SupportedInstructionSets()) {
    for (uint64_t seed = 0; seed < 1000; ++seed) {
      ASSERT_STREQ(DiffersFromTwins(path, seed), nullptr) << ToString(path) << ", seed " << seed;
    }
  }
}

}  // namespace
}  // namespace bitrade::species
