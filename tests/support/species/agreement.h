// Holds a kernel to the plain rule of rule.h. It needs no test framework, so that it can be built
// for other processors too.

#ifndef TESTS_SUPPORT_SPECIES_AGREEMENT_H_
#define TESTS_SUPPORT_SPECIES_AGREEMENT_H_

#include <cstdint>

#include "common/bitrade/triangulation.h"
#include "common/search/instruction_set.h"

namespace bitrade::species {

// Whether the kernel finds the same species under `top` as the rule does, each once, with the same
// traits and tally: when it counts them, when it visits them, when it prunes by degree, and when it
// hands the last back.
bool AgreesUnder(const Triangulation& top, int max_size, InstructionSet instruction_set);

// The same for a random node of a size from 6 to 39, and one to three levels under it.
bool AgreesOnSeed(uint64_t seed, InstructionSet instruction_set);

}  // namespace bitrade::species

#endif  // TESTS_SUPPORT_SPECIES_AGREEMENT_H_
