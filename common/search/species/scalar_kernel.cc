#include "common/search/species/scalar_kernel.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "common/search/cohort_table.h"
#include "common/search/species/leader_hashes.h"
#include "common/search/species/rule.h"
#include "common/search/species/wheel.h"

namespace bitrade::species {
namespace {

// No expansion adds more than this to the key of a contraction whose six vertices stay (kernel.h).
constexpr int kGreatestGain = kEndWeight - kFarWeight;
constexpr int kNoKey = kLeastKey - kGreatestGain - 1;

// From a table, since a shift by a variable takes several instructions on baseline x86-64.
constexpr auto kBits = [] {
  std::array<uint64_t, 64> bits{};
  for (size_t i = 0; i < bits.size(); ++i) bits[i] = uint64_t{1} << i;
  return bits;
}();
constexpr uint64_t Bit(size_t index) { return kBits[index]; }

// Tests an expansion against four rivals at once (kernel.h), each in 16 bits of one sum.
class Rivals {
 public:
  // Also sets parent.hubs_by_key.
  explicit Rivals(ScalarState& parent) {
    for (int v = 0; v < parent.graph.vertices(); ++v) {
      const uint64_t excess = kEachField * parent.excess[v];
      as_end_[v] = excess * kEndWeight;
      as_corner_[v] = excess * kFarWeight;
      as_mate_[v] = excess * (kMateWeight - kFarWeight);
    }
    base_ = kEachField * (kHoldsOwn + kNewKeyGain);
    uint64_t field = 1;
    for (const Contender rival : Strongest(parent)) {
      base_ -= field * (rival / 128 + kNoKey);
      if (rival > 0) AddRival(parent, rival % 128, field);
      field <<= 16;
    }
  }

  // What the three expansions at a triangle have in common.
  uint64_t Shared(const std::array<size_t, 3>& corners) const {
    return base_ + as_corner_[corners[0]] + as_corner_[corners[1]] + as_corner_[corners[2]];
  }

  bool Outrank(uint64_t shared, size_t mate, size_t end, size_t other_end) const {
    const uint64_t escapes = (shared + as_mate_[mate] + as_end_[end] + as_end_[other_end]) &
                             kEachField * (kHoldsOwn | 2 * kEdgeHazard | 2 * kCutHazard);
    // A field with no escape is 0, so it borrows.
    return ((escapes - kEachField) & kFieldSigns) != 0;
  }

 private:
  // (key - kNoKey) * 128 + triangle, so that they sort by key; 0 for none.
  using Contender = int;

  // Bits 0 to 9 of a field: this, plus the new key, less the rival's key in the child.
  static constexpr uint64_t kHoldsOwn = 1 << 9;
  // Two counters of two bits. Either disturbs the rival when it reaches 2. The first counts K and
  // L: 2 for its hub, 1 for its mate or a far vertex. The second counts V as an end, and its hub or
  // mate as a corner of t.
  static constexpr uint64_t kEdgeHazard = 1 << 10;
  static constexpr uint64_t kCutHazard = 1 << 12;

  // The best contractions of the four best wheels: one expansion seldom disturbs them all.
  static std::array<Contender, 4> Strongest(ScalarState& parent) {
    std::array<Contender, 4> strongest{};
    HubsByKey& by_key = parent.hubs_by_key;
    by_key = {.top_key = parent.own_key, .down_to_band = {}};
    for (uint64_t hubs = parent.hubs; hubs != 0; hubs &= hubs - 1) {
      const int hub = std::countr_zero(hubs);
      const Wheel wheel(parent, hub);
      const size_t i = wheel.Best();
      const int key = wheel.key(i);
      by_key.down_to_band[by_key.Band(key)] |= Bit(hub);
      Contender best =
          ((key - kNoKey) * 128 + wheel.triangle(i)) & -static_cast<int>(wheel.Contractible(i));
#pragma GCC unroll 4
      for (Contender& kept : strongest) {
        const Contender weaker = std::min(kept, best);
        kept ^= best ^ weaker;
        best = weaker;
      }
    }
    uint64_t so_far = 0;
#pragma GCC unroll 16
    for (uint64_t& band : by_key.down_to_band) band = so_far |= band;
    return strongest;
  }

  void AddRival(const ScalarState& parent, int triangle, uint64_t field) {
    const Triangulation& graph = parent.graph;
    const int j = parent.ColourAt(triangle);
    const int hub = graph.vertex[j][triangle];
    const int mate = Apex(graph, triangle, j);
    as_end_[hub] += field * 2 * kEdgeHazard;
    as_corner_[hub] += field * kCutHazard;
    as_end_[mate] += field * (kEdgeHazard - kMateWeight);
    as_corner_[mate] += field * kCutHazard;
    as_mate_[mate] += field * kMateWeight * parent.excess[mate];
#pragma GCC unroll 2
    for (int step = 1; step <= 2; ++step) {
      const int c = (j + step) % 3;
      const int end = graph.vertex[c][triangle];
      const int far = Apex(graph, triangle, c);
      as_end_[end] -= field * kEndWeight;
      as_mate_[end] += field * (kCutHazard + kEndWeight);
      as_end_[far] += field * (kEdgeHazard - kFarWeight);
      as_mate_[far] += field * kFarWeight;
    }
  }

  // What a vertex adds to the sum as K or L, as any corner of t, and besides that as V.
  std::array<uint64_t, kMaxVertices> as_end_;
  std::array<uint64_t, kMaxVertices> as_corner_;
  std::array<uint64_t, kMaxVertices> as_mate_;
  uint64_t base_;
};

void ProposeFor(ScalarState& parent, int index, Proposals& proposals) {
  const Triangulation& graph = parent.graph;
  const Rivals rivals(parent);
  // Runs of 64 triangles, last to first, so that each standing is shifted in as one more bit.
  for (int start = 0; start < graph.triangles(); start += 64) {
    std::array<uint64_t, 3> unbeaten{};
#pragma GCC unroll 2
    for (int64_t t = std::min(start + 64, graph.triangles()) - 1; t >= start; --t) {
      const std::array<size_t, 3> corners = {graph.vertex[0][t], graph.vertex[1][t],
                                             graph.vertex[2][t]};
      const std::array<int, 3> apexes = {graph.vertex[0][graph.across[0][t]],
                                         graph.vertex[1][graph.across[1][t]],
                                         graph.vertex[2][graph.across[2][t]]};
      const uint64_t shared = rivals.Shared(corners);
#pragma GCC unroll 3
      for (int j = 0; j < 3; ++j) {
        const bool lost =
            rivals.Outrank(shared, corners[j], apexes[NextColour(j)], apexes[PreviousColour(j)]);
        unbeaten[j] += unbeaten[j] + (lost ? 0 : 1);
      }
    }
#pragma GCC unroll 3
    for (int j = 0; j < 3; ++j) {
      for (uint64_t rest = unbeaten[j]; rest != 0; rest &= rest - 1) {
        const int t = start + std::countr_zero(rest);
        const int k = NextColour(j);
        const int l = PreviousColour(j);
        const auto excess = [&](int vertex) { return parent.excess[vertex]; };
        const bool blocked = (parent.neighbours[Apex(graph, t, k)] >> Apex(graph, t, l) & 1) != 0;
        const int far = excess(graph.vertex[k][t]) + excess(graph.vertex[l][t]);
        const int twin_far =
            excess(Apex(graph, graph.across[k][t], l)) + excess(Apex(graph, graph.across[l][t], k));
        const bool has_twin = excess(graph.vertex[j][t]) == 1;
        proposals[j].Add(index, t);
        proposals[j].count -= static_cast<int>(blocked | (has_twin & (far > twin_far)));
      }
    }
  }
}

[[gnu::flatten]] void Propose(std::span<ScalarState* const> parents, int /*size*/,
                              Proposals& proposals) {
  for (size_t i = 0; i < parents.size(); ++i)
    ProposeFor(*parents[i], static_cast<int>(i), proposals);
}

struct Steps {
  static constexpr bool kComparesAsItBuilds = false;

  template <int j>
  static void Build(const ScalarState& parent, int size, int t, ScalarState& child) {
    constexpr int k = NextColour(j);
    constexpr int l = PreviousColour(j);
    const Triangulation& graph = parent.graph;
    const int x = graph.across[k][t];
    const int w = graph.across[l][t];
    const size_t mate = graph.vertex[j][t];
    const size_t far_k = graph.vertex[k][t];
    const size_t far_l = graph.vertex[l][t];
    const size_t end_k = graph.vertex[k][x];
    const size_t end_l = graph.vertex[l][w];
    const size_t hub = size + 2;
    const int newest = NewTriangle(size, t);

    Copy(parent, child);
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
    child.hubs = (parent.hubs & ~Bit(end_k) & ~Bit(end_l)) | Bit(hub) |
                 static_cast<uint64_t>(child.excess[mate] == 0) << mate;
    child.lineage.newest = newest;
    child.lineage.leaders = {};
    const int own_key = Key(child.excess[end_k] + child.excess[end_l], child.excess[mate],
                            child.excess[far_k] + child.excess[far_l]);

    // The wheels whose rims change: those of W and V, and of V's neighbours next to the cut. So
    // does the key of one whose rim has K or L as a second corner of degree 4.
    const auto if_was_hub = [&](size_t end) {
      return -(parent.hubs >> end & 1) & parent.neighbours[end];
    };
    uint64_t suspects = Bit(mate) | Bit(far_k) | Bit(far_l) | Bit(Apex(graph, x, l)) |
                        Bit(Apex(graph, w, k)) | if_was_hub(end_k) | if_was_hub(end_l);
    // Any other matters only if its best key was nearly high enough before. K or L may be its mate;
    // if one of them or V is on its rim, it may gain more.
    const uint64_t nearby =
        parent.neighbours[end_k] | parent.neighbours[end_l] | parent.neighbours[mate];
    suspects |= parent.hubs_by_key.Reaching(own_key - kMateWeight) |
                (parent.hubs_by_key.Reaching(own_key - kGreatestGain) & nearby);
    child.suspects = suspects & child.hubs;
    child.own_key = own_key;
  }

  static Standing CompareKeys(ScalarState& child, int size) {
    const int own_key = child.own_key;
    const int newest = child.lineage.newest;
    child.lineage.leaders[newest / 64] = Bit(newest % 64);
    bool tied = false;
    // `high` marks the wheel's triangles that have at least the newest's key.
    const auto beaten_at = [&](const Wheel& wheel, uint64_t high) {
      if (high == 0) [[likely]]
        return false;
#pragma GCC unroll 4
      for (size_t i = 0; i < 4; ++i) {
        if ((high >> (16 * i + 15) & 1) == 0 || !wheel.Contractible(i)) continue;
        if (wheel.key(i) > own_key) return true;
        child.lineage.leaders[wheel.triangle(i) / 64] |= Bit(wheel.triangle(i) % 64);
        tied = true;
      }
      return false;
    };
    for (uint64_t hubs = child.suspects; hubs != 0; hubs &= hubs - 1) {
      const Wheel wheel(child, std::countr_zero(hubs));
      if (beaten_at(wheel, wheel.Reaching(own_key))) return {false, false};
    }
    const Wheel own_wheel(child, size + 1);  // Its triangle 0 is the newest.
    if (beaten_at(own_wheel, own_wheel.Reaching(own_key) >> 16 << 16)) return {false, false};
    return {true, !tied};
  }

  template <int kRounds>
  static Standing CompareHashes(ScalarState& child) {
    if constexpr (kRounds == kNearHashRounds) {
      return KeepLevel(child.lineage, [&](size_t t) {
        return NearHash(t, child.graph.across,
                        [&](int c, size_t at) { return child.excess[child.graph.vertex[c][at]]; });
      });
    }
    // Wider than the rule's bytes, and cut down at the end: it is the same modulo 256.
    using Hashes = std::array<unsigned, kMaxTriangles>;
    const Triangulation& graph = child.graph;
    const auto next = [&](const Hashes& old, size_t t) {
      return 2 * old[t] + old[graph.across[0][t]] + old[graph.across[1][t]] +
             old[graph.across[2][t]];
    };
    static_assert(kFarHashRounds == 4);
    Hashes start;
    Hashes first;
    Hashes second;
    const size_t triangles = graph.triangles();
    for (size_t t = 0; t < triangles; ++t) {
      start[t] = Seed(child, graph.vertex[0][t]) + Seed(child, graph.vertex[1][t]) +
                 Seed(child, graph.vertex[2][t]);
    }
    for (size_t t = 0; t < triangles; ++t) first[t] = next(start, t);
    for (size_t t = 0; t < triangles; ++t) second[t] = next(first, t);
    // The last two rounds matter only around the leaders.
    return KeepLevel(child.lineage, [&](int t) {
      return 2 * next(second, t) + next(second, graph.across[0][t]) +
             next(second, graph.across[1][t]) + next(second, graph.across[2][t]);
    });
  }

 private:
  // In pieces that compilers copy in line: one large copy becomes an instruction that is slow to
  // start.
  static void Copy(const ScalarState& from, ScalarState& to) {
    constexpr size_t kPiece = alignof(ScalarState);
#pragma GCC unroll 16
    for (size_t at = 0; at < offsetof(ScalarState, hubs_by_key); at += kPiece) {
      std::memcpy(reinterpret_cast<char*>(&to) + at, reinterpret_cast<const char*>(&from) + at,
                  kPiece);
    }
  }

  static unsigned Seed(const ScalarState& node, int vertex) {
    return kSeedByExcess[node.excess[vertex]];
  }
};

void CountSeparating(std::span<ScalarState* const> children) {
  for (ScalarState* const node : children) {
    ScalarState& child = *node;
    const Triangulation& graph = child.graph;
    const int b = child.lineage.newest;
    const int j = child.lineage.colour;
    const int k = NextColour(j);
    const int l = PreviousColour(j);
    const auto shared = [&](int v, int w) {
      return std::popcount(child.neighbours[v] & child.neighbours[w]);
    };
    const int mate = Apex(graph, b, j);
    child.lineage.counts.separating_triangles += shared(graph.vertex[k][b], graph.vertex[l][b]) -
                                                 shared(mate, Apex(graph, b, k)) -
                                                 shared(mate, Apex(graph, b, l));
  }
}

bool CarryFlag(const ScalarState& node, const Flag& from, const Flag& to, Automorphism& map) {
  if (!HaveEqualCodes(node.graph, from, to)) return false;
  map = Carry(node.graph, from, to);
  return true;
}

void Export(const ScalarState& node, Triangulation& graph) { graph = node.graph; }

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
    if (excess[v] == 0) hubs |= Bit(v);
  }
}

int ScalarState::ColourAt(int place) const {
  return (excess[graph.vertex[1][place]] == 0 ? 1 : 0) +
         (excess[graph.vertex[2][place]] == 0 ? 2 : 0);
}

// Numbers that are not yet a vertex have excess 0.
int ScalarState::GreatestExcess() const { return std::ranges::max(excess); }

uint64_t ScalarState::SumOfDegreeTerms() const {
  uint64_t sum = 0;
  for (int v = 0; v < graph.vertices(); ++v) sum += kDegreeTerms[excess[v] + 2];
  return sum;
}

std::array<int, 3> ScalarState::ExcessAbove(int bound) const {
  std::array<int, 3> sums{};
  for (int v = 0; v < graph.vertices(); ++v) sums[colour[v]] += std::max(excess[v] - bound, 0);
  return sums;
}

const Kernel<ScalarState> kScalarKernel = {Propose, Judge<Steps, ScalarState>, CountSeparating,
                                           CarryFlag, Export};

}  // namespace bitrade::species
