// Lets a command change a run whether it is stopped (--db) or live (--access-file). Not
// thread-safe.

#ifndef CLI_FLAGS_RUN_TARGET_H_
#define CLI_FLAGS_RUN_TARGET_H_

#include <iostream>
#include <limits>
#include <string>

#include "cli/flags/remote_flags.h"
#include "cli/flags/shared_flags.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "coordinator/ledger/ledger_reader.h"
#include "coordinator/scheduler/scheduler.h"

namespace bitrade {

class RunTarget {
 public:
  void Declare(Flags& flags) {
    DeclareDatabaseFlag(flags, path_);
    remote_.Declare(flags);
  }

  // Empty unless --db was given.
  const std::string& path() const { return path_; }

  // Sends `request` to the coordinator, or else gives it to `method` of a scheduler of its own.
  template <typename Request, typename Response>
  absl::StatusOr<Response> Call(absl::StatusOr<Response> (Scheduler::*method)(const Request&),
                                const Request& request) const {
    if (remote_.given() == !path_.empty()) {
      return absl::InvalidArgumentError(
          "give either --db, for a stopped run, or --access-file, for a live one");
    }
    if (remote_.given()) {
      ASSIGN_OR_RETURN(const auto link, remote_.Connect());
      return link->Call(request, remote_.timeout());
    }
    // Says that there is no run, where the ledger would offer to start one.
    RETURN_IF_ERROR(LedgerReader::Open(path_).status());
    ASSIGN_OR_RETURN(const auto ledger, Ledger::Open(path_, {}));
    ASSIGN_OR_RETURN(const auto scheduler, Scheduler::Create(*ledger, {}));
    return (*scheduler.*method)(request);
  }

  // Says how many jobs were queued `purpose`, and what makes them run.
  void PrintQueued(uint64_t jobs, const char* purpose) const {
    std::cout << "Queued " << Plural(jobs, "job") << ' ' << purpose << '.';
    if (jobs != 0 && !path_.empty()) std::cout << " Resume the run with --db " << path_ << '.';
    std::cout << '\n';
  }

 private:
  std::string path_;
  RemoteFlags remote_;
};

// --job, which may be repeated.
template <typename Request>
void DeclareJobFlag(Flags& flags, Request& request, const std::string& help) {
  const auto add = [&request](const std::string& text) {
    ASSIGN_OR_RETURN(const int64_t job, ParseInteger(text, 1, std::numeric_limits<JobId>::max()));
    request.add_job_ids(job);
    return absl::OkStatus();
  };
  flags.Custom("--job", "ID", add, help).Repeatable();
}

}  // namespace bitrade

#endif  // CLI_FLAGS_RUN_TARGET_H_
