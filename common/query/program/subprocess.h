// Runs a shell command on some input, to its end. Thread-safe.

#ifndef COMMON_QUERY_PROGRAM_SUBPROCESS_H_
#define COMMON_QUERY_PROGRAM_SUBPROCESS_H_

#include <chrono>
#include <functional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace bitrade::query {

struct Ending {
  enum class Kind { kExited, kSignalled, kSilent, kRefused };

  Kind kind = Kind::kExited;
  int number = 0;      // The exit status, or the signal.
  std::string errors;  // The end of its standard error.
};

// Gives each piece of its standard output to `take`. Ends it as kRefused if that returns false, and
// as kSilent if it prints nothing there for as long as `patience`. Nothing that it starts outlives
// the call, even if this process is killed, unless it leaves its process group. Fails only if the
// system does.
absl::StatusOr<Ending> RunCommand(const std::string& command, std::string_view input,
                                  std::chrono::milliseconds patience,
                                  const std::function<bool(std::string_view)>& take);

}  // namespace bitrade::query

#endif  // COMMON_QUERY_PROGRAM_SUBPROCESS_H_
