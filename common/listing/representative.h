// Picks the bitrade that stands for a species in a listing. Thread-safe.

#ifndef COMMON_LISTING_REPRESENTATIVE_H_
#define COMMON_LISTING_REPRESENTATIVE_H_

#include "common/bitrade/triangulation.h"

namespace bitrade {

// The class that the species' code decodes to, with the same numbers for its vertices and its first
// half. It takes half the time of encoding and decoding, since decoding must check the code.
Triangulation Representative(const Triangulation& graph);

}  // namespace bitrade

#endif  // COMMON_LISTING_REPRESENTATIVE_H_
