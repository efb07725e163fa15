#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <random>
#include <set>

#include "common/bitrade/species.h"
#include "common/group/canonical_group.h"
#include "common/group/embedding.h"
#include "common/group/group_keys.h"
#include "common/group/laplacian.h"
#include "tests/support/bitrades/samples.h"

namespace bitrade::group {
namespace {

std::string Name(const AbelianGroup<int64_t>& group) {
  AbelianGroup<mpz_class> wide;
  for (const auto& factor : group) wide.push_back({factor.order});
  return ToString(wide);
}

// Requires labels that count from 0.
template <typename Integer>
bool KeepsRelations(const CyclicFactor<Integer>& factor, const Bitrade& bitrade) {
  return std::ranges::all_of(bitrade.halves[0], [&](const Entry& entry) {
    const auto& [row, column, symbol] = factor.image;
    return (row[entry[0]] + column[entry[1]] + symbol[entry[2]]) % factor.order == 0;
  });
}

template <typename Integer>
bool Embeds(const CyclicFactor<Integer>& factor, const Bitrade& bitrade) {
  return KeepsRelations(factor, bitrade) && std::ranges::all_of(factor.image, [](const auto& all) {
           return std::set(all.begin(), all.end()).size() == all.size();
         });
}

// Tries every way to number the rows in Z_order, and so knows nothing of the canonical group.
bool EmbedsByTrial(const Bitrade& bitrade, int order) {
  const Shape shape = ShapeOf(bitrade);
  std::vector<int> rows(shape.rows);
  while (true) {
    CyclicFactor<int> map{order,
                          {rows, std::vector(shape.columns, -1), std::vector(shape.symbols, -1)}};
    map.image[kColumn][0] = 0;
    for (int round = 0; round < bitrade.size(); ++round) {
      for (const auto& [r, c, s] : bitrade.halves[0]) {
        int& column = map.image[kColumn][c];
        int& symbol = map.image[kSymbol][s];
        if (column >= 0 && symbol < 0) symbol = Residue(-rows[r] - column, order);
        if (symbol >= 0 && column < 0) column = Residue(-rows[r] - symbol, order);
      }
    }
    if (Embeds(map, bitrade)) return true;
    int row = 1;
    while (row < shape.rows && ++rows[row] == order) rows[row++] = 0;
    if (row == shape.rows) return false;
  }
}

TEST(AbelianGroup, EachInvariantFactorDividesTheNext) {
  AbelianGroup<int64_t> group;
  for (const int order : {12, 1, 10, 9}) group.push_back({order, {}});
  ToInvariantFactors(group);
  EXPECT_EQ(Name(group), "6x180");
  EXPECT_EQ(Name({}), "1");
}

TEST(CanonicalGroup, KnownBitrades) {
  EXPECT_EQ(ToString(CanonicalGroup(samples::Intercalate())), "2");
  EXPECT_EQ(ToString(CanonicalGroup(ToBitrade(Bicyclic(1000, 1)))), "500");
  EXPECT_EQ(ToString(CanonicalGroup(samples::CyclicTable(12))), "12");
  EXPECT_EQ(LeastCyclicEmbedding(CanonicalGroupWithImages(samples::CyclicTable(12)))->order, 12);
}

TEST(CanonicalGroup, TheLaplacianAgreesWithTheDefinitionOnBothHalves) {
  std::mt19937 random(1);
  std::set<size_t> ranks;
  for (int trial = 0; trial < 700; ++trial) {
    const Tau tau = samples::RandomSpherical(6 + trial % (kMaxSize - 5), random);
    const Bitrade bitrade = ToBitrade(tau);
    const auto exact = CanonicalGroupWithImages(bitrade);
    const auto small = CanonicalGroupWithImages(ToTriangulation(tau), tau.shape());
    ASSERT_EQ(Name(small), ToString(exact));
    ASSERT_EQ(ToString(CanonicalGroup(ToBitrade(Inverse(tau)))), ToString(exact));
    for (const auto& factor : exact) ASSERT_TRUE(KeepsRelations(factor, bitrade));
    for (const auto& factor : small) ASSERT_TRUE(KeepsRelations(factor, bitrade));
    ASSERT_TRUE(IsEmbedding(exact));
    const CyclicFactor<int64_t> least = LeastCyclicEmbedding(small);
    ASSERT_EQ(LeastCyclicEmbedding(exact).value().order, least.order);
    ASSERT_TRUE(least.order == 0 || Embeds(least, bitrade));
    ranks.insert(exact.size());
  }
  EXPECT_THAT(ranks, testing::IsSupersetOf({1, 2, 3, 4}));
}

TEST(GroupKeys, AreEqualExactlyForEqualGroupsOnEveryInstructionSet) {
  std::mt19937 random(4);
  std::vector<Traits> traits(4001);
  std::vector<Specimen> specimens;
  std::vector<std::string> names;
  for (Traits& one : traits) {
    const Tau tau =
        samples::RandomSpherical(names.size() % 2 == 0 ? kMaxSize : 6 + random() % 30, random);
    one.summary.shape = tau.shape();
    specimens.push_back({ToTriangulation(tau), &one});
    names.push_back(Name(CanonicalGroup(specimens.back().graph, tau.shape())));
  }
  for (const InstructionSet instruction_set : SupportedInstructionSets()) {
    std::vector<uint64_t> keys(specimens.size());
    FindGroupKeys(specimens, instruction_set, keys);
    std::map<uint64_t, std::string> name_of;
    std::map<std::string, uint64_t> key_of;
    for (size_t i = 0; i < keys.size(); ++i) {
      ASSERT_EQ(name_of.emplace(keys[i], names[i]).first->second, names[i]);
      ASSERT_EQ(key_of.emplace(names[i], keys[i]).first->second, keys[i]);
    }
  }
}

TEST(LeastCyclicEmbedding, AgreesWithTryingEveryNumbering) {
  std::mt19937 random(2);
  int without = 0;
  for (int trial = 0; trial < 60; ++trial) {
    Tau tau = samples::RandomSpherical(10 + trial % 3, random);
    tau = Conjugate(tau, kAllRoles[RarestColour(tau.shape())]);
    const auto whole = CanonicalGroupWithImages(ToTriangulation(tau), tau.shape());
    int least = 0;
    for (int order = 2; order <= OrderOf(whole) && least == 0; ++order) {
      if (EmbedsByTrial(ToBitrade(tau), order)) least = order;
    }
    ASSERT_EQ(LeastCyclicEmbedding(whole).order, least);
    if (least == 0) ++without;
  }
  EXPECT_GT(without, 0);
}

TEST(CanonicalGroup, PassesSixtyFourBits) {
  std::mt19937 random(3);
  const Tau tau = samples::RandomSpherical(400, random);
  const auto whole = CanonicalGroupWithImages(ToBitrade(tau));
  EXPECT_GT(OrderOf(whole), mpz_class(1) << 64);
  EXPECT_EQ(ToString(whole), ToString(CanonicalGroup(ToBitrade(Inverse(tau)))));
  for (const auto& factor : whole) EXPECT_TRUE(KeepsRelations(factor, ToBitrade(tau)));
  EXPECT_TRUE(IsEmbedding(whole));
}

}  // namespace
}  // namespace bitrade::group
