// Finds how a cubic graph lies in the plane. Thread-safe.

#ifndef COMMON_FORMATS_GRAPHS_CUBIC_EMBEDDING_H_
#define COMMON_FORMATS_GRAPHS_CUBIC_EMBEDDING_H_

#include <optional>

#include "common/formats/graphs/embedding.h"

namespace bitrade::formats {

// Puts the neighbours of each vertex in clockwise order, with those of vertex 0 increasing. Nothing
// unless the graph is planar and 2-connected. Requires a simple cubic graph with sorted lists.
// Takes O(n²) time.
std::optional<Rings> EmbedCubic(const Rings& neighbours);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_GRAPHS_CUBIC_EMBEDDING_H_
