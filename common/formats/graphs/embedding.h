// A bitrade as a graph on the sphere: its vertices are the rows, columns and symbols, and its faces
// the entries of both halves. Thread-safe.

#ifndef COMMON_FORMATS_GRAPHS_EMBEDDING_H_
#define COMMON_FORMATS_GRAPHS_EMBEDDING_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/bitrade/tau.h"
#include "common/formats/labelled_bitrade.h"

namespace bitrade::formats {

// The neighbours of each vertex, clockwise.
using Rings = std::vector<std::vector<int>>;

// The vertices are the rows, then the columns, then the symbols, each in the order of Tau::Cycle.
// Row, column and symbol go clockwise round the faces of the first half, and the ring of a row
// starts with a column.
Rings ToRings(const Tau& tau);

// Takes vertex 0 for a row and its first neighbour for a column, so it undoes ToRings. Safe on any
// input: FailedPrecondition unless the rings are a triangulation of the sphere with even degrees.
// Errors number the vertices from `first_vertex`.
absl::StatusOr<LabelledBitrade> FromRings(const Rings& rings, int first_vertex,
                                          const std::string& place);

// Puts the sorted neighbours of a simple graph in order round each vertex, if it is a triangulation
// of the sphere, which has one embedding and its mirror image. Vertex 0 starts with its least
// neighbour, and goes on to the lesser of the two beside that. For other graphs FromRings refuses
// the result.
Rings Embed(const Rings& neighbours);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_GRAPHS_EMBEDDING_H_
