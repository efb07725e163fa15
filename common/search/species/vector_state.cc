#include "common/search/species/vector_state.h"

#include "common/search/code/moves.h"
#include "common/search/species/rule.h"

namespace bitrade::species {

template <int kLanes, int kVertices>
void VectorState<kLanes, kVertices>::Import(const Triangulation& graph) {
  *this = {};
  const Vertices vertices = DescribeVertices(graph);
  std::array<int, kMaxVertices> number{};
  number.fill(-1);
  for (int c = 0; c < 3; ++c) {
    int count = 0;
    for (int place = 0; place < kLanes; ++place) across[c][place] = place ^ kOtherHalf;
    for (int t = 0; t < graph.triangles(); ++t) {
      const int v = graph.vertex[c][t];
      if (number[v] < 0) number[v] = count++;
      across[c][PlaceOf(t)] = PlaceOf(graph.across[c][t]);
      vertex[c][PlaceOf(t)] = number[v];
      excess[c][number[v]] = Excess(vertices.half_degree[v]);
    }
  }
  for (int t = 0; t < graph.triangles(); t += 2) {
    for (int j = 0; j < 3; ++j) {
      const int a = vertex[NextColour(j)][PlaceOf(t)];
      const int b = vertex[PreviousColour(j)][PlaceOf(t)];
      edges[j][PairByte(a, b)] |= 1 << b % 8;
    }
  }
}

template <int kLanes, int kVertices>
void VectorState<kLanes, kVertices>::Export(Triangulation& graph) const {
  graph.size = lineage.size;
  // Loops of a fixed length between separate arrays, which compilers turn into a few shuffles.
  const auto interleave = [](const std::array<uint8_t, kLanes>& lanes, auto convert, auto& out) {
    constexpr size_t kRuns = (kMaxSize + 15) / 16;
    std::array<uint8_t, 32 * kRuns> ordered;
    for (size_t run = 0; run < kRuns; ++run) {
      for (size_t i = 0; i < 16; ++i) {
        ordered[32 * run + 2 * i] = convert(lanes[32 * run + i]);
        ordered[32 * run + 2 * i + 1] = convert(lanes[32 * run + 16 + i]);
      }
    }
    std::copy_n(ordered.begin(), 2 * kMaxSize, out.begin());
  };
  const auto triangle_at = [](uint8_t place) -> uint8_t {
    return (place & 0x60) | (place & 15) << 1 | ((place & 16) != 0 ? 1 : 0);
  };
  const Shape shape = lineage.shape();
  const std::array<int, 3> first_vertex = {0, shape.rows, shape.rows + shape.columns};
  for (int c = 0; c < 3; ++c) {
    const uint8_t first = first_vertex[c];
    interleave(across[c], triangle_at, graph.across[c]);
    interleave(vertex[c], [first](uint8_t v) -> uint8_t { return v + first; }, graph.vertex[c]);
  }
}

template struct VectorState<64, 16>;
template struct VectorState<128, 16>;
template struct VectorState<128, kMaxSize / 2>;

}  // namespace bitrade::species
