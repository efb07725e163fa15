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

template struct VectorState<64, 16>;
template struct VectorState<96, 16>;
template struct VectorState<128, kMaxSize / 2>;

}  // namespace bitrade::species
