// Tells the canonical groups of many species apart, as fast as a search finds them. Thread-safe.

#ifndef COMMON_GROUP_GROUP_KEYS_H_
#define COMMON_GROUP_GROUP_KEYS_H_

#include <cstdint>
#include <span>

#include "common/search/inquiry.h"
#include "common/search/instruction_set.h"

namespace bitrade::group {

// Gives each specimen a number. Two have the same exactly when their groups are isomorphic.
// Requires a key for each specimen, and a supported instruction set.
void FindGroupKeys(std::span<const Specimen> specimens, InstructionSet instruction_set,
                   std::span<uint64_t> keys);

}  // namespace bitrade::group

#endif  // COMMON_GROUP_GROUP_KEYS_H_
