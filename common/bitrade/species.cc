#include "common/bitrade/species.h"

#include <algorithm>
#include <bitset>
#include <cstdint>
#include <utility>

#include "common/bitrade/canonical.h"

namespace bitrade {

Tau ToTau(const Triangulation& graph) {
  PermutationTriple permutations;
  for (int j = 0; j < 3; ++j) {
    const auto& across_k = graph.across[NextDirection(j)];
    const auto& across_l = graph.across[PreviousDirection(j)];
    permutations[j].resize(graph.size);
    for (int t = 0; t < graph.triangles(); t += 2)
      permutations[j][t / 2] = across_l[across_k[t]] / 2;
  }
  return Tau(permutations);
}

Triangulation ToTriangulation(const Tau& tau) {
  Triangulation graph;
  graph.size = tau.size();
  const std::array<int, 3> first_vertex = {0, tau.CycleCount(0),
                                           tau.CycleCount(0) + tau.CycleCount(1)};
  for (int x = 0; x < tau.size(); ++x) {
    // The points of the first half that lie across each edge of the second half's triangle.
    const std::array<int, 3> neighbour = {tau.Image(1, x), tau.Preimage(0, x), x};
    const int first = 2 * x;
    const int second = first + 1;
    for (int c = 0; c < 3; ++c) {
      const int beyond = 2 * neighbour[c];
      graph.vertex[c][first] = static_cast<uint8_t>(first_vertex[c] + tau.Cycle(c, x));
      graph.vertex[c][second] =
          static_cast<uint8_t>(first_vertex[c] + tau.Cycle(c, neighbour[NextDirection(c)]));
      graph.across[c][second] = static_cast<uint8_t>(beyond);
      graph.across[c][beyond] = static_cast<uint8_t>(second);
    }
  }
  return graph;
}

Shape ShapeOf(const Triangulation& graph) {
  const auto count = [&](int colour) {
    std::bitset<kMaxSize + 2> vertices;
    for (int t = 0; t < graph.triangles(); t += 2) vertices[graph.vertex[colour][t]] = true;
    return static_cast<int>(vertices.count());
  };
  return {count(0), count(1), count(2)};
}

Triangulation Conjugate(const Triangulation& graph, const Roles& roles) {
  return {.size = graph.size,
          .vertex = {graph.vertex[roles[0]], graph.vertex[roles[1]], graph.vertex[roles[2]]},
          .across = {graph.across[roles[0]], graph.across[roles[1]], graph.across[roles[2]]}};
}

Triangulation Inverse(const Triangulation& graph) {
  Triangulation inverse;
  inverse.size = graph.size;
  for (int c = 0; c < 3; ++c) {
    for (int t = 0; t < graph.triangles(); ++t) {
      inverse.vertex[c][t ^ 1] = graph.vertex[c][t];
      inverse.across[c][t ^ 1] = graph.across[c][t] ^ 1;
    }
  }
  return inverse;
}

std::vector<Triangulation> ClassesOfSpecies(const Triangulation& graph, int known_count) {
  std::vector<Triangulation> classes;
  classes.reserve(kMaxClassesInSpecies);
  std::vector<Tau> forms;
  const auto is_new = [&](const Triangulation& candidate) {
    if (known_count == kMaxClassesInSpecies) return true;
    Tau form = CanonicalForm(ToTau(candidate));
    if (std::ranges::find(forms, form) != forms.end()) return false;
    forms.push_back(std::move(form));
    return true;
  };
  for (const Triangulation& base : {graph, Inverse(graph)}) {
    for (const Roles& roles : kAllRoles) {
      classes.push_back(Conjugate(base, roles));
      if (!is_new(classes.back())) classes.pop_back();
    }
  }
  return classes;
}

}  // namespace bitrade
