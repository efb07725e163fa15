#include "tests/support/species/random_species.h"

#include <utility>
#include <vector>

#include "common/search/code/moves.h"

namespace bitrade::species {
namespace {

// The standard distributions differ between libraries.
int Below(int bound, Random& random) { return static_cast<int>(random() % bound); }

std::vector<int> RandomPermutation(int size, Random& random) {
  std::vector<int> images(size);
  for (int i = 0; i < size; ++i) {
    images[i] = i;
    std::swap(images[i], images[Below(i + 1, random)]);
  }
  return images;
}

// False if the move drawn is not valid.
bool TryToExpand(Triangulation& graph, Random& random) {
  const Move move = {Below(graph.triangles(), random), Below(3, random)};
  if (!CanExpand(graph, DescribeVertices(graph), move)) return false;
  Expand(move, graph);
  return true;
}

Triangulation GrowFrom(int root_size, int size, Random& random) {
  Triangulation graph = Bipyramid(root_size);
  while (graph.size < size) TryToExpand(graph, random);
  return graph;
}

}  // namespace

Triangulation GrownSpecies(int size, Random& random) {
  return GrowFrom(6 + 2 * Below((size - 4) / 2, random), size, random);
}

Triangulation TypicalSpecies(int size, Random& random) {
  // Expand, then contract, and stay put if either move is invalid. A step is as likely as its
  // reverse, so the walk tends to the uniform distribution.
  Triangulation graph = GrowFrom(6, size, random);
  for (int step = 0; step < 100 * size; ++step) {
    Triangulation larger = graph;
    if (!TryToExpand(larger, random)) continue;
    const auto back =
        ContractionAt(larger, DescribeVertices(larger), Below(larger.triangles(), random));
    if (back) graph = Contract(larger, *back);
  }
  return graph;
}

Triangulation Relabelled(const Triangulation& graph, Random& random) {
  const std::vector<int> colours = RandomPermutation(3, random);
  const std::vector<int> vertices = RandomPermutation(graph.vertices(), random);
  const std::vector<int> halves = RandomPermutation(2, random);
  const std::array cells = {RandomPermutation(graph.size, random),
                            RandomPermutation(graph.size, random)};
  const auto triangle = [&](int t) { return 2 * cells[t % 2][t / 2] + halves[t % 2]; };
  Triangulation renamed;
  renamed.size = graph.size;
  for (int t = 0; t < graph.triangles(); ++t) {
    for (int c = 0; c < 3; ++c) {
      renamed.vertex[colours[c]][triangle(t)] = vertices[graph.vertex[c][t]];
      renamed.across[colours[c]][triangle(t)] = triangle(graph.across[c][t]);
    }
  }
  return renamed;
}

}  // namespace bitrade::species
