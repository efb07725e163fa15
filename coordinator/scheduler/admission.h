// What the scheduler refuses: workers that cannot serve the run, and results that cannot be true.
// Thread-safe, and safe on anything that convert.h accepts.

#ifndef COORDINATOR_SCHEDULER_ADMISSION_H_
#define COORDINATOR_SCHEDULER_ADMISSION_H_

#include <vector>

#include "absl/status/statusor.h"
#include "common/job/job.h"
#include "coordinator/ledger/ledger.h"
#include "coordinator/scheduler/frontier.h"
#include "coordinator/scheduler/pacing.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

// InvalidArgument if the message is malformed. FailedPrecondition, with the reason, if the worker
// belongs to another run, or lacks the rule or anything that the query needs. Only when `joining`
// may it name no run.
absl::Status AdmitWorker(const RunRecord& run, const v1::Worker& worker, bool joining);

// The nodes that `result` hands back, with their sizes, or InvalidArgument if it is impossible for
// `job`. A result may keep no species at all; whether it should have is for the caller to say. A
// count that is possible but wrong passes: only the formulas or a second search can tell.
absl::StatusOr<std::vector<SizedNode>> AdmitResult(const Ledger& ledger, const JobContent& job,
                                                   const JobResult& result);

// Checks those of `nodes` that are not among `known`.
absl::StatusOr<std::vector<SizedNode>> WithSizes(const Search& search,
                                                 const std::vector<Node>& nodes,
                                                 const NodeSizes& known);

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_ADMISSION_H_
