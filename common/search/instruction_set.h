// Which of the species engine's paths to run. All of them walk the same tree.

#ifndef COMMON_SEARCH_INSTRUCTION_SET_H_
#define COMMON_SEARCH_INSTRUCTION_SET_H_

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace bitrade {

enum class InstructionSet { kPortable, kAvx2, kAvx512, kNeon };

// "portable", "avx2", "avx512" or "neon".
std::string ToString(InstructionSet instruction_set);

// Those that this processor can run, fastest first. The last is always kPortable.
std::vector<InstructionSet> SupportedInstructionSets();

// Takes a name as ToString gives it, or "auto" for the fastest. InvalidArgument if the name is
// unknown or this processor cannot run it.
absl::StatusOr<InstructionSet> ChooseInstructionSet(std::string_view name);

}  // namespace bitrade

#endif  // COMMON_SEARCH_INSTRUCTION_SET_H_
