#include <gtest/gtest.h>

#include <limits>

#include "common/bitrade/triangulation.h"
#include "common/counting/certify.h"
#include "common/counting/formulas.h"
#include "common/counting/published.h"
#include "common/counting/shape_formula.h"

namespace bitrade {
namespace {

using Sizes = std::vector<int>;

// The five species up to size 8.
Tally TrueTally() {
  Tally tally;
  AddSpecies({.shape = {2, 2, 2}, .automorphisms = 4, .classes = 1}, 1, tally);
  AddSpecies({.shape = {2, 3, 3}, .automorphisms = 6, .classes = 3}, 1, tally);
  AddSpecies({.shape = {3, 3, 3}, .automorphisms = 1, .classes = 1}, 1, tally);
  AddSpecies({.shape = {2, 4, 4}, .automorphisms = 8, .classes = 3}, 1, tally);
  AddSpecies({.shape = {3, 3, 4}, .automorphisms = 2, .classes = 3}, 1, tally);
  return tally;
}

// The sizes at fault for the mass, the classes and the census.
std::vector<Sizes> Faults(const Tally& tally, Coverage coverage = Coverage::kComplete) {
  std::vector<Sizes> faults;
  for (const CheckResult& check : Certify(tally, 8, coverage))
    faults.push_back(check.sizes_at_fault);
  return faults;
}

TEST(ShapeFormula, SumsToTheClassCountAtEverySize) {
  for (const int max_size : {4, 5, 13, kMaxSize}) {
    Tally tally = ClassesByShape(max_size);
    for (int size = kMinSize; size <= max_size; ++size) {
      EXPECT_EQ(tally[size].classes, ClassCount(size)) << size;
    }
  }
  EXPECT_EQ(ClassesByShape(kMaxSize).at(40).by_shape.at({5, 18, 19}), 8230740);
}

TEST(Formulas, GiveThePublishedClasses) {
  uint64_t total = 0;
  for (int size = kMinSize; size <= 24; ++size) {
    EXPECT_EQ(ClassCount(size), PublishedClasses(size)) << size;
    total += ClassCount(size);
  }
  EXPECT_EQ(TotalClassCount(24), total);
  EXPECT_EQ(ClassCount(25), 1'056'139'761);
  EXPECT_EQ(ClassCount(26), 3'768'364'770);
}

TEST(Formulas, GiveTheRootedCountsOfA298358) {
  int size = kMinSize;
  for (const uint64_t count : {1, 0, 3, 7, 15, 63, 168}) EXPECT_EQ(RootedCount(size++), count);
}

// Nearly every large bitrade has no symmetry, so these ratios are all but exact.
TEST(Formulas, StayRightAtTheLargestSizes) {
  for (int size = 27; size <= kMaxSize; ++size) {
    const auto classes = static_cast<double>(ClassCount(size));
    EXPECT_NEAR(static_cast<double>(RootedCount(size)) / size / classes, 1, 1e-4) << size;
    EXPECT_LE(RootedCount(size), size * ClassCount(size));
    if (const auto species = PublishedSpecies(size)) {
      EXPECT_LE(ClassCount(size), 12 * *species);
      EXPECT_NEAR(classes / 12 / static_cast<double>(*species), 1, 1e-3) << size;
    }
  }
  EXPECT_GT(RootedCount(kMaxSize), uint64_t{1} << 63);
}

TEST(Certify, PassesATrueTally) {
  EXPECT_EQ(Faults(TrueTally()), (std::vector<Sizes>{{}, {}, {}}));
}

TEST(Certify, NamesEachSizeWithASpeciesLostOrDoubled) {
  Tally tally = TrueTally();
  tally.erase(6);
  AddSpecies({.shape = {3, 3, 4}, .automorphisms = 2, .classes = 3}, 1, tally);
  EXPECT_EQ(Faults(tally), (std::vector<Sizes>{{6, 8}, {6, 8}, {}}));
  EXPECT_EQ(Certify(tally, 8)[1].detail,
            "size 6 has 0 classes, expected 3; size 8 has 9 classes, expected 6");
  EXPECT_EQ(Faults(tally, Coverage::kPartial), (std::vector<Sizes>{{8}, {8}, {}}));
}

TEST(Certify, TheMassCatchesAWrongGroup) {
  for (const int order : {3, 4, 0, -6}) {
    Tally tally = TrueTally();
    tally[6].by_automorphisms = {{order, 3}};
    EXPECT_EQ(Faults(tally), (std::vector<Sizes>{{6}, {}, {}})) << order;
  }
}

TEST(Certify, IsNotFooledByCountsThatWrapRound) {
  Tally tally = TrueTally();
  tally[8].by_automorphisms[2] += uint64_t{1} << 62;
  tally[6].by_shape = {{{2, 3, 3}, std::numeric_limits<uint64_t>::max()}, {{3, 2, 3}, 4}};
  EXPECT_EQ(Faults(tally), (std::vector<Sizes>{{8}, {}, {6, 8}}));
}

TEST(Certify, TheCensusCatchesWrongShapesAndSpecies) {
  Tally tally = TrueTally();
  tally[4].species = 2;
  tally[6].by_shape = {{{2, 3, 3}, 2}, {{3, 2, 3}, 1}};
  tally[7].by_shape = {{{4, 4, 4}, 1}};
  tally[8].species = 0;
  EXPECT_EQ(Faults(tally), (std::vector<Sizes>{{}, {}, {4, 6, 7, 8}}));
  EXPECT_EQ(Faults(tally, Coverage::kPartial), (std::vector<Sizes>{{}, {}, {7}}));
}

TEST(Certify, RefusesASizeOutsideTheRun) {
  Tally tally = TrueTally();
  tally[99].classes = 1;
  EXPECT_EQ(Faults(tally), (std::vector<Sizes>{{}, {99}, {}}));
}

TEST(Published, CoversJustTheSizesInPrint) {
  EXPECT_EQ(PublishedClasses(3), std::nullopt);
  EXPECT_EQ(PublishedClasses(25), std::nullopt);
  EXPECT_EQ(PublishedSpecies(34), 9'685'071'313'079);
  EXPECT_EQ(PublishedSpecies(35), std::nullopt);
  EXPECT_EQ(PublishedFourConnectedSpecies(24), 4'193'857);
}

TEST(Published, CatchesWrongSpeciesAndClasses) {
  Tally tally = TrueTally();
  EXPECT_TRUE(CompareWithPublished(tally, 8).passed());
  EXPECT_TRUE(CompareWithPublished(tally, kMaxSize, Coverage::kPartial).passed());
  EXPECT_EQ(CompareFourConnectedWithPublished(tally, 8).sizes_at_fault, Sizes{7});
  tally[6].classes = 4;
  tally[8].species = 1;
  EXPECT_EQ(CompareWithPublished(tally, 8).detail,
            "size 6 has 4 classes, expected 3; size 8 has 1 species, expected 2");
}

}  // namespace
}  // namespace bitrade
