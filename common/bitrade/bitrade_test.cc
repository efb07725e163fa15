// Tests of the two representations, and of the ways between them.

#include "common/bitrade/bitrade.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <climits>

#include "common/bitrade/canonical.h"
#include "common/bitrade/species.h"
#include "common/bitrade/tau.h"
#include "tests/support/bitrades/samples.h"

namespace bitrade {
namespace {

using samples::FromRows;
using CycleList = std::vector<std::vector<int>>;

// The cycles as the paper writes them, with the number rcs for the entry (r, c, s).
CycleList EntryCycles(const Bitrade& bitrade, int direction) {
  CycleList cycles = Cycles(ToTau(bitrade), direction);
  for (std::vector<int>& cycle : cycles) {
    for (int& x : cycle) {
      const auto [r, c, s] = bitrade.halves[0][x];
      x = (100 * r) + (10 * c) + s;
    }
  }
  return cycles;
}

std::vector<Tau> Assortment() {
  std::mt19937 random(1);
  std::vector<Tau> all = {ToTau(samples::Intercalate()), ToTau(samples::CyclicTable(5))};
  for (int size = 6; size <= 40; ++size) all.push_back(samples::RandomSpherical(size, random));
  all.push_back(samples::Grow(samples::Torus(3), 40, random));
  all.push_back(samples::DisjointUnion(all[1], all[7]));
  return all;
}

TEST(PaperExamples, Intercalate) {
  const Bitrade bitrade = samples::Intercalate();
  ASSERT_EQ(FindViolation(bitrade), std::nullopt);
  EXPECT_EQ(EntryCycles(bitrade, 0), (CycleList{{0, 11}, {101, 110}}));
  EXPECT_EQ(EntryCycles(bitrade, 1), (CycleList{{0, 101}, {11, 110}}));
  EXPECT_EQ(EntryCycles(bitrade, 2), (CycleList{{0, 110}, {11, 101}}));
  EXPECT_EQ(ToBitrade(ToTau(bitrade)), bitrade);
  EXPECT_EQ(AutomorphismOrder(ToTau(bitrade)), "4");
}

TEST(PaperExamples, SphericalBitradeOfSizeTwelve) {
  const Bitrade bitrade = samples::PaperExample();
  ASSERT_EQ(FindViolation(bitrade), std::nullopt);
  EXPECT_EQ(EntryCycles(bitrade, 0),
            (CycleList{{0, 22, 44}, {134, 142}, {201, 213, 232, 220}, {304, 333, 311}}));
  EXPECT_EQ(EntryCycles(bitrade, 1),
            (CycleList{{0, 304, 201}, {22, 220}, {44, 142}, {134, 232, 333}, {213, 311}}));
  EXPECT_EQ(EntryCycles(bitrade, 2),
            (CycleList{{0, 220}, {22, 232, 142}, {44, 134, 304}, {201, 311}, {213, 333}}));
  EXPECT_EQ(ShapeOf(bitrade), (Shape{4, 5, 5}));
  EXPECT_TRUE(UnseparatedLines(bitrade).empty());
  EXPECT_TRUE(IsSpherical(ToTau(bitrade)));
  EXPECT_EQ(AutomorphismOrder(ToTau(bitrade)), "1");
}

TEST(Conditions, NameTheFaultInAPairOfSquares) {
  using enum Violation::Kind;
  EXPECT_EQ(FindViolation(Bitrade{}), Violation{kEmpty});
  EXPECT_EQ(FindViolation(Bitrade{{{{{0, 0, 0}, {0, 0, 1}}, {}}}}),
            (Violation{kNotLatin, 0, {0, 0, 1}, kSymbol, {0, 0, 0}}));
  EXPECT_EQ(FindViolation(FromRows({"01", "10"}, {"10", "00"})),
            (Violation{kNotLatin, 1, {1, 1, 0}, kColumn, {1, 0, 0}}));
  EXPECT_EQ(FindViolation(FromRows({"01", "01"}, {"10", "01"})),
            (Violation{kNotLatin, 0, {1, 0, 0}, kRow, {0, 0, 0}}));
  EXPECT_EQ(FindViolation(FromRows({"012", "120", "201"}, {"120", "012", "201"})),
            (Violation{kNotDisjoint, 0, {2, 0, 2}}));
  EXPECT_EQ(FindViolation(FromRows({"01", "10"}, {"102", "01"})),
            (Violation{kUnmatched, 1, {0, 2, 2}, kSymbol}));
  EXPECT_EQ(FindViolation(FromRows({"01", "10"}, {"10", "02"})),
            (Violation{kUnmatched, 0, {1, 0, 1}, kColumn}));
  EXPECT_EQ(FindViolation(FromRows({"01"}, {"10"})), (Violation{kUnmatched, 0, {0, 0, 0}, kRow}));
  EXPECT_EQ(FindViolation(FromRows({}, {"1"})), (Violation{kUnmatched, 1, {0, 0, 1}, kSymbol}));
}

TEST(Conditions, NameTheFaultInThreePermutations) {
  using enum TauViolation::Kind;
  const auto check = [](const PermutationTriple& permutations) {
    return FindViolation(permutations);
  };
  EXPECT_EQ(check({}), TauViolation{kEmpty});
  EXPECT_EQ(check({{{1, 0}, {1, 0}, {0}}}), (TauViolation{kNotPermutation, 2, 1}));
  EXPECT_EQ(check({{{1, 0}, {1, 1}, {0, 1}}}), (TauViolation{kNotPermutation, 1, 1}));
  EXPECT_EQ(check({{{-1, 0}, {1, 0}, {0, 1}}}), (TauViolation{kNotPermutation, 0, 0}));
  EXPECT_EQ(check({{{1, 2}, {1, 0}, {0, 1}}}), (TauViolation{kNotPermutation, 0, 1}));
  EXPECT_EQ(check({{{1, 0}, {1, 0}, {1, 0}}}), (TauViolation{kProductNotIdentity, 0, 0}));
  EXPECT_EQ(check({{{1, 0}, {1, 0}, {0, 1}}}), (TauViolation{kFixedPoint, 2, 0}));
  EXPECT_EQ(check({{{1, 2, 0}, {1, 2, 0}, {1, 2, 0}}}),
            (TauViolation{kCyclesMeetTwice, 0, 0, 1, 1}));
}

TEST(Conditions, LabelsMayBeAnyIntegers) {
  Bitrade bitrade = samples::Intercalate();
  for (std::vector<Entry>& half : bitrade.halves) {
    for (Entry& entry : half) {
      for (int& label : entry) label = label == 0 ? INT_MIN : INT_MAX;
    }
  }
  ASSERT_EQ(FindViolation(bitrade), std::nullopt);
  EXPECT_EQ(ToTau(bitrade), ToTau(samples::Intercalate()));
}

TEST(Separation, NamesTheRowThatHoldsTwoCycles) {
  // Two intercalates that share row 1.
  const Bitrade bitrade = FromRows({"01", "1023", "..32"}, {"10", "0132", "..23"});
  ASSERT_EQ(FindViolation(bitrade), std::nullopt);
  EXPECT_EQ(UnseparatedLines(bitrade), (std::vector<UnseparatedLine>{{kRow, 1, 2}}));
  const Bitrade separated = ToBitrade(ToTau(bitrade));
  EXPECT_EQ(ShapeOf(separated), (Shape{4, 4, 4}));
  EXPECT_TRUE(UnseparatedLines(separated).empty());
}

TEST(Surface, GenusAndComponents) {
  EXPECT_EQ(Genus(ToTau(samples::CyclicTable(3))), 1);
  EXPECT_EQ(Genus(ToTau(samples::CyclicTable(7))), 15);
  const Tau torus = samples::Torus(4);
  ASSERT_EQ(FindViolation(torus.Permutations()), std::nullopt);
  EXPECT_EQ(Genus(torus), 1);
  EXPECT_FALSE(IsSpherical(torus));

  const Tau sphere = Bicyclic(6, 1);
  const Tau two_spheres = samples::DisjointUnion(sphere, sphere);
  EXPECT_EQ(Genus(two_spheres), 0);
  EXPECT_FALSE(IsConnected(two_spheres));
  EXPECT_FALSE(IsSpherical(samples::DisjointUnion(sphere, torus)));
  EXPECT_EQ(Components(samples::DisjointUnion(torus, sphere)), (std::vector{torus, sphere}));
}

TEST(Representations, AreInverseToEachOther) {
  for (const Tau& tau : Assortment()) {
    const Bitrade bitrade = ToBitrade(tau);
    ASSERT_EQ(FindViolation(bitrade), std::nullopt);
    EXPECT_EQ(ToTau(bitrade), tau);
    EXPECT_EQ(ShapeOf(bitrade), tau.shape());
  }
}

TEST(Inverse, IsAnInvolutionThatExchangesTheHalves) {
  for (const Tau& tau : Assortment()) {
    EXPECT_EQ(Inverse(Inverse(tau)), tau);
    Bitrade exchanged = ToBitrade(tau);
    std::swap(exchanged.halves[0], exchanged.halves[1]);
    EXPECT_EQ(ToTau(exchanged), Inverse(tau));
    EXPECT_EQ(ToBitrade(Inverse(tau)), exchanged);
  }
}

TEST(Conjugate, PermutesTheCoordinatesOfEveryEntry) {
  for (const Tau& tau : Assortment()) {
    for (const Roles& roles : kAllRoles) {
      Bitrade bitrade = ToBitrade(tau);
      for (std::vector<Entry>& half : bitrade.halves) {
        for (Entry& e : half) e = {e[roles[0]], e[roles[1]], e[roles[2]]};
      }
      EXPECT_EQ(Conjugate(tau, roles), ToTau(bitrade));
    }
  }
}

TEST(Bicyclic, HasTwoCyclesAndIsItsOwnInverse) {
  for (int size = 4; size <= 20; size += 2) {
    for (int j = 0; j < 3; ++j) {
      const Tau tau = Bicyclic(size, j);
      ASSERT_EQ(FindViolation(tau.Permutations()), std::nullopt);
      EXPECT_EQ(tau.CycleCount(j), 2);
      EXPECT_TRUE(IsBicyclic(tau) && IsSpherical(tau));
      EXPECT_EQ(CanonicalForm(Inverse(tau)), CanonicalForm(tau));
    }
  }
  EXPECT_FALSE(IsBicyclic(ToTau(samples::PaperExample())));
}

// The entries that the triangles of one half spell.
std::vector<Entry> Triangles(const Triangulation& graph, int half) {
  std::vector<Entry> entries;
  for (int t = half; t < graph.triangles(); t += 2) {
    entries.push_back({graph.vertex[0][t], graph.vertex[1][t], graph.vertex[2][t]});
  }
  return entries;
}

void ExpectToRepresent(const Triangulation& graph, const Tau& tau) {
  const Bitrade bitrade = {{Triangles(graph, 0), Triangles(graph, 1)}};
  ASSERT_EQ(FindViolation(bitrade), std::nullopt);
  EXPECT_EQ(ToTau(bitrade), ToTau(graph));
  EXPECT_EQ(CanonicalForm(ToTau(graph)), CanonicalForm(tau));
  EXPECT_EQ(ShapeOf(graph), tau.shape());
  for (int c = 0; c < 3; ++c) {
    for (int t = 0; t < graph.triangles(); ++t) {
      const int beyond = graph.across[c][t];
      ASSERT_EQ(graph.across[c][beyond], t);
      ASSERT_LT(graph.vertex[c][t], graph.vertices());
      for (int d = 0; d < 3; ++d) ASSERT_EQ(graph.vertex[d][t] == graph.vertex[d][beyond], d != c);
    }
  }
}

TEST(Triangulation, FollowsTheTauRepresentation) {
  for (const Tau& tau : Assortment()) {
    if (!IsSpherical(tau)) continue;
    const Triangulation graph = ToTriangulation(tau);
    EXPECT_EQ(ToTau(graph), tau);
    ExpectToRepresent(graph, tau);
    ExpectToRepresent(Inverse(graph), Inverse(tau));
    for (const Roles& roles : kAllRoles) {
      ExpectToRepresent(Conjugate(graph, roles), Conjugate(tau, roles));
    }
  }
}

TEST(Species, HoldsEachOfItsClassesOnce) {
  EXPECT_EQ(ClassesOfSpecies(ToTriangulation(Bicyclic(4, 0))).size(), 1);
  EXPECT_EQ(ClassesOfSpecies(ToTriangulation(Bicyclic(10, 0))).size(), 3);
  std::mt19937 random(2);
  const Triangulation graph = ToTriangulation(samples::RandomSpherical(30, random));
  const std::vector<Triangulation> compared = ClassesOfSpecies(graph);
  const std::vector<Triangulation> trusted = ClassesOfSpecies(graph, 12);
  ASSERT_EQ(compared.size(), 12);
  ASSERT_EQ(trusted.size(), 12);
  EXPECT_EQ(ToTau(compared[0]), ToTau(graph));
  for (int i = 0; i < 12; ++i) EXPECT_EQ(ToTau(compared[i]), ToTau(trusted[i]));
}

}  // namespace
}  // namespace bitrade
