// Durations as people write them. Thread-safe.

#ifndef COMMON_UTIL_DURATION_H_
#define COMMON_UTIL_DURATION_H_

#include <chrono>
#include <string>

#include "absl/status/statusor.h"

namespace bitrade {

// Reads "30s", "1.5h", "1h30m", "2 minutes", "250ms", "3d", Slurm's "1-12:00:00" and "00:30:00",
// or a bare number of seconds. InvalidArgument for anything else, or for more than ten years.
absl::StatusOr<std::chrono::nanoseconds> ParseDuration(const std::string& text);

// The two largest units, as in "250ms", "1.5s", "2m" or "3d 4h". ParseDuration reads it back.
std::string FormatDuration(std::chrono::duration<double> duration);

}  // namespace bitrade

#endif  // COMMON_UTIL_DURATION_H_
