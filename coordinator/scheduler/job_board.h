// The open jobs and their leases, kept in step with the ledger. Every use of the disk passes
// through here, so that after a failed write nothing is trusted until the ledger has recovered. The
// board holds no policy: who gets a job, and what becomes of it, is for its users. Not thread-safe.

#ifndef COORDINATOR_SCHEDULER_JOB_BOARD_H_
#define COORDINATOR_SCHEDULER_JOB_BOARD_H_

#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "coordinator/scheduler/frontier.h"
#include "coordinator/scheduler/pacing.h"
#include "coordinator/scheduler/roster.h"
#include "coordinator/scheduler/scheduler.h"
#include "coordinator/scheduler/write_health.h"

namespace bitrade {

// A method that returns a status gives Unavailable if the ledger fails; health() has the cause.
class JobBoard {
 public:
  // Requires options with a job time. All three arguments outlive the board.
  JobBoard(Ledger& ledger, const SchedulerOptions& options, const Clock& clock);

  // Reads the open jobs, and keeps the leases of those that are still open.
  absl::Status Load();
  // Recovers from an earlier failure of the ledger, if it can.
  absl::Status EnsureHealthy();
  // OK unless the ledger has failed and not yet recovered.
  absl::Status Available() const;

  const Ledger& ledger() const { return ledger_; }
  const SchedulerOptions& options() const { return options_; }
  const Weights& weights() const { return weights_; }
  const WriteHealth& health() const { return health_; }
  Frontier& frontier() { return frontier_; }
  const Frontier& frontier() const { return frontier_; }
  Roster& roster() { return roster_; }
  const Roster& roster() const { return roster_; }

  absl::Duration Now() const { return clock_.Monotonic(); }
  void Log(const std::string& event) const;
  Pacing CurrentPacing() const;

  // Admits the sender of a request that names so many leases, and notes its call.
  absl::StatusOr<WorkerState*> Contact(const v1::Worker& worker, int leases_named);

  absl::StatusOr<const JobContent*> ContentOf(FrontierJob& job);
  bool WantsMatches(const JobContent& job) const;
  // The open job that `lease` may still finish: the lease is the job's current one, or nobody
  // holds the job and it asks what it asked when the lease was given. Null if there is none.
  absl::StatusOr<FrontierJob*> JobOpenTo(const v1::Lease& lease);
  // Whether `lease` is the attempt that finished its job.
  absl::StatusOr<bool> FinishedBy(const v1::Lease& lease);
  // The nodes of a job whose content is loaded. One that is not sound stops the coordinator.
  absl::StatusOr<std::vector<SizedNode>> SizedNodesOf(const FrontierJob& job);

  // Ends a job's lease, if it has one, without blame.
  void Requeue(JobId job);

  // Each of the rest is one transaction.

  // Closes jobs and queues their children, of whose nodes `checked` need no second check.
  absl::Status Finish(std::vector<Completion>& completions, NodeSizes checked);
  // Gives open jobs new states, and ends their leases.
  absl::Status Store(const std::vector<OpenJob>& jobs);
  // Returns how many jobs were queued. InvalidArgument if the selection is not of finished jobs.
  absl::StatusOr<size_t> QueueRepairs(const RepairSelection& selection);
  absl::Status StoreStatus(const v1::RunStatus& status);

 private:
  // Calls the ledger, and tells `health_` how that went.
  absl::Status Use(absl::FunctionRef<absl::Status()> call);

  Ledger& ledger_;
  const SchedulerOptions& options_;
  const Clock& clock_;
  const Weights weights_;
  Frontier frontier_;
  Roster roster_;
  WriteHealth health_;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_JOB_BOARD_H_
