// The one implementation of Scheduler, private to this package. scheduler.cc holds its life cycle
// and status, leasing.cc the lending of jobs, reporting.cc results, and failures.cc what goes
// wrong.

#ifndef COORDINATOR_SCHEDULER_LEDGER_SCHEDULER_H_
#define COORDINATOR_SCHEDULER_LEDGER_SCHEDULER_H_

#include <random>
#include <string>
#include <vector>

#include "coordinator/scheduler/frontier.h"
#include "coordinator/scheduler/pacing.h"
#include "coordinator/scheduler/roster.h"
#include "coordinator/scheduler/scheduler.h"
#include "coordinator/scheduler/throughput.h"
#include "coordinator/scheduler/write_health.h"

namespace bitrade {

class LedgerScheduler : public Scheduler {
 public:
  // `stored` is the status that the last coordinator left.
  LedgerScheduler(Ledger& ledger, const SchedulerOptions& options, const Clock& clock,
                  const v1::RunStatus& stored);

  // Reads the open jobs, and keeps the leases of those that are still open.
  absl::Status LoadFrontier();

  absl::StatusOr<v1::JoinResponse> Join(const v1::JoinRequest& request) override;
  absl::StatusOr<v1::LeaseJobsResponse> LeaseJobs(const v1::LeaseJobsRequest& request) override;
  absl::StatusOr<v1::HeartbeatResponse> Heartbeat(const v1::HeartbeatRequest& request) override;
  std::vector<absl::StatusOr<v1::ReportResponse>> Report(
      std::span<const v1::ReportRequest* const> requests) override;
  absl::StatusOr<v1::ReleaseResponse> Release(const v1::ReleaseRequest& request) override;
  absl::StatusOr<v1::RetryResponse> Retry(const v1::RetryRequest& request) override;
  absl::StatusOr<v1::RepairResponse> Repair(const v1::RepairRequest& request) override;
  v1::RunStatus GetStatus() const override;
  absl::Status Tick() override;

  size_t queued() const override { return health_.error().ok() ? frontier_.queued() : 0; }
  bool complete() const override { return ledger_.totals().complete(); }
  bool stuck() const override {
    return !complete() && ledger_.totals().open_jobs == ledger_.totals().set_aside_jobs;
  }

 private:
  struct Batch;
  struct Failure {
    JobId job = 0;
    std::string reason;
  };

  // A job that has failed this often is a suspect: it runs apart from other suspects, and its
  // further failures count only if it is known to have started.
  static constexpr int kSuspectAfter = 2;

  // scheduler.cc

  void Log(const std::string& event) const;
  Pacing CurrentPacing() const;
  absl::Duration RateWindow() const;
  double CurrentRate() const;
  v1::RunStatus LiveStatus() const;
  absl::Status KeepHouse();
  absl::StatusOr<WorkerState*> Contact(const v1::Worker& worker, int leases_named);
  // Every status from the ledger passes through here. A failure becomes the error for the caller.
  absl::Status Checked(const absl::Status& status);
  // Recovers from an earlier failure, if it can.
  absl::Status EnsureHealthy();
  absl::StatusOr<const JobContent*> ContentOf(FrontierJob& job);
  bool WantsMatches(const JobContent& job) const;

  // leasing.cc

  bool MayHave(const WorkerState& worker, const OpenJob& job);
  v1::Job Lend(WorkerState& worker, const FrontierJob& job);
  LeaseState& Grant(WorkerState& worker, JobId job, uint64_t token);
  absl::Duration TimeLimit(const FrontierJob& job, const Pacing& pacing) const;
  // The open job that `lease` may still finish: the lease is the job's current one, or nobody
  // holds the job and it asks what it asked when the lease was given. Null if there is none.
  absl::StatusOr<FrontierJob*> JobOpenTo(const v1::Lease& lease);
  void RequeueUndelivered(const WorkerState& worker, const v1::HeartbeatRequest& request);
  void Requeue(JobId job);

  // reporting.cc

  absl::StatusOr<v1::ReportResponse::Outcome> Consider(const v1::ReportRequest& request,
                                                       Batch& batch);
  absl::Status Finish(std::vector<Completion>& completions, NodeSizes checked);

  // failures.cc

  absl::Status Expire(const std::vector<JobId>& jobs);
  absl::Status Fail(const std::vector<Failure>& failures);
  absl::StatusOr<Completion> Divide(const FrontierJob& job);
  absl::Status Store(const std::vector<OpenJob>& jobs);

  Ledger& ledger_;
  const SchedulerOptions options_;
  const absl::Duration job_time_;
  const Clock& clock_;
  const Weights weights_;
  const absl::Duration start_;
  std::mt19937_64 tokens_;

  Frontier frontier_;
  Roster roster_;
  WriteHealth health_;
  RateMeter rate_;
  RateHistory history_;
  absl::Duration status_stored_ = -absl::InfiniteDuration();

  // Since this coordinator started. Their ratio says how long a job can expect its worker to live.
  absl::Duration searched_;
  int64_t leases_expired_ = 0;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_LEDGER_SCHEDULER_H_
