// Does jobs, for workers and for `verify --recheck`. Run may be called from many threads at once.

#ifndef COMMON_JOB_JOB_RUNNER_H_
#define COMMON_JOB_JOB_RUNNER_H_

#include <functional>
#include <memory>

#include "absl/status/statusor.h"
#include "common/job/clock.h"
#include "common/job/job.h"
#include "common/query/question.h"
#include "common/search/instruction_set.h"

namespace bitrade {

class JobRunner {
 public:
  // FailedPrecondition if this build lacks the run's rule, or anything that its query needs, or if
  // `programs` are not the run's. `clock` outlives the runner.
  static absl::StatusOr<std::unique_ptr<JobRunner>> Create(const RunSpec& run,
                                                           InstructionSet instruction_set,
                                                           const Clock& clock = SystemClock());
  static absl::StatusOr<std::unique_ptr<JobRunner>> Create(const RunSpec& run,
                                                           const Programs& programs,
                                                           InstructionSet instruction_set,
                                                           const Clock& clock = SystemClock());

  virtual ~JobRunner() = default;

  // Searches until the job is done, one of its limits is reached, or `should_stop` (which may be
  // empty, and is polled every few microseconds) returns true. However it stops, the result is fit
  // to report and within the limits in job.h. InvalidArgument if the job's nodes are not the run's.
  virtual absl::StatusOr<JobResult> Run(const Job& job,
                                        const std::function<bool()>& should_stop) const = 0;
};

}  // namespace bitrade

#endif  // COMMON_JOB_JOB_RUNNER_H_
