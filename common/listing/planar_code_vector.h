// Writes planar_code with vector instructions, for listings, where the plain writer would take
// longer than the search. On x86-64 only. Each function requires its instruction set, and fills
// PlanarCodeBytes(graph.size) bytes that start as zeros with those of AppendRecord. Thread-safe.

#ifndef COMMON_LISTING_PLANAR_CODE_VECTOR_H_
#define COMMON_LISTING_PLANAR_CODE_VECTOR_H_

#include <cstddef>

#include "common/bitrade/triangulation.h"

namespace bitrade {

constexpr size_t PlanarCodeBytes(int size) { return 7 * static_cast<size_t>(size) + 3; }

void WritePlanarCodeAvx512(const Triangulation& graph, char* out);

// Writes nothing and returns false, unless the size is at most 30 and the vertices are numbered
// rows first and symbols last, as a vector kernel numbers them.
bool WritePlanarCodeAvx2(const Triangulation& graph, char* out);

}  // namespace bitrade

#endif  // COMMON_LISTING_PLANAR_CODE_VECTOR_H_
