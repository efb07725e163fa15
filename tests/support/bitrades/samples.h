// Bitrades for tests. Thread-safe.

#ifndef TESTS_SUPPORT_BITRADES_SAMPLES_H_
#define TESTS_SUPPORT_BITRADES_SAMPLES_H_

#include <random>
#include <string>
#include <vector>

#include "common/bitrade/bitrade.h"
#include "common/bitrade/tau.h"

namespace bitrade::samples {

// Each string is a row, with a digit for a symbol and '.' for an empty cell.
Bitrade FromRows(const std::vector<std::string>& first, const std::vector<std::string>& second);

// The two worked examples of arXiv:0907.1376, of sizes 4 and 12.
Bitrade Intercalate();
Bitrade PaperExample();

// The addition table modulo `order`, against the same table plus 1. Its genus is 1 for order 3.
Bitrade CyclicTable(int order);

// The triangular lattice, wrapped into a torus of 3 · side² cells. Requires a side of 2 or more.
Tau Torus(int side);

// `a` and `b` side by side, with the points of `a` first.
Tau DisjointUnion(const Tau& a, const Tau& b);

Permutation RandomPermutation(int size, std::mt19937& random);

// Grows `tau` to `size` by random expansions and inversions. Requires that it can always grow.
Tau Grow(Tau tau, int size, std::mt19937& random);

// Requires a size of 6 or more.
Tau RandomSpherical(int size, std::mt19937& random);

}  // namespace bitrade::samples

#endif  // TESTS_SUPPORT_BITRADES_SAMPLES_H_
