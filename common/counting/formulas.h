// Exact numbers of spherical bitrades, from generating functions and with no search. They certify a
// run and measure its progress; no search may take a result from them. Thread-safe.
//
// Every function requires a size from kMinSize to kMaxSize. The first call computes every answer,
// and later ones look theirs up.

#ifndef COMMON_COUNTING_FORMULAS_H_
#define COMMON_COUNTING_FORMULAS_H_

#include <cstdint>

namespace bitrade {

// The number of τ-isomorphism classes.
uint64_t ClassCount(int size);

// The sum of ClassCount over all sizes up to `max_size`: what a complete run counts.
uint64_t TotalClassCount(int max_size);

// The number of bitrades with one marked cell: the sum of size / |Aut| over the classes. At size 40
// it does not fit a signed 64-bit integer.
uint64_t RootedCount(int size);

}  // namespace bitrade

#endif  // COMMON_COUNTING_FORMULAS_H_
