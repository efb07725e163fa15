#include "common/search/species/scalar_kernel.h"

#include <algorithm>
#include <bit>

#include "common/search/species/rule.h"

namespace bitrade::species {
namespace {

// Below every key, by more than an expansion can raise one.
constexpr int kNoKey = kLeastKey - 40;

constexpr uint64_t Bit(int index) { return uint64_t{1} << index; }

// The four triangles around a vertex of degree 4, and the keys of their contractions or kNoKey.
struct Wheel {
  std::array<int, 4> triangles;
  std::array<int, 4> keys;
};

[[gnu::always_inline]] inline Wheel WheelAt(const ScalarState& node, int hub) {
  const Triangulation& graph = node.graph;
  const int j = node.colour[hub];
  const int k = NextColour(j);
  const int l = PreviousColour(j);
  const int first = node.some_triangle[hub];
  const int second = graph.across[k][first];
  const int third = graph.across[l][second];
  Wheel wheel = {{first, second, third, graph.across[l][first]}, {}};
  // Triangle i lies between rim vertices i and i + 1.
  const std::array<int, 4> rim = {graph.vertex[k][first], graph.vertex[l][first],
                                  graph.vertex[k][third], graph.vertex[l][third]};
  const int rim_excess =
      node.excess[rim[0]] + node.excess[rim[1]] + node.excess[rim[2]] + node.excess[rim[3]];
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    const int mate = Apex(graph, wheel.triangles[i], j);
    const int ends = node.excess[rim[i]] + node.excess[rim[(i + 1) % 4]];
    const uint64_t far = Bit(rim[(i + 2) % 4]) | Bit(rim[(i + 3) % 4]);
    const int valid = (node.neighbours[mate] & far) == 0 ? -1 : 0;
    wheel.keys[i] = kNoKey + ((Key(ends, node.excess[mate], rim_excess - ends) - kNoKey) & valid);
  }
  return wheel;
}

// Tests an expansion against four rivals at once (kernel.h), each in 16 bits of one sum.
class Rivals {
 public:
  explicit Rivals(const ScalarState& parent) {
    for (int v = 0; v < parent.graph.vertices(); ++v) {
      const uint64_t excess = kEachField * parent.excess[v];
      as_end_[v] = excess * -kEndWeight;
      as_corner_[v] = excess * -kFarWeight;
      as_mate_[v] = excess * (kFarWeight - kMateWeight);
    }
    base_ = kEachField * (kOutranks - 1 - kNewKeyGain + kOneCorner);
    uint64_t field = 1;
    for (const Contender rival : Strongest(parent)) {
      base_ += field * (rival / kMaxTriangles + kNoKey);
      if (rival >= kMaxTriangles) AddRival(parent, rival % kMaxTriangles, field);
      field <<= 16;
    }
  }

  // What the three expansions at a triangle have in common.
  uint64_t Shared(const std::array<int, 3>& corners) const {
    return base_ + as_corner_[corners[0]] + as_corner_[corners[1]] + as_corner_[corners[2]];
  }

  bool Outrank(uint64_t shared, int mate, int end, int other_end) const {
    const uint64_t sum = shared + as_mate_[mate] + as_end_[end] + as_end_[other_end];
    const uint64_t disturbed =
        sum / (kEndsDisturb / kOutranks) | sum / (kCornersDisturb / kOutranks);
    return (sum & ~disturbed & kEachField * kOutranks) != 0;
  }

 private:
  // (key - kNoKey) * kMaxTriangles + triangle, so that they sort by key.
  using Contender = int;

  static constexpr uint64_t kEachField = 0x0001'0001'0001'0001;
  // Bits 0 to 9 of a field: the rival's key in the child, less the new key, plus kOutranks - 1.
  static constexpr uint64_t kOutranks = 1 << 9;
  // Bits 10 and 11: how many of K and L are among the rival's vertices, its hub counting twice.
  static constexpr uint64_t kOneEnd = 1 << 10;
  static constexpr uint64_t kEndsDisturb = 2 * kOneEnd;
  // Bits 12 to 14: one more than how many of t's corners are, V counting twice.
  static constexpr uint64_t kOneCorner = 1 << 12;
  static constexpr uint64_t kCornersDisturb = 4 * kOneCorner;

  // The best contractions of the four best wheels: one expansion seldom disturbs them all.
  static std::array<Contender, 4> Strongest(const ScalarState& parent) {
    std::array<Contender, 4> strongest{};
    for (uint64_t hubs = parent.degree_four; hubs != 0; hubs &= hubs - 1) {
      const Wheel wheel = WheelAt(parent, std::countr_zero(hubs));
      Contender best = 0;
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i) {
        best = std::max(best, (wheel.keys[i] - kNoKey) * kMaxTriangles + wheel.triangles[i]);
      }
#pragma GCC unroll 4
      for (Contender& kept : strongest) {
        const Contender weaker = std::min(kept, best);
        kept = std::max(kept, best);
        best = weaker;
      }
    }
    return strongest;
  }

  void AddRival(const ScalarState& parent, int triangle, uint64_t field) {
    const auto add = [&](int vertex, int weight, uint64_t ends) {
      as_end_[vertex] += field * (weight + ends * kOneEnd);
      as_corner_[vertex] += field * kOneCorner;
      as_mate_[vertex] += field * (kOneCorner - weight);
    };
    const int j = parent.ColourAt(triangle);
    add(parent.graph.vertex[j][triangle], 0, 2);
    add(Apex(parent.graph, triangle, j), kMateWeight, 1);
    for (const int c : {NextColour(j), PreviousColour(j)}) {
      add(parent.graph.vertex[c][triangle], kEndWeight, 1);
      add(Apex(parent.graph, triangle, c), kFarWeight, 1);
    }
  }

  // What a vertex adds to the sum as K or L, as any corner of t, and besides that as V.
  std::array<uint64_t, kMaxVertices> as_end_;
  std::array<uint64_t, kMaxVertices> as_corner_;
  std::array<uint64_t, kMaxVertices> as_mate_;
  uint64_t base_;
};

void Propose(const ScalarState& parent, int size, int index, Proposals& proposals) {
  const Triangulation& graph = parent.graph;
  const Rivals rivals(parent);
  int count = proposals.count;
  for (int t = 0; t < 2 * size; ++t) {
    const std::array<int, 3> corners = {graph.vertex[0][t], graph.vertex[1][t], graph.vertex[2][t]};
    const std::array<int, 3> apexes = {Apex(graph, t, 0), Apex(graph, t, 1), Apex(graph, t, 2)};
    const uint64_t shared = rivals.Shared(corners);
#pragma GCC unroll 3
    for (int j = 0; j < 3; ++j) {
      const int end = apexes[NextColour(j)];
      const int other_end = apexes[PreviousColour(j)];
      const int open = static_cast<int>(~parent.neighbours[end] >> other_end & 1);
      proposals.place[count] = t;
      proposals.origin[count] = Proposals::Origin(index, j);
      count += open & (rivals.Outrank(shared, corners[j], end, other_end) ? 0 : 1);
    }
  }
  proposals.count = count;
}

struct Steps {
  static Verdict Build(const ScalarState& parent, int size, int t, int j, ScalarState& child) {
    const Triangulation& graph = parent.graph;
    const int mate = graph.vertex[j][t];
    const int far_k = graph.vertex[NextColour(j)][t];
    const int far_l = graph.vertex[PreviousColour(j)][t];
    const int end_k = Apex(graph, t, NextColour(j));
    const int end_l = Apex(graph, t, PreviousColour(j));
    const int hub = size + 2;
    const int newest = NewTriangle(size, t);

    child = parent;
    Expand({t, j}, child.graph);
    child.neighbours[hub] = Bit(end_k) | Bit(end_l) | Bit(far_k) | Bit(far_l);
    child.neighbours[mate] ^= Bit(far_k) | Bit(far_l);
    child.neighbours[far_k] ^= Bit(mate) | Bit(hub);
    child.neighbours[far_l] ^= Bit(mate) | Bit(hub);
    child.neighbours[end_k] |= Bit(end_l) | Bit(hub);
    child.neighbours[end_l] |= Bit(end_k) | Bit(hub);
    child.excess[hub] = 0;
    ++child.excess[end_k];
    ++child.excess[end_l];
    --child.excess[mate];
    child.colour[hub] = j;
    child.some_triangle[hub] = newest;
    child.some_triangle[mate] = newest ^ 1;
    child.degree_four = (parent.degree_four & ~Bit(end_k) & ~Bit(end_l)) | Bit(hub) |
                        uint64_t{child.excess[mate] == 0 ? 1U : 0U} << mate;
    ++child.lineage.vertices[j];
    child.lineage.newest = newest;

    const int own_key = Key(child.excess[end_k] + child.excess[end_l], child.excess[mate],
                            child.excess[far_k] + child.excess[far_l]);
    int best_key = own_key;
    int leaders = 0;
    for (uint64_t hubs = child.degree_four; hubs != 0; hubs &= hubs - 1) {
      const Wheel wheel = WheelAt(child, std::countr_zero(hubs));
#pragma GCC unroll 4
      for (const int key : wheel.keys) {
        best_key = std::max(best_key, key);
        leaders += key == own_key ? 1 : 0;
      }
    }
    return {best_key > own_key, leaders > 1};
  }

  static Verdict Refine(int size, ScalarState& child) {
    const Triangulation& graph = child.graph;
    // Wider than the rule's bytes, and cut down at the end: it is the same modulo 256.
    using Hashes = std::array<unsigned, kMaxTriangles>;
    const auto next_hash = [&](const Hashes& old, int t) {
      return 2 * old[t] + old[graph.across[0][t]] + old[graph.across[1][t]] +
             old[graph.across[2][t]];
    };
    std::array<unsigned, kMaxVertices> seeds;
    for (int v = 0; v < size + 2; ++v) seeds[v] = kHashSeeds[child.excess[v] % 16];
    std::array<Hashes, kHashRounds> rounds;
    for (int t = 0; t < 2 * size; ++t) {
      rounds[0][t] =
          seeds[graph.vertex[0][t]] + seeds[graph.vertex[1][t]] + seeds[graph.vertex[2][t]];
    }
    for (int round = 1; round < kHashRounds; ++round) {
      for (int t = 0; t < 2 * size; ++t) rounds[round][t] = next_hash(rounds[round - 1], t);
    }

    // Only the leaders need the last round. The newest is the first triangle of the last wheel.
    const int own_key = WheelAt(child, size + 1).keys[0];
    std::array<uint8_t, kMaxTriangles + 1> leaders;
    int count = 0;
    for (uint64_t hubs = child.degree_four; hubs != 0; hubs &= hubs - 1) {
      const Wheel wheel = WheelAt(child, std::countr_zero(hubs));
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i) {
        leaders[count] = wheel.triangles[i];
        count += wheel.keys[i] == own_key ? 1 : 0;
      }
    }
    const uint8_t own_hash = next_hash(rounds.back(), child.lineage.newest);
    uint8_t best_hash = own_hash;
    int level = 0;
    child.lineage.leaders = {};
    for (int i = 0; i < count; ++i) {
      const uint8_t hash = next_hash(rounds.back(), leaders[i]);
      const int equal = hash == own_hash ? 1 : 0;
      best_hash = std::max(best_hash, hash);
      level += equal;
      child.lineage.leaders[leaders[i] / 64] |= static_cast<uint64_t>(equal) << leaders[i] % 64;
    }
    return {best_hash > own_hash, level > 1};
  }
};

}  // namespace

void ScalarState::Import(const Triangulation& source) {
  *this = {};
  graph = source;
  const Vertices vertices = DescribeVertices(graph);
  neighbours = vertices.neighbours;
  for (int t = 0; t < graph.triangles(); ++t) {
    for (int c = 0; c < 3; ++c) {
      colour[graph.vertex[c][t]] = c;
      some_triangle[graph.vertex[c][t]] = t;
    }
  }
  for (int v = 0; v < graph.vertices(); ++v) {
    excess[v] = Excess(vertices.half_degree[v]);
    if (excess[v] == 0) degree_four |= Bit(v);
    ++lineage.vertices[colour[v]];
  }
}

int ScalarState::ColourAt(int place) const {
  return (excess[graph.vertex[1][place]] == 0 ? 1 : 0) +
         (excess[graph.vertex[2][place]] == 0 ? 2 : 0);
}

const Kernel<ScalarState> kScalarKernel = {Propose, Judge<Steps, ScalarState>};

}  // namespace bitrade::species
