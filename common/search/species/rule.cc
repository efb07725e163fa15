#include "common/search/species/rule.h"

#include <map>
#include <tuple>

#include "common/search/code/orbits.h"

namespace bitrade::species {
namespace {

int KeyOf(const Triangulation& graph, const Vertices& vertices, Move contraction) {
  const auto [t, j] = contraction;
  const int k = NextColour(j);
  const int l = PreviousColour(j);
  const auto corner = [&, t = t](int c) {
    return Excess(vertices.half_degree[graph.vertex[c][t]]);
  };
  const auto apex = [&, t = t](int c) { return Excess(vertices.half_degree[Apex(graph, t, c)]); };
  return Key(corner(k) + corner(l), apex(j), apex(k) + apex(l));
}

std::array<uint8_t, kMaxTriangles> Hashes(const Triangulation& graph, const Vertices& vertices,
                                          int rounds) {
  std::array<uint8_t, kMaxTriangles> hashes{};
  for (int t = 0; t < graph.triangles(); ++t) {
    for (int c = 0; c < 3; ++c) {
      hashes[t] += kHashSeeds[Excess(vertices.half_degree[graph.vertex[c][t]]) % 16];
    }
  }
  for (int round = 0; round < rounds; ++round) {
    const std::array<uint8_t, kMaxTriangles> old = hashes;
    for (int t = 0; t < graph.triangles(); ++t) {
      hashes[t] =
          2 * old[t] + old[graph.across[0][t]] + old[graph.across[1][t]] + old[graph.across[2][t]];
    }
  }
  return hashes;
}

}  // namespace

std::vector<Flag> FirstFlags(const Triangulation& graph) {
  const Vertices vertices = DescribeVertices(graph);
  const auto near = Hashes(graph, vertices, kNearHashRounds);
  const auto far = Hashes(graph, vertices, kFarHashRounds);
  std::map<std::tuple<int, int, int>, std::vector<Flag>> by_rank;
  for (int t = 0; t < graph.triangles(); ++t) {
    if (const std::optional<Move> contraction = ContractionAt(graph, vertices, t)) {
      AddFlags(*contraction, by_rank[{KeyOf(graph, vertices, *contraction), near[t], far[t]}]);
    }
  }
  if (by_rank.empty()) return {};
  std::vector<Flag> flags = by_rank.rbegin()->second;
  KeepLeast(graph, flags);
  return flags;
}

std::optional<Move> CanonicalContraction(const Triangulation& graph) {
  const std::vector<Flag> flags = FirstFlags(graph);
  if (flags.empty()) return std::nullopt;
  return Move{flags[0].triangle, flags[0].colours[0]};
}

}  // namespace bitrade::species
