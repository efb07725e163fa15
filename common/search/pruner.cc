#include "common/search/pruner.h"

#include <algorithm>
#include <utility>

#include "common/search/code/moves.h"

namespace bitrade {
namespace {

using Allowance = Pruner::Allowance;

// The greatest half-degree that a wanted species of this shape can have, or 0 if there is none.
int WantedHalfDegree(const Shape& sorted, int size, const Pruner::Wanted& wanted) {
  // The half-degrees of a colour sum to the size, and none passes the number of vertices of another
  // colour.
  const int least = (size + sorted.rows - 1) / sorted.rows;
  const int greatest = sorted.columns;
  for (int half_degree = greatest; half_degree >= least; --half_degree) {
    if (!wanted(sorted, 2 * half_degree)) continue;
    return half_degree == greatest ? Allowance::kAnyDegree : half_degree;
  }
  return 0;
}

// Widens `allowance` by that of the shape which an expansion of this colour gives.
void Inherit(const Allowance& next, int colour, Allowance& allowance) {
  if (!next.reachable()) return;
  allowance.half_degree = std::max(allowance.half_degree, next.half_degree);
  allowance.levels = std::max<int>(allowance.levels, next.levels + 1);
  for (int c = 0; c < 3; ++c) {
    allowance.expansions[c] =
        std::max<int>(allowance.expansions[c], next.expansions[c] + (c == colour ? 1 : 0));
  }
}

// Calls visit(shape) for each shape of this size, in increasing order, that can hold a bitrade: it
// has two cells for each symbol, and no more cells than fit in its rows and columns.
template <typename Visit>
void ForEachSortedShape(int size, Visit visit) {
  for (int rows = 2; 3 * rows <= size + 2; ++rows) {
    for (int columns = rows; rows + 2 * columns <= size + 2; ++columns) {
      const int symbols = size + 2 - rows - columns;
      if (2 * symbols <= size && size <= rows * columns) visit(Shape{rows, columns, symbols});
    }
  }
}

}  // namespace

Pruner::Pruner(int max_size, const Wanted& wanted) {
  std::vector<Allowance> table(size_t{kSides} * kSides * kSides);
  bool prunes_shapes = false;
  for (int size = max_size; size >= kMinSize; --size) {
    ForEachSortedShape(size, [&](const Shape& sorted) {
      const int half_degree = WantedHalfDegree(sorted, size, wanted);
      std::array<int, 3> sides = {sorted.rows, sorted.columns, sorted.symbols};
      do {
        const auto [rows, columns, symbols] = sides;
        Allowance& allowance = table[Index({rows, columns, symbols})];
        allowance.half_degree = half_degree;
        Inherit(table[Index({rows + 1, columns, symbols})], 0, allowance);
        Inherit(table[Index({rows, columns + 1, symbols})], 1, allowance);
        Inherit(table[Index({rows, columns, symbols + 1})], 2, allowance);
        prunes_shapes |= !allowance.reachable();
        bounds_degrees_ |= allowance.reachable() && allowance.half_degree < sorted.columns;
      } while (std::ranges::next_permutation(sides).found);
    });
  }
  if (prunes_shapes || bounds_degrees_) {
    allowances_ = std::make_shared<const std::vector<Allowance>>(std::move(table));
  }
}

bool Pruner::Prunes(const Triangulation& graph) const {
  if (empty()) return false;
  const Allowance& allowance = AllowanceAt(species::ShapeOf(graph));
  if (!allowance.reachable()) return true;
  std::array<int, species::kMaxVertices> half_degree{};
  std::array<int, 3> debts{};
  for (int t = 0; t < graph.triangles(); t += 2) {
    for (int c = 0; c < 3; ++c) {
      debts[c] += ++half_degree[graph.vertex[c][t]] > allowance.half_degree ? 1 : 0;
    }
  }
  return !allowance.Covers(debts);
}

absl::Status Pruner::CheckKept(const Triangulation& graph) const {
  if (!Prunes(graph)) return absl::OkStatus();
  return absl::InvalidArgumentError("a node cannot lead to a match, so this search prunes it");
}

}  // namespace bitrade
