// Chooses a job and its limits for a worker that asks, and keeps leases alive. Not thread-safe.

#ifndef COORDINATOR_SCHEDULER_LENDER_H_
#define COORDINATOR_SCHEDULER_LENDER_H_

#include <cstdint>
#include <random>

#include "coordinator/scheduler/gauges.h"
#include "coordinator/scheduler/job_board.h"

namespace bitrade {

class Lender {
 public:
  // Both arguments outlive the lender.
  Lender(JobBoard& board, Gauges& gauges);

  absl::StatusOr<v1::LeaseJobsResponse> LeaseJobs(const v1::LeaseJobsRequest& request);
  absl::StatusOr<v1::HeartbeatResponse> Heartbeat(const v1::HeartbeatRequest& request);

 private:
  bool MayHave(const WorkerState& worker, const Restriction& job);
  absl::Duration TimeLimit(const FrontierJob& job, const Pacing& pacing) const;
  // When a job that starts now is overdue.
  absl::Duration DueTime(absl::Duration time_limit) const;
  LeaseState& Grant(WorkerState& worker, JobId job, uint64_t token);
  v1::Job Lend(WorkerState& worker, const FrontierJob& job);
  // Renews the lease that `worker` names, or takes it up again. Null if it may not have `job`.
  const LeaseState* Renew(WorkerState& worker, const FrontierJob& job, uint64_t token);
  void RequeueUndelivered(const WorkerState& worker, const v1::HeartbeatRequest& request);

  JobBoard& board_;
  Gauges& gauges_;
  const absl::Duration start_;
  std::mt19937_64 tokens_;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_LENDER_H_
