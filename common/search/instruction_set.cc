#include "common/search/instruction_set.h"

#include "absl/strings/str_cat.h"

namespace bitrade {

std::string ToString(InstructionSet instruction_set) {
  switch (instruction_set) {
    case InstructionSet::kAvx512:
      return "avx512";
    case InstructionSet::kAvx2:
      return "avx2";
    case InstructionSet::kNeon:
      return "neon";
    case InstructionSet::kPortable:
      break;
  }
  return "portable";
}

std::vector<InstructionSet> SupportedInstructionSets() {
  std::vector<InstructionSet> supported;
#ifdef __x86_64__
  // These lists match the compiler flags of each path in instruction_sets.bzl.
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
  if (avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vbmi2")) {
    supported.push_back(InstructionSet::kAvx512);
  }
  if (avx2) supported.push_back(InstructionSet::kAvx2);
#endif
#ifdef __AARCH64EL__
  supported.push_back(InstructionSet::kNeon);
#endif
  supported.push_back(InstructionSet::kPortable);
  return supported;
}

absl::StatusOr<InstructionSet> ChooseInstructionSet(std::string_view name) {
  std::string choices = "auto";
  for (const InstructionSet supported : SupportedInstructionSets()) {
    if (name == "auto" || name == ToString(supported)) return supported;
    absl::StrAppend(&choices, ", ", ToString(supported));
  }
  return absl::InvalidArgumentError(absl::StrCat("this processor has no instruction set '",
                                                 std::string(name), "'; choose from ", choices));
}

}  // namespace bitrade
