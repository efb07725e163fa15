// Watches over a run in this process, for `run` and `coordinator`. Not thread-safe.

#ifndef CLI_COMMANDS_SUPERVISE_H_
#define CLI_COMMANDS_SUPERVISE_H_

#include <chrono>
#include <stop_token>
#include <string>

#include "absl/status/statusor.h"
#include "coordinator/service/open_run.h"

namespace bitrade {

inline constexpr std::chrono::hours kDefaultStallLimit(1);

struct Supervision {
  std::chrono::nanoseconds progress_interval;
  // How long to wait for a retry, once only jobs that are set aside remain.
  std::chrono::nanoseconds stuck_patience;
  std::stop_token stop;
  // How long one read or write of the database may hang. The process then exits with status 1.
  std::chrono::nanoseconds stall_limit = kDefaultStallLimit;
};

// Logs what is being started or resumed, followed by `detail`.
void Announce(const OpenRun& run, const std::string& detail);

// Shows progress until the run is complete, and returns its totals. Cancelled if it is stopped.
absl::StatusOr<Totals> Supervise(OpenRun& run, const Supervision& supervision);

// Ends the scheduler's work, and logs how far the run came and how to go on.
void LogStopped(OpenRun& run, const std::string& database);

}  // namespace bitrade

#endif  // CLI_COMMANDS_SUPERVISE_H_
