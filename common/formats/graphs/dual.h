// The dual of a spherical bitrade's triangulation: a 3-connected bipartite cubic plane graph, with
// a vertex for each entry of either half. Its faces are the rows, columns and symbols. Thread-safe.

#ifndef COMMON_FORMATS_GRAPHS_DUAL_H_
#define COMMON_FORMATS_GRAPHS_DUAL_H_

#include <array>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/bitrade/tau.h"
#include "common/bitrade/triangulation.h"
#include "common/formats/graphs/embedding.h"

namespace bitrade::formats {

// The three neighbours of each vertex, clockwise.
using CubicRings = std::vector<std::array<int, 3>>;

// Vertex 0 is an entry of the first half. Its ring is 1, 2, 3: the entries that share its row and
// column, its column and symbol, and its symbol and row. That numbering fixes the class.
CubicRings DualOf(const Triangulation& graph);
CubicRings DualOf(const Tau& tau);

// Reads a triangulation as FromRings does, or a cubic graph as the inverse of DualOf. Safe on any
// input; FailedPrecondition for other graphs.
absl::StatusOr<LabelledBitrade> FromPlaneGraph(const Rings& rings, int first_vertex,
                                               const std::string& place);

// The same for a graph that comes without an embedding, as the sorted neighbours of each vertex,
// numbered from 0. It has `edges` edges; if those are too many, the lists may be cut short.
absl::StatusOr<LabelledBitrade> FromAbstractGraph(const Rings& neighbours, size_t edges,
                                                  const std::string& place);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_GRAPHS_DUAL_H_
