// Divides a listing among processes that never talk to each other. Thread-safe.

#ifndef COMMON_LISTING_PART_H_
#define COMMON_LISTING_PART_H_

#include <string_view>

#include "absl/status/statusor.h"

namespace bitrade {

// One of `count` parts, from 0.
struct Part {
  static constexpr int kMaxCount = 1'000'000'000;

  // Every canonical code is in exactly one of the parts, the same on every machine.
  bool Contains(std::string_view code) const;

  int index = 0;
  int count = 1;
};

// Reads "I/M". InvalidArgument unless 0 <= I < M <= Part::kMaxCount.
absl::StatusOr<Part> ParsePart(std::string_view text);

}  // namespace bitrade

#endif  // COMMON_LISTING_PART_H_
