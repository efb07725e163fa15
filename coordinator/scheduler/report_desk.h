// Takes workers' results: checks each, shares out what it hands back, and stores a whole batch in
// one transaction. Not thread-safe.

#ifndef COORDINATOR_SCHEDULER_REPORT_DESK_H_
#define COORDINATOR_SCHEDULER_REPORT_DESK_H_

#include <span>
#include <vector>

#include "coordinator/scheduler/gauges.h"
#include "coordinator/scheduler/job_board.h"

namespace bitrade {

class ReportDesk {
 public:
  // Both arguments outlive the desk.
  ReportDesk(JobBoard& board, Gauges& gauges) : board_(board), gauges_(gauges) {}

  std::vector<absl::StatusOr<v1::ReportResponse>> Report(
      std::span<const v1::ReportRequest* const> requests);

 private:
  struct Batch;

  // Adds the report to `batch` if it is to be accepted.
  absl::StatusOr<v1::ReportResponse::Outcome> Consider(const v1::ReportRequest& request,
                                                       Batch& batch);

  JobBoard& board_;
  Gauges& gauges_;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_REPORT_DESK_H_
