// The species engine: one node for each species, under the rule of rule.h.

#ifndef COMMON_SEARCH_SPECIES_SPECIES_SEARCH_H_
#define COMMON_SEARCH_SPECIES_SPECIES_SEARCH_H_

#include <memory>

#include "common/search/instruction_set.h"
#include "common/search/pruner.h"
#include "common/search/search.h"

namespace bitrade::species {

// Requires a size from kMinSize to kMaxSize, and a supported instruction set.
std::unique_ptr<Search> MakeSearch(int max_size, InstructionSet instruction_set,
                                   const Pruner& pruner = {});

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_SPECIES_SEARCH_H_
