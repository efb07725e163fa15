// Writes planar_code with AVX-512, for listings, where the plain writer would take as long as the
// search. On x86-64 only, and it requires InstructionSet::kAvx512. Thread-safe.

#ifndef COMMON_LISTING_PLANAR_CODE_AVX512_H_
#define COMMON_LISTING_PLANAR_CODE_AVX512_H_

#include <cstddef>

#include "common/bitrade/triangulation.h"

namespace bitrade {

constexpr size_t PlanarCodeBytes(int size) { return 7 * static_cast<size_t>(size) + 3; }

// Writes PlanarCodeBytes(graph.size) bytes, which are those of AppendRecord.
void WritePlanarCodeAvx512(const Triangulation& graph, char* out);

}  // namespace bitrade

#endif  // COMMON_LISTING_PLANAR_CODE_AVX512_H_
