// The moves between species, written plainly. Thread-safe.
//
// Throughout, a move at triangle t and colour j has k = j + 1 and l = j + 2, modulo 3. An expansion
// cuts the three triangles x, t, w off the vertex V with a new vertex W and a new edge KL:
//
//   - t = Vkl, and its neighbours around V are x = VKl and w = VkL;
//   - W takes V's place in all three, and so is adjacent to K, l, k and L;
//   - two new triangles, b = WKL and u = VKL, fill the gap.
//
// The contraction at b undoes it.

#ifndef COMMON_SEARCH_CODE_MOVES_H_
#define COMMON_SEARCH_CODE_MOVES_H_

#include <array>
#include <compare>
#include <cstdint>
#include <optional>

#include "common/bitrade/shape.h"
#include "common/bitrade/triangulation.h"

namespace bitrade::species {

inline constexpr int kMaxTriangles = 2 * kMaxSize;
inline constexpr int kMaxVertices = kMaxSize + 2;

struct Move {
  int triangle = 0;
  int colour = 0;

  friend auto operator<=>(const Move&, const Move&) = default;
};

constexpr int NextColour(int colour) { return colour == 2 ? 0 : colour + 1; }
constexpr int PreviousColour(int colour) { return colour == 0 ? 2 : colour - 1; }

// The vertex that faces t's corner of this colour, across the opposite edge. It has the same
// colour.
inline int Apex(const Triangulation& graph, int triangle, int colour) {
  return graph.vertex[colour][graph.across[colour][triangle]];
}

// Makes two triangles neighbours, across their edges that lack this colour.
inline void Join(int colour, int a, int b, Triangulation& graph) {
  graph.across[colour][a] = b;
  graph.across[colour][b] = a;
}

// The number b of the triangle that an expansion at `triangle` adds to the same half. u is b ^ 1.
constexpr int NewTriangle(int parent_size, int triangle) {
  return 2 * parent_size + (triangle & 1);
}

// What a triangulation implies about its vertices.
struct Vertices {
  bool Adjacent(int a, int b) const { return (neighbours[a] >> b & 1) != 0; }

  std::array<uint8_t, kMaxVertices> half_degree{};  // The length of the vertex's τ-cycle.
  std::array<uint64_t, kMaxVertices> neighbours{};  // One bit for each.
};

Vertices DescribeVertices(const Triangulation& graph);

Shape ShapeOf(const Triangulation& graph);

// The bipyramid over a cycle of `size` vertices. Requires an even size from 4 to kMaxSize.
Triangulation Bipyramid(int size);

// True unless the new edge is there already, as it is whenever V has degree 4.
bool CanExpand(const Triangulation& graph, const Vertices& vertices, Move move);

// Requires CanExpand and a size below kMaxSize. Old triangles and vertices keep their numbers.
inline void Expand(Move move, Triangulation& graph) {
  const auto [t, j] = move;
  const int k = NextColour(j);
  const int l = PreviousColour(j);
  const int x = graph.across[k][t];
  const int w = graph.across[l][t];
  const int b = NewTriangle(graph.size, t);
  const int u = b ^ 1;

  graph.vertex[j][u] = graph.vertex[j][t];
  graph.vertex[j][x] = graph.vertex[j][t] = graph.vertex[j][w] = graph.vertex[j][b] =
      graph.vertices();
  graph.vertex[k][b] = graph.vertex[k][u] = graph.vertex[k][x];
  graph.vertex[l][b] = graph.vertex[l][u] = graph.vertex[l][w];

  Join(j, b, u, graph);
  Join(l, u, graph.across[l][x], graph);
  Join(l, b, x, graph);
  Join(k, u, graph.across[k][w], graph);
  Join(k, b, w, graph);
  ++graph.size;
}

// The contraction at a triangle, if it has one. It cannot have two.
std::optional<Move> ContractionAt(const Triangulation& graph, const Vertices& vertices,
                                  int triangle);

// Requires a move that ContractionAt gave.
Triangulation Contract(const Triangulation& graph, Move move);

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_CODE_MOVES_H_
