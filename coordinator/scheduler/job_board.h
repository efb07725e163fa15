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
#include "coordinator/scheduler/roll_call.h"
#include "coordinator/scheduler/roster.h"
#include "coordinator/scheduler/scheduler.h"
#include "coordinator/scheduler/write_health.h"

namespace bitrade {

// A method that returns a status gives Unavailable if the ledger fails; health() has the cause.
class JobBoard {
 public:
  // Requires options with a job time. The first three arguments outlive the board. The last
  // coordinator's workers had `awaited_threads`.
  JobBoard(Ledger& ledger, const SchedulerOptions& options, const Clock& clock,
           size_t awaited_threads);

  // Reads the open jobs, and reserves them for the workers that are awaited.
  absl::Status Start();
  // Notes the passing of time, recovers from any failure, and returns the jobs whose leases have
  // lapsed. Call it often.
  absl::StatusOr<std::vector<JobId>> Sweep();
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

  // Admits a new worker.
  absl::Status Join(const v1::Worker& worker);
  // Admits the sender of a request that names so many leases, and notes its call.
  absl::StatusOr<WorkerState*> Contact(const v1::Worker& worker, int leases_named);
  // Call when `worker` has said what it holds or wants, or has left.
  void Answered(const WorkerState& worker);
  // Fills in the workers and the leases.
  void CopyTo(v1::RunStatus& status) const;

  absl::StatusOr<const JobContent*> ContentOf(FrontierJob& job);
  bool WantsMatches(const JobContent& job) const;
  // The job that `lease` may still finish, whoever holds it now: it is open, and asks what it asked
  // when the lease was given. Null if there is none.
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
  // Reads the open jobs, and keeps the leases and reservations of those that are still open.
  absl::Status Load();
  // Excuses the time since this was last called, if that was a stall.
  void NoteAwake();
  // Queues the reserved jobs if the roll call is settled.
  void CloseRollCall();
  // Calls the ledger, and tells `health_` how that went.
  absl::Status Use(absl::FunctionRef<absl::Status()> call);

  Ledger& ledger_;
  const SchedulerOptions& options_;
  const Clock& clock_;
  const Weights weights_;
  Frontier frontier_;
  Roster roster_;
  RollCall roll_call_;
  WriteHealth health_;
  absl::Duration awake_;          // When the coordinator was last seen to run.
  absl::Duration failing_since_;  // While the ledger has an error.
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_JOB_BOARD_H_
