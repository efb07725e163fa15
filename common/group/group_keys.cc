#include "common/group/group_keys.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "common/group/lane_adjugates.h"
#include "common/group/laplacian.h"

// With invariant factors d1 | d2 | ... | dr, the Laplacian's determinant is their product, and the
// common divisor of its adjugate is the product of all but the last. If no square divides that,
// then r is at most 2 and the two numbers give the group. Nearly every other square is a power of
// 2, and then the number of even factors nearly always decides. Only the rest need a Smith normal
// form.

namespace bitrade::group {
namespace {

constexpr int kOrderBits = 22;
constexpr int kLanes = LaplacianBatch::kLanes;
static_assert(LaplacianBatch::kMaxDimension == kMaxRareVertices - 1);

constexpr auto kIsSquareFree = [] {
  std::array<bool, 1 << (kOrderBits / 2)> table{};
  table.fill(true);
  for (size_t root = 2; root * root < table.size(); ++root) {
    for (size_t multiple = 0; multiple < table.size(); multiple += root * root) {
      table[multiple] = false;
    }
  }
  return table;
}();

int RareVertices(const Specimen& specimen) {
  const auto [rows, columns, symbols] = specimen.traits->summary.shape;
  return std::min({rows, columns, symbols});
}

// No branch here depends on the specimen's shape, since none could be predicted.
void AddArcs(const Specimen& specimen, int lane, LaplacianBatch& batch) {
  const auto [rows, columns, symbols] = specimen.traits->summary.shape;
  const int colour = std::min(std::min(4 * rows, 4 * columns + 1), 4 * symbols + 2) % 4;
  const auto& vertex = specimen.graph.vertex[colour];
  const auto& across = specimen.graph.across[colour];
  const size_t triangles = specimen.graph.triangles();
  uint64_t vertices = 0;
#pragma GCC unroll 4
  for (size_t t = 1; t < triangles; t += 2) vertices |= uint64_t{1} << vertex[t];

  constexpr uint64_t kNoVertex = uint64_t{1} << 63;
  std::array<uint8_t, 64> line;
  for (int next = 0, last = batch.dimension; next <= last; ++next, vertices &= vertices - 1) {
    line[std::countr_zero(vertices | kNoVertex)] = next;
    batch.arcs[next][0][lane] = static_cast<int>(vertices == 0);
  }
#pragma GCC unroll 4
  for (size_t t = 1; t < triangles; t += 2) {
    ++batch.arcs[line[vertex[t]]][line[vertex[across[t]]]][lane];
  }
}

// How far the Laplacian falls short of full rank modulo 2.
int CountEvenFactors(const LaplacianBatch& batch, size_t lane) {
  // With the column of vertex 0 each row sums to zero, so that column adds nothing to the rank.
  std::array<unsigned, LaplacianBatch::kSides> rows;
  int count = 0;
  for (int i = 1; i <= batch.dimension; ++i) {
    unsigned row = 0;
    for (int j = 0; j <= batch.dimension; ++j) {
      row ^= (batch.arcs[i][j][lane] & 1U) * (1U << j | 1U << i);
    }
    for (int earlier = 1; earlier < i; ++earlier) row = std::min(row, row ^ rows[earlier]);
    rows[i] = row;
    count += static_cast<int>(row == 0);
  }
  return count;
}

// The ratio of each factor but the last to the one before, each followed by its length in unary.
// With the leading 1 that is at most 36 bits.
uint64_t SpellFactors(const Specimen& specimen) {
  const AbelianGroup<int64_t> group =
      CanonicalGroup(specimen.graph, specimen.traits->summary.shape);
  uint64_t code = 1;
  for (size_t i = 0; i + 1 < group.size(); ++i) {
    const uint64_t ratio = group[i].order / (i == 0 ? 1 : group[i - 1].order);
    const int bits = std::bit_width(ratio);
    code = ((code << bits | ratio) << 1 | 1) << (bits - 1);
  }
  return code;
}

// With the order, it gives the group. Its lowest bit says which of two forms it has.
uint64_t KeyOfFactors(const Specimen& specimen, const LaplacianBatch& batch, size_t lane) {
  const auto divisor = static_cast<uint64_t>(batch.divisors[lane]);
  const int twos = std::countr_zero(divisor);
  const uint64_t odd_part = divisor >> twos;
  if (odd_part < kIsSquareFree.size() && kIsSquareFree[odd_part]) {
    // The twos are shared among so many factors. Are they shared in the only possible way?
    const int sharers = twos < 2 ? twos : CountEvenFactors(batch, lane) - 1;
    if (twos - sharers <= 1 || sharers == 1) return (divisor * kMaxRareVertices + sharers) << 1;
  }
  return SpellFactors(specimen) << 1 | 1;
}

void Solve([[maybe_unused]] InstructionSet instruction_set, LaplacianBatch& batch) {
  void (*solve)(LaplacianBatch&) = SolvePortable;
#ifdef __x86_64__
  if (instruction_set == InstructionSet::kAvx2) solve = SolveAvx2;
  if (instruction_set == InstructionSet::kAvx512) solve = SolveAvx512;
#endif
  solve(batch);
}

}  // namespace

void FindGroupKeys(std::span<const Specimen> specimens, InstructionSet instruction_set,
                   std::span<uint64_t> keys) {
  LaplacianBatch batch;
  for (size_t first = 0; first < specimens.size(); first += kLanes) {
    const auto some = specimens.subspan(first, std::min<size_t>(kLanes, specimens.size() - first));
    batch.dimension = 1;
    for (const Specimen& specimen : some) {
      batch.dimension = std::max(batch.dimension, RareVertices(specimen) - 1);
    }
    for (int i = 0; i <= batch.dimension; ++i) {
      std::memset(batch.arcs[i], 0, (batch.dimension + 1) * sizeof(batch.arcs[i][0]));
    }
    for (int lane = 0; lane < kLanes; ++lane) {
      AddArcs(some[std::min<size_t>(lane, some.size() - 1)], lane, batch);
    }
    Solve(instruction_set, batch);

    for (size_t lane = 0; lane < some.size(); ++lane) {
      keys[first + lane] =
          KeyOfFactors(some[lane], batch, lane) << kOrderBits | batch.determinants[lane];
    }
  }
}

}  // namespace bitrade::group
