// A worker: it leases jobs, searches them on several threads and reports. It keeps nothing on disk.

#ifndef WORKER_WORKER_H_
#define WORKER_WORKER_H_

#include <chrono>
#include <stop_token>
#include <string>

#include "absl/status/status.h"
#include "common/query/question.h"
#include "common/search/instruction_set.h"
#include "worker/coordinator_link.h"

namespace bitrade {

struct WorkerOptions {
  int threads = 1;
  InstructionSet instruction_set = InstructionSet::kPortable;
  std::string name{};  // Empty for "HOST:PID".
  Programs programs{};
  // How long to go on without a coordinator.
  std::chrono::nanoseconds give_up_after = std::chrono::minutes(15);
  // Logs only what goes wrong.
  bool quiet = false;
};

// Works until the run is complete (OK), the coordinator refuses the worker or stays away (that
// error), or `stop` is set. Then it reports its partial work and returns Cancelled, within a second
// and a half. ResourceExhausted if the host has too little memory or too few threads, or searches
// keep hanging; no job is blamed for the former. The thread of a search that hangs is left behind.
// A process runs one worker at a time.
absl::Status RunWorker(CoordinatorLink& link, const WorkerOptions& options,
                       const std::stop_token& stop);

}  // namespace bitrade

#endif  // WORKER_WORKER_H_
