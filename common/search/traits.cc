#include "common/search/traits.h"

#include <algorithm>
#include <bit>

#include "common/search/code/moves.h"
#include "common/search/code/orbits.h"

namespace bitrade {

int MaxDegree(const Triangulation& graph) {
  return 2 * std::ranges::max(species::DescribeVertices(graph).half_degree);
}

DegreeCounts CountDegrees(const Triangulation& graph) {
  const species::Vertices vertices = species::DescribeVertices(graph);
  DegreeCounts counts{};
  for (int v = 0; v < graph.vertices(); ++v) ++counts[vertices.half_degree[v]];
  return counts;
}

int CountSeparatingTriangles(const Triangulation& graph) {
  // Each cycle of three has one edge between a row and a column, and so has each face.
  const species::Vertices vertices = species::DescribeVertices(graph);
  int cycles = 0;
  for (int t = 0; t < graph.triangles(); t += 2) {
    cycles += std::popcount(vertices.neighbours[graph.vertex[0][t]] &
                            vertices.neighbours[graph.vertex[1][t]]);
  }
  return cycles - graph.triangles();
}

bool IsChiral(const Triangulation& graph) {
  return species::IsChiralOrbit(species::LeastOrbit(graph));
}

Traits TraitsOf(const Triangulation& graph, const SpeciesSummary& summary,
                const Measures& measures) {
  // With all twelve classes, every automorphism keeps the colours and halves, so is a rotation.
  Traits traits = {.summary = summary, .chiral = summary.classes == 12 || IsChiral(graph)};
  if (measures.max_degree) traits.max_degree = MaxDegree(graph);
  if (measures.degrees) traits.degrees = CountDegrees(graph);
  if (measures.separating_triangles) traits.separating_triangles = CountSeparatingTriangles(graph);
  return traits;
}

}  // namespace bitrade
