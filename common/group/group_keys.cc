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
// then r is at most 2 and the two numbers give the group. Only the other species need more work.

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

// The vertex that is left out has the last row and column, which lie outside every matrix.
void AddLaplacian(const Specimen& specimen, int lane, LaplacianBatch& batch) {
  const int colour = RarestColour(specimen.traits->summary.shape);
  const auto& vertex = specimen.graph.vertex[colour];
  const auto& across = specimen.graph.across[colour];
  const int triangles = specimen.graph.triangles();
  uint64_t vertices = 0;
  for (int t = 1; t < triangles; t += 2) vertices |= uint64_t{1} << vertex[t];
  std::array<uint8_t, kMaxSize + 2> line;
  line[std::countr_zero(vertices)] = LaplacianBatch::kSides - 1;
  int lines = 0;
  while ((vertices &= vertices - 1) != 0) line[std::countr_zero(vertices)] = lines++;

  for (int t = 1; t < triangles; t += 2) {
    const int from = line[vertex[t]];
    ++batch.entries[from][from][lane];
    --batch.entries[from][line[vertex[across[t]]]][lane];
  }
  for (; lines < batch.dimension; ++lines) batch.entries[lines][lines][lane] = 1;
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
    const auto clear = [&](auto& row) {
      std::memset(row, 0, batch.dimension * sizeof(row[0]));
      std::memset(row[LaplacianBatch::kSides - 1], 0, sizeof(row[0]));
    };
    for (int i = 0; i < batch.dimension; ++i) clear(batch.entries[i]);
    clear(batch.entries[LaplacianBatch::kSides - 1]);
    for (int lane = 0; lane < kLanes; ++lane) {
      AddLaplacian(some[std::min<size_t>(lane, some.size() - 1)], lane, batch);
    }
    Solve(instruction_set, batch);

    for (size_t lane = 0; lane < some.size(); ++lane) {
      const auto divisor = static_cast<uint64_t>(batch.divisors[lane]);
      const bool settled = divisor < kIsSquareFree.size() && kIsSquareFree[divisor];
      const uint64_t rest = settled ? divisor << 1 : SpellFactors(some[lane]) << 1 | 1;
      keys[first + lane] = rest << kOrderBits | batch.determinants[lane];
    }
  }
}

}  // namespace bitrade::group
