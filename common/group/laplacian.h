// The canonical group of a searchable bitrade from a small matrix, in machine integers.
// Thread-safe.
//
// Take the colour with the fewest vertices. Each triangle of the second half gives an arc from its
// vertex of that colour to the one that faces it. The canonical group is presented by that
// digraph's Laplacian, less the row and column of one vertex.
//
// Widths. Each minor of the Laplacian counts forests, so it is at most the product of the
// out-degrees. They sum to the size, so to size 40 that is at most 4·3¹² < 2²². Everything here is
// such a minor, or is reduced modulo one, so a sum of a few products of two fits with room to
// spare.

#ifndef COMMON_GROUP_LAPLACIAN_H_
#define COMMON_GROUP_LAPLACIAN_H_

#include <array>
#include <cstdint>

#include "common/bitrade/shape.h"
#include "common/bitrade/triangulation.h"
#include "common/group/abelian_group.h"

namespace bitrade::group {

// The most vertices that the rarest colour can have.
inline constexpr int kMaxRareVertices = (kMaxSize + 2) / 3;
static_assert(kMaxSize <= 40, "the widths are proved to size 40");

inline int RarestColour(const Shape& shape) {
  if (shape.rows <= shape.columns && shape.rows <= shape.symbols) return 0;
  return shape.columns <= shape.symbols ? 1 : 2;
}

// As invariant factors. `shape` is that of `graph`.
AbelianGroup<int64_t> CanonicalGroup(const Triangulation& graph, const Shape& shape);

// The same, with the image of every line. Line i of a colour is its i-th least vertex.
AbelianGroup<int64_t> CanonicalGroupWithImages(const Triangulation& graph, const Shape& shape);

}  // namespace bitrade::group

#endif  // COMMON_GROUP_LAPLACIAN_H_
