#include "common/listing/part.h"

#include <cstdint>
#include <string>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace bitrade {

bool Part::Contains(std::string_view code) const {
  // Library hashes may differ from one process or release to the next, and this one must not.
  constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  uint64_t hash = code.size();
  for (const char byte : code) {
    hash = (hash + static_cast<uint8_t>(byte)) * kGoldenRatio;
    hash ^= hash >> 32;
  }
  return std::cmp_equal(hash % count, index);
}

absl::StatusOr<Part> ParsePart(std::string_view text) {
  const std::string copy(text);
  const std::pair<std::string, std::string> numbers = absl::StrSplit(copy, absl::MaxSplits('/', 1));
  Part part;
  if (!absl::SimpleAtoi(numbers.first, &part.index) ||
      !absl::SimpleAtoi(numbers.second, &part.count) || part.count < 1 ||
      part.count > Part::kMaxCount) {
    return absl::InvalidArgumentError(absl::StrCat(
        "expected I/M with M from 1 to ", Part::kMaxCount, ", as in 0/8, not '", copy, "'"));
  }
  if (part.index < 0 || part.index >= part.count) {
    return absl::InvalidArgumentError(
        absl::StrCat("parts are numbered from 0 to ", part.count - 1, ", not ", part.index));
  }
  return part;
}

}  // namespace bitrade
