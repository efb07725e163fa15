// Tests of the canonical form and of the slides, which meet in the canonical parent.

#include "common/bitrade/canonical.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <deque>
#include <set>

#include "common/bitrade/slide.h"
#include "common/bitrade/species_form.h"
#include "tests/support/bitrades/samples.h"

namespace bitrade {
namespace {

using samples::DisjointUnion;
using samples::RandomPermutation;
using samples::RandomSpherical;

// The code from one starting point, by the paper's description and with no shortcut.
std::vector<int> PlainCode(const Tau& tau, int start) {
  std::vector<int> code;
  std::vector<int> label(tau.size(), -1);
  int labelled = 0;
  std::set<std::pair<int, int>> visited;
  for (std::deque<Slide> queue = {{0, start}}; !queue.empty(); queue.pop_front()) {
    const auto [i, first] = queue.front();
    if (visited.contains({i, first})) continue;
    for (int v = first; visited.insert({i, v}).second; v = tau.Image(i, v)) {
      if (label[v] < 0) label[v] = labelled++;
      code.push_back(label[v]);
      for (int j = 0; j < 3; ++j) {
        if (!visited.contains({j, v})) queue.push_back({j, v});
      }
    }
    code.push_back(kEndOfCycle);
  }
  return code;
}

// Counts isomorphisms between connected bitrades, by following where point 0 might go.
int CountIsomorphisms(const Tau& a, const Tau& b) {
  int count = 0;
  for (int target = 0; target < b.size() && a.size() == b.size(); ++target) {
    std::vector<int> map(a.size(), -1);
    map[0] = target;
    std::vector<int> reached = {0};
    bool consistent = true;
    for (size_t i = 0; i < reached.size() && consistent; ++i) {
      for (int j = 0; j < 3; ++j) {
        const int image = a.Image(j, reached[i]);
        if (map[image] < 0) {
          map[image] = b.Image(j, map[reached[i]]);
          reached.push_back(image);
        }
        consistent = consistent && map[image] == b.Image(j, map[reached[i]]);
      }
    }
    count += static_cast<int>(consistent);
  }
  return count;
}

// Small ones are often symmetric.
std::vector<Tau> ConnectedSamples(int count, std::mt19937& random) {
  std::vector<Tau> all = {Bicyclic(4, 0), samples::Torus(2), samples::Torus(3),
                          ToTau(samples::CyclicTable(4)),
                          samples::Grow(samples::Torus(3), 33, random)};
  for (int i = 0; i < count; ++i) {
    all.push_back(RandomSpherical(6 + (i % 4 == 0 ? i / 4 % 40 : i % 7), random));
  }
  return all;
}

Tau Shuffled(const Tau& tau, std::mt19937& random) {
  return Relabel(tau, RandomPermutation(tau.size(), random));
}

TEST(Canonical, GivesTheLeastCodeOfThePaper) {
  std::mt19937 random(1);
  Canonicalizer form;
  for (const Tau& tau : ConnectedSamples(120, random)) {
    std::vector<std::vector<int>> codes;
    for (int x = 0; x < tau.size(); ++x) codes.push_back(PlainCode(tau, x));
    form.Run(tau);
    ASSERT_EQ(std::vector(form.code().begin(), form.code().end()), std::ranges::min(codes));
    EXPECT_EQ(PlainCode(CanonicalForm(tau), 0), std::ranges::min(codes));
    EXPECT_EQ(form.automorphism_order(), CountIsomorphisms(tau, tau));
    for (const Permutation& generator : form.generators()) EXPECT_EQ(Relabel(tau, generator), tau);
    for (int x = 0; x < tau.size(); ++x) {
      EXPECT_EQ(form.Orbit(x), std::ranges::find(codes, codes[x]) - codes.begin());
    }
  }
}

TEST(Canonical, IgnoresRelabelling) {
  std::mt19937 random(2);
  const std::vector<Tau> all = ConnectedSamples(500, random);
  for (size_t i = 1; i < all.size(); ++i) {
    ASSERT_EQ(CanonicalForm(Shuffled(all[i], random)), CanonicalForm(all[i]));
    const Tau three = DisjointUnion(DisjointUnion(all[i], all[i - 1]), all[i]);
    ASSERT_EQ(CanonicalForm(Shuffled(three, random)), CanonicalForm(three));
  }
}

TEST(Canonical, SeparatesClasses) {
  std::mt19937 random(3);
  int equal = 0;
  for (int round = 0; round < 2000; ++round) {
    const Tau a = RandomSpherical(8 + (round % 4), random);
    const Tau b = RandomSpherical(a.size(), random);
    const bool isomorphic = CountIsomorphisms(a, b) > 0;
    ASSERT_EQ(CanonicalForm(a) == CanonicalForm(b), isomorphic);
    ASSERT_EQ(CanonicalForm(DisjointUnion(a, a)) == CanonicalForm(DisjointUnion(b, a)), isomorphic);
    equal += static_cast<int>(isomorphic);
  }
  EXPECT_GT(equal, 100);
  EXPECT_LT(equal, 1900);
}

TEST(Canonical, CountsAutomorphismsThatExchangeComponents) {
  const Tau intercalate = Bicyclic(4, 0);
  Tau many = DisjointUnion(intercalate, intercalate);
  EXPECT_EQ(AutomorphismOrder(many), "32");
  EXPECT_EQ(AutomorphismOrder(DisjointUnion(Bicyclic(6, 0), Bicyclic(6, 1))), "36");
  while (many.size() < 80) many = DisjointUnion(many, intercalate);
  EXPECT_EQ(AutomorphismOrder(many), "2675004047229796708138352640000");  // 4^20 * 20!
}

TEST(Canonical, CopesWithTenThousandCells) {
  std::mt19937 random(4);
  const std::vector<std::pair<Tau, std::string>> cases = {
      {Bicyclic(10000, 2), "10000"},
      {ToTau(samples::CyclicTable(100)), "10000"},
      {samples::Torus(57), "9747"},
      {samples::Grow(samples::Torus(57), 9748, random), "1"},
      {samples::Grow(Bicyclic(9998, 0), 9999, random), "1"},
  };
  for (const auto& [tau, order] : cases) {
    EXPECT_EQ(AutomorphismOrder(tau), order);
    EXPECT_TRUE(CanonicalForm(Shuffled(tau, random)) == CanonicalForm(tau));
  }
}

void ExpectSoundIndex(const Tau& tau) {
  ASSERT_EQ(FindViolation(tau.Permutations()), std::nullopt);
  const Tau fresh(tau.Permutations());
  ASSERT_EQ(tau.shape(), fresh.shape());
  ASSERT_EQ(FindViolation(ToBitrade(tau)), std::nullopt);
  for (int j = 0; j < 3; ++j) {
    for (int x = 0; x < tau.size(); ++x) ASSERT_EQ(tau.CycleLength(j, x), fresh.CycleLength(j, x));
  }
}

TEST(Slide, ExpansionKeepsTheConditionsAndTheGenusAndContractionUndoesIt) {
  std::mt19937 random(5);
  int expansions = 0;
  for (const Tau& tau : ConnectedSamples(100, random)) {
    for (int j = 0; j < 3; ++j) {
      for (int x = 0; x < tau.size(); ++x) {
        if (!CanExpand({j, x}, tau)) continue;
        ++expansions;
        Tau child = tau;
        Expand({j, x}, child);
        ExpectSoundIndex(child);
        ASSERT_TRUE(IsConnected(child));
        ASSERT_EQ(Genus(child), Genus(tau));
        ASSERT_TRUE(CanContract({j, tau.size()}, child));
        Contract({j, tau.size()}, child);
        ASSERT_EQ(child, tau);
      }
    }
  }
  EXPECT_GT(expansions, 1000);
}

// The definition: x and w form a cycle, and rewriting the cycles leaves (T1)-(T3) true.
std::optional<Tau> PlainContraction(const Tau& tau, int j, int u) {
  const int k = (j + 1) % 3;
  const int l = (j + 2) % 3;
  const int x = tau.Preimage(k, u);
  const int w = tau.Image(l, u);
  if (tau.Image(j, x) != w || tau.Image(j, w) != x) return std::nullopt;
  PermutationTriple result;
  for (int i = 0; i < 3; ++i) {
    result[i].resize(tau.size() - 1);
    for (std::vector<int> cycle : Cycles(tau, i)) {
      if (i == j && std::ranges::count(cycle, x) != 0) continue;
      if (const auto at = std::ranges::find(cycle, u); i == j && at != cycle.end()) {
        cycle.insert(at, {x, w});
      }
      std::erase(cycle, u);
      for (int& point : cycle) point -= static_cast<int>(point > u);
      for (size_t n = 0; n < cycle.size(); ++n) result[i][cycle[n]] = cycle[(n + 1) % cycle.size()];
    }
  }
  return FindViolation(result) ? std::nullopt : std::optional(Tau(result));
}

TEST(Slide, TheCanonicalParentIsTheGreatestContractionThatTheDefinitionAllows) {
  std::mt19937 random(6);
  for (const Tau& sample : ConnectedSamples(200, random)) {
    const Tau tau = CanonicalForm(sample);
    std::optional<Tau> greatest;
    for (int j = 0; j < 3; ++j) {
      for (int u = 0; u < tau.size(); ++u) {
        const std::optional<Tau> expected = PlainContraction(tau, j, u);
        ASSERT_EQ(CanContract({j, u}, tau), expected.has_value());
        if (!expected) continue;
        greatest = tau;
        Contract({j, u}, *greatest);
        ASSERT_EQ(greatest, expected);
      }
    }
    const std::optional<Tau> parent = CanonicalParent(Shuffled(sample, random));
    ASSERT_EQ(HasParent(sample), greatest.has_value());
    ASSERT_EQ(parent.has_value(), greatest.has_value());
    EXPECT_TRUE(!parent || CanonicalForm(*parent) == CanonicalForm(*greatest));
    EXPECT_FALSE(parent && IsBicyclic(sample));
  }
}

TEST(SpeciesForm, IsTheSameThroughoutASpeciesOfAnyGenus) {
  std::mt19937 random(7);
  const Tau torus = samples::Grow(samples::Torus(2), 20, random);
  for (const Tau& tau : {samples::RandomSpherical(30, random), torus,
                         samples::DisjointUnion(torus, Bicyclic(6, 1))}) {
    const Tau form = CanonicalSpeciesForm(tau);
    bool is_member = false;
    for (const Tau& base : {tau, Inverse(tau)}) {
      for (const Roles& roles : kAllRoles) {
        const Tau member =
            Relabel(Conjugate(base, roles), samples::RandomPermutation(tau.size(), random));
        EXPECT_TRUE(CanonicalSpeciesForm(member) == form);
        is_member |= CanonicalForm(member) == form;
      }
    }
    EXPECT_TRUE(is_member);
  }
}

}  // namespace
}  // namespace bitrade
