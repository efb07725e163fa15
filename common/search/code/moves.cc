#include "common/search/code/moves.h"

#include <bit>

namespace bitrade::species {

Vertices DescribeVertices(const Triangulation& graph) {
  Vertices vertices;
  // Each edge lies on exactly one triangle of the first half.
  for (int t = 0; t < graph.triangles(); t += 2) {
    for (int c = 0; c < 3; ++c) {
      const int corner = graph.vertex[c][t];
      ++vertices.half_degree[corner];
      vertices.neighbours[corner] |= uint64_t{1} << graph.vertex[NextColour(c)][t] |
                                     uint64_t{1} << graph.vertex[PreviousColour(c)][t];
    }
  }
  return vertices;
}

Shape ShapeOf(const Triangulation& graph) {
  std::array<uint64_t, 3> seen{};
  for (int t = 0; t < graph.triangles(); t += 2) {
    for (int c = 0; c < 3; ++c) seen[c] |= uint64_t{1} << graph.vertex[c][t];
  }
  return {std::popcount(seen[0]), std::popcount(seen[1]), std::popcount(seen[2])};
}

Triangulation Bipyramid(int size) {
  Triangulation graph;
  graph.size = size;
  // The cycle's vertices 0 to size - 1 have colours 1 and 2 in turn; the poles come after them.
  const auto triangle = [size](int edge, int pole) {
    return 2 * (edge % size) + (edge + pole) % 2;
  };
  for (int edge = 0; edge < size; ++edge) {
    const int start_colour = 1 + edge % 2;
    for (int pole = 0; pole < 2; ++pole) {
      const int t = triangle(edge, pole);
      graph.vertex[0][t] = size + pole;
      graph.vertex[start_colour][t] = edge;
      graph.vertex[3 - start_colour][t] = (edge + 1) % size;
      Join(start_colour, t, triangle(edge + 1, pole), graph);
    }
    Join(0, triangle(edge, 0), triangle(edge, 1), graph);
  }
  return graph;
}

bool CanExpand(const Triangulation& graph, const Vertices& vertices, Move move) {
  return !vertices.Adjacent(Apex(graph, move.triangle, NextColour(move.colour)),
                            Apex(graph, move.triangle, PreviousColour(move.colour)));
}

std::optional<Move> ContractionAt(const Triangulation& graph, const Vertices& vertices,
                                  int triangle) {
  for (int j = 0; j < 3; ++j) {
    const int corner = graph.vertex[j][triangle];
    // The corner merges with its apex, which must not be joined to its two far neighbours already.
    const uint64_t shared =
        vertices.neighbours[corner] & vertices.neighbours[Apex(graph, triangle, j)];
    if (vertices.half_degree[corner] == 2 && std::popcount(shared) == 2) return Move{triangle, j};
  }
  return std::nullopt;
}

Triangulation Contract(const Triangulation& graph, Move move) {
  const auto [b, j] = move;
  const int k = NextColour(j);
  const int l = PreviousColour(j);
  const int u = graph.across[j][b];
  Triangulation merged = graph;
  Join(l, graph.across[l][b], graph.across[l][u], merged);
  Join(k, graph.across[k][b], graph.across[k][u], merged);

  // Close the gaps that b, u and W leave in the numbering, keeping each triangle in its half.
  const int gone = graph.vertex[j][b];
  const auto renumber_vertex = [&](int v) {
    if (v == gone) v = graph.vertex[j][u];
    return v > gone ? v - 1 : v;
  };
  const auto renumber_triangle = [&](int t) { return t > (t % 2 == b % 2 ? b : u) ? t - 2 : t; };
  Triangulation parent;
  parent.size = graph.size - 1;
  for (int t = 0; t < graph.triangles(); ++t) {
    if (t == b || t == u) continue;
    for (int c = 0; c < 3; ++c) {
      parent.vertex[c][renumber_triangle(t)] = renumber_vertex(merged.vertex[c][t]);
      parent.across[c][renumber_triangle(t)] = renumber_triangle(merged.across[c][t]);
    }
  }
  return parent;
}

}  // namespace bitrade::species
