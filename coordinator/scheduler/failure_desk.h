// Decides what becomes of a job whose attempt ends without a result: it is queued again, divided,
// or set aside until the user retries it. Not thread-safe.

#ifndef COORDINATOR_SCHEDULER_FAILURE_DESK_H_
#define COORDINATOR_SCHEDULER_FAILURE_DESK_H_

#include <string>
#include <vector>

#include "coordinator/scheduler/gauges.h"
#include "coordinator/scheduler/job_board.h"

namespace bitrade {

class FailureDesk {
 public:
  // Both arguments outlive the desk.
  FailureDesk(JobBoard& board, Gauges& gauges) : board_(board), gauges_(gauges) {}

  // Ends the leases on `jobs`, which have expired or are overdue.
  absl::Status Expire(const std::vector<JobId>& jobs);
  absl::StatusOr<v1::ReleaseResponse> Release(const v1::ReleaseRequest& request);
  absl::StatusOr<v1::RetryResponse> Retry(const v1::RetryRequest& request);

 private:
  struct Failure {
    JobId job = 0;
    std::string reason;
  };

  // Counts a failed attempt at each job. Requires jobs that are out on lease.
  absl::Status Fail(const std::vector<Failure>& failures);
  absl::StatusOr<Completion> Divide(const FrontierJob& job);

  JobBoard& board_;
  Gauges& gauges_;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_FAILURE_DESK_H_
