// A run's status, for people and for programs. Thread-safe.

#ifndef CLI_VIEW_STATUS_H_
#define CLI_VIEW_STATUS_H_

#include <limits>
#include <string>

#include "absl/status/statusor.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

// As in "41.27% of 1.48G classes, 310M/s, 2.8s left". Only a complete run shows 100%.
std::string ProgressText(const v1::RunStatus& status);

// The same after a bar, in fewer than `width` columns.
std::string ProgressBar(const v1::RunStatus& status, int width);

// A stall's age and cause, as in "12s: the disk is full".
std::string StallText(const v1::RunStatus& status);

// Both fail if the status is of a run that this build cannot describe. To fit in `max_lines`, the
// text shortens its lists and leaves out the smallest sizes, and says so.
absl::StatusOr<std::string> StatusText(const v1::RunStatus& status,
                                       int max_lines = std::numeric_limits<int>::max());
absl::StatusOr<std::string> StatusJson(const v1::RunStatus& status);

}  // namespace bitrade

#endif  // CLI_VIEW_STATUS_H_
