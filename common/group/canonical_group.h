// The canonical group straight from its definition, exactly, for a connected bitrade of any size
// and genus. Thread-safe. It is the reference for laplacian.h, which serves a search.
//
// Take a generator for each row, column and symbol, with row + column + symbol = 0 at each entry of
// the first half. That abelian group is Z² × C, and the finite group C is the canonical group.

#ifndef COMMON_GROUP_CANONICAL_GROUP_H_
#define COMMON_GROUP_CANONICAL_GROUP_H_

#include <gmpxx.h>

#include <array>
#include <vector>

#include "common/bitrade/bitrade.h"
#include "common/group/abelian_group.h"

namespace bitrade::group {

// The labels of the rows, of the columns and of the symbols, each in increasing order. Line i of a
// colour is the one with the i-th label.
std::array<std::vector<int>, 3> LineLabels(const Bitrade& bitrade);

// As invariant factors. Requires a connected bitrade.
AbelianGroup<mpz_class> CanonicalGroup(const Bitrade& bitrade);

// The same, with the image of every line.
AbelianGroup<mpz_class> CanonicalGroupWithImages(const Bitrade& bitrade);

}  // namespace bitrade::group

#endif  // COMMON_GROUP_CANONICAL_GROUP_H_
