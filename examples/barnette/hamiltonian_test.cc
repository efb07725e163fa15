#include "examples/barnette/hamiltonian.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <set>
#include <utility>

#include "common/search/engine.h"

namespace barnette {
namespace {

using Edges = std::vector<std::pair<int, int>>;

int VertexCount(const Edges& edges) { return static_cast<int>(edges.size()) * 2 / 3; }

Neighbours ToNeighbours(const Edges& edges) {
  Neighbours neighbours{};
  std::vector<int> degree(VertexCount(edges));
  for (const auto& [v, w] : edges) {
    neighbours.at(degree.at(v)++)[v] = w;
    neighbours.at(degree.at(w)++)[w] = v;
  }
  return neighbours;
}

bool Adjacent(const Neighbours& neighbours, int v, int w) {
  return neighbours[0][v] == w || neighbours[1][v] == w || neighbours[2][v] == w;
}

// Whether the search finds a cycle. Any that it finds is checked.
bool IsHamiltonian(int vertices, const Neighbours& neighbours) {
  const std::optional<std::vector<int>> cycle = FindHamiltonianCycle(vertices, neighbours);
  if (!cycle) return false;
  EXPECT_EQ(std::ssize(*cycle), vertices);
  EXPECT_EQ(std::ssize(std::set(cycle->begin(), cycle->end())), vertices);
  for (int i = 0; i < vertices; ++i) {
    EXPECT_TRUE(Adjacent(neighbours, (*cycle)[i], (*cycle)[(i + 1) % vertices]));
  }
  return true;
}

bool IsHamiltonian(const Edges& edges) {
  return IsHamiltonian(VertexCount(edges), ToNeighbours(edges));
}

Edges GeneralizedPetersen(int n, int step) {
  Edges edges;
  for (int i = 0; i < n; ++i) {
    edges.insert(edges.end(), {{i, (i + 1) % n}, {i, n + i}, {n + i, n + ((i + step) % n)}});
  }
  return edges;
}

// Three copies of Tutte's fragment, whose compulsory edges all end at vertex 45.
Edges TutteGraph() {
  // Its corners are 0, which has the compulsory edge, 13 and 14.
  const Edges fragment = {{0, 1},  {0, 2},  {1, 3},  {1, 4},   {2, 4},   {2, 5},   {3, 6},
                          {3, 13}, {4, 7},  {5, 8},  {5, 9},   {6, 7},   {6, 11},  {7, 9},
                          {8, 12}, {8, 14}, {9, 12}, {10, 11}, {10, 13}, {10, 14}, {11, 12}};
  Edges edges;
  for (int base = 0; base < 45; base += 15) {
    for (const auto& [v, w] : fragment) edges.emplace_back(base + v, base + w);
    edges.insert(edges.end(), {{base, 45}, {base + 14, (base + 15 + 13) % 45}});
  }
  return edges;
}

Edges RandomCubicGraph(int vertices, std::mt19937& random) {
  std::vector<int> ends(size_t{3} * vertices);
  std::iota(ends.begin(), ends.end(), 0);
  while (true) {
    std::ranges::shuffle(ends, random);
    std::set<std::pair<int, int>> edges;
    for (size_t i = 0; i < ends.size(); i += 2) {
      const int v = ends[i] / 3;
      const int w = ends[i + 1] / 3;
      if (v == w || !edges.insert(std::minmax(v, w)).second) break;
    }
    if (edges.size() * 2 == ends.size()) return {edges.begin(), edges.end()};
  }
}

// Tries every way to extend a path from vertex 0 that ends at `v`.
bool ExtendsToCycle(const Neighbours& neighbours, int v, uint32_t unvisited) {
  if (unvisited == 0) return Adjacent(neighbours, v, 0);
  return std::ranges::any_of(neighbours, [&](const auto& slot) {
    const uint32_t bit = 1U << slot[v];
    return (unvisited & bit) != 0 && ExtendsToCycle(neighbours, slot[v], unvisited ^ bit);
  });
}

// Alspach's theorem. These include the Petersen graph (5) and the dodecahedron (10).
TEST(Hamiltonian, GeneralizedPetersenGraphsOfStepTwoFailExactlyAtFiveModuloSix) {
  for (int n = 5; n <= 40; ++n) {
    EXPECT_EQ(IsHamiltonian(GeneralizedPetersen(n, 2)), n % 6 != 5) << n;
  }
}

TEST(Hamiltonian, PrismsAndTheCompleteGraphHaveCycles) {
  EXPECT_TRUE(IsHamiltonian({{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}));
  for (int n = 3; n <= 40; ++n) EXPECT_TRUE(IsHamiltonian(GeneralizedPetersen(n, 1))) << n;
}

TEST(Hamiltonian, TuttesPlanarGraphHasNoneHoweverItIsNumbered) {
  std::mt19937 random(1);
  Edges edges = TutteGraph();
  std::vector<int> label(VertexCount(edges));
  std::iota(label.begin(), label.end(), 0);
  for (int round = 0; round < 20; ++round) {
    EXPECT_FALSE(IsHamiltonian(edges));
    std::ranges::shuffle(label, random);
    for (auto& edge : edges) edge = {label[edge.first], label[edge.second]};
  }
}

TEST(Hamiltonian, AgreesWithBruteForceOnRandomGraphs) {
  std::mt19937 random(2);
  int without_cycle = 0;
  for (int round = 0; round < 3000; ++round) {
    const int vertices = 8 + (2 * (round % 5));
    const Neighbours neighbours = ToNeighbours(RandomCubicGraph(vertices, random));
    const bool expected = ExtendsToCycle(neighbours, 0, (1U << vertices) - 2);
    ASSERT_EQ(IsHamiltonian(vertices, neighbours), expected) << round;
    without_cycle += static_cast<int>(!expected);
  }
  EXPECT_GT(without_cycle, 10);
}

TEST(Hamiltonian, FindsATrueCycleInTheDualOfEverySmallSpecies) {
  const auto search =
      bitrade::MakeSearch({.max_size = 16}, bitrade::InstructionSet::kPortable).value();
  int cycles = 0;
  const auto visit = [&](const bitrade::Triangulation& graph, const bitrade::SpeciesSummary&) {
    cycles += static_cast<int>(IsHamiltonian(graph.triangles(), graph.across));
  };
  ASSERT_TRUE(search->Explore(search->Roots(), {}, visit).ok());
  EXPECT_EQ(cycles, 2306);
}

}  // namespace
}  // namespace barnette
