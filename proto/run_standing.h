// Reads from a status whether its run has gone wrong, for every view of it. Thread-safe.

#ifndef PROTO_RUN_STANDING_H_
#define PROTO_RUN_STANDING_H_

#include <algorithm>
#include <cstdint>

#include "proto/bitrade.pb.h"

namespace bitrade {

// Whether a count of classes disagrees with the figure that the status expects. A status has no
// census, so `results` and `verify` check more.
inline bool IsMiscounted(const v1::RunStatus& status) {
  const bool must_agree = status.complete() && !status.progress_unknown();
  const auto wrong = [&](uint64_t found, uint64_t expected) {
    return must_agree ? found != expected : found > expected;
  };
  if (status.run().query().only_matches()) {
    return wrong(status.classes_found(), status.classes_expected());
  }
  return std::ranges::any_of(status.sizes(), [&](const v1::RunStatus::Size& size) {
    return wrong(size.classes(), size.expected_classes());
  });
}

}  // namespace bitrade

#endif  // PROTO_RUN_STANDING_H_
