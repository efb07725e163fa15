// Cuts from a search the subtrees that cannot hold a wanted species. Immutable, cheap to copy and
// thread-safe.
//
// An expansion of one colour adds a vertex of that colour, and lowers the degree of one other,
// by 2. It lowers nothing else. So a shape only grows down the tree, and a degree above a bound is
// a "debt" that takes one expansion of its own colour for each 2. For example, a node of shape
// 4,5,5 with a row of degree 10 cannot lead to shape 5,9,9 with no degree above 6: that would take
// two more rows.
//
// What is pruned depends only on the species, and whatever expands to a kept species is kept. So
// the pruned forests of both engines hold the same species, each with all its classes. Stored runs
// depend on which those are, so a sharper bound would need a new version of the query.

#ifndef COMMON_SEARCH_PRUNER_H_
#define COMMON_SEARCH_PRUNER_H_

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "absl/status/status.h"
#include "common/bitrade/shape.h"
#include "common/bitrade/triangulation.h"

namespace bitrade {

class Pruner {
 public:
  // Whether a species with this shape, in increasing order, and this greatest degree may be wanted.
  // Its size is the sum of the shape, less 2. True is always safe.
  using Wanted = std::function<bool(const Shape& sorted_shape, int max_degree)>;

  // The most that any wanted species allows a node of one shape that leads to it.
  struct Allowance {
    static constexpr uint8_t kAnyDegree = kMaxSize / 2;

    bool reachable() const { return half_degree != 0; }
    // `debts` holds, by colour, the sum of the amounts by which half-degrees pass `half_degree`.
    bool Covers(const std::array<int, 3>& debts) const {
      return debts[0] <= expansions[0] && debts[1] <= expansions[1] && debts[2] <= expansions[2] &&
             debts[0] + debts[1] + debts[2] <= levels;
    }

    uint8_t half_degree = 0;              // 0 if the shape leads to nothing wanted.
    uint8_t levels = 0;                   // Expansions still to come.
    std::array<uint8_t, 3> expansions{};  // The same, by colour.
  };

  // Prunes nothing.
  Pruner() = default;

  // Keeps every wanted species of size up to `max_size`. It asks `wanted` at most a few thousand
  // times, and only here. Requires a size up to kMaxSize.
  Pruner(int max_size, const Wanted& wanted);

  // Whether it keeps everything up to its maximum size.
  bool empty() const { return allowances_ == nullptr; }
  // If not, it keeps or prunes all the species of a shape together.
  bool bounds_degrees() const { return bounds_degrees_; }

  // Requires a shape of a spherical bitrade of searchable size, and !empty().
  const Allowance& AllowanceAt(const Shape& shape) const { return (*allowances_)[Index(shape)]; }

  // Whether no species of this shape is kept. Requires a shape as above.
  bool PrunesShape(const Shape& shape) const { return !empty() && !AllowanceAt(shape).reachable(); }
  bool Prunes(const Triangulation& graph) const;
  // InvalidArgument if it prunes `graph`.
  absl::Status CheckKept(const Triangulation& graph) const;

 private:
  // A row has two cells at least. One more entry lets the table be read a step past any shape.
  static constexpr int kSides = kMaxSize / 2 + 2;
  static int Index(const Shape& shape) {
    return (shape.rows * kSides + shape.columns) * kSides + shape.symbols;
  }

  std::shared_ptr<const std::vector<Allowance>> allowances_;
  bool bounds_degrees_ = false;
};

}  // namespace bitrade

#endif  // COMMON_SEARCH_PRUNER_H_
