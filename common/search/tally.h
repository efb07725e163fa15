// Counts of bitrades by size, shape and symmetry. Plain values.

#ifndef COMMON_SEARCH_TALLY_H_
#define COMMON_SEARCH_TALLY_H_

#include <cstdint>
#include <map>

#include "common/bitrade/shape.h"

namespace bitrade {

// The counts at one size. Both maps count classes, sum to `classes`, and hold no zeros.
struct Census {
  uint64_t species = 0;
  uint64_t classes = 0;
  std::map<Shape, uint64_t> by_shape;
  std::map<int, uint64_t> by_automorphisms;  // Keyed by the order of the τ-automorphism group.

  friend bool operator==(const Census&, const Census&) = default;
};

// Keyed by size. A size at which nothing was found has no entry.
using Tally = std::map<int, Census>;

// What a census needs to know of a species.
struct SpeciesSummary {
  int size() const { return shape.rows + shape.columns + shape.symbols - 2; }

  Shape shape;            // Of one of its classes; the others have its permutations.
  int automorphisms = 1;  // The order of the τ-automorphism group, the same for all its classes.
  int classes = 12;       // How many classes it holds: a divisor of 12.
};

// Adds `count` species like `species`, with all their classes.
void AddSpecies(const SpeciesSummary& species, uint64_t count, Tally& total);

void Add(const Tally& part, Tally& total);

}  // namespace bitrade

#endif  // COMMON_SEARCH_TALLY_H_
