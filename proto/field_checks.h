// Checks of single fields, for the conversions in this package. Each gives InvalidArgument, naming
// `what`. Thread-safe.

#ifndef PROTO_FIELD_CHECKS_H_
#define PROTO_FIELD_CHECKS_H_

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/util/text.h"
#include "proto/convert.h"

namespace bitrade {

inline constexpr uint64_t kMaxInt = std::numeric_limits<int>::max();

inline absl::Status CheckRange(const char* what, uint64_t value, uint64_t least, uint64_t most) {
  if (value >= least && value <= most) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat(what, " is ", value, ", not from ", least, " to ", most));
}

inline absl::Status CheckText(const char* what, const std::string& text,
                              size_t most_bytes = kMaxNameBytes) {
  if (text.size() <= most_bytes && std::ranges::none_of(text, absl::ascii_iscntrl) &&
      IsUtf8(text)) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(absl::StrCat(what, " must be at most ", most_bytes,
                                                 " bytes of UTF-8, without control characters"));
}

}  // namespace bitrade

#endif  // PROTO_FIELD_CHECKS_H_
