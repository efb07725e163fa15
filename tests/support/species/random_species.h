// Seeded random species for tests and benchmarks. A seed gives the same species on every platform.

#ifndef TESTS_SUPPORT_SPECIES_RANDOM_SPECIES_H_
#define TESTS_SUPPORT_SPECIES_RANDOM_SPECIES_H_

#include <random>

#include "common/bitrade/triangulation.h"

namespace bitrade::species {

using Random = std::mt19937_64;

// Grown by random expansions from a bipyramid of random size, so that extreme degrees and shapes
// are common. Requires a size from 6 to kMaxSize.
Triangulation GrownSpecies(int size, Random& random);

// Close to uniform among the species of its size. Requires a size from 6 to kMaxSize - 1.
Triangulation TypicalSpecies(int size, Random& random);

// The same species, with its triangles, vertices, colours and halves renamed at random.
Triangulation Relabelled(const Triangulation& graph, Random& random);

}  // namespace bitrade::species

#endif  // TESTS_SUPPORT_SPECIES_RANDOM_SPECIES_H_
