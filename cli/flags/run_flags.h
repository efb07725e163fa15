// The flags of the commands that make a run or print its counts. Not thread-safe.

#ifndef CLI_FLAGS_RUN_FLAGS_H_
#define CLI_FLAGS_RUN_FLAGS_H_

#include <chrono>
#include <string>

#include "absl/status/statusor.h"
#include "cli/flags/flags.h"
#include "cli/view/counts.h"
#include "common/query/question.h"
#include "coordinator/service/open_run.h"

namespace bitrade {

// --format, --by and --column, for the results of a run.
void DeclareResultFlags(Flags& flags, CountsFormat& format);

// What `run` and `coordinator` share.
class RunFlags {
 public:
  // Zero leaves the job time to the scheduler.
  explicit RunFlags(std::chrono::nanoseconds default_job_time = {}) : job_time_(default_job_time) {}

  // Returns --db.
  Flag& Declare(Flags& flags);

  // InvalidArgument if the flags do not go together.
  absl::StatusOr<RunOptions> Options() const;

  const Programs& programs() const { return programs_; }
  const CountsFormat& format() const { return format_; }
  std::chrono::nanoseconds progress_interval() const { return progress_interval_; }

 private:
  RunOptions options_;
  Query query_;
  Programs programs_;
  bool keep_ = false;
  std::chrono::nanoseconds job_time_;
  std::chrono::nanoseconds lease_time_ = absl::ToChronoNanoseconds(options_.scheduler.lease_time);
  std::chrono::nanoseconds progress_interval_ = std::chrono::seconds(10);
  CountsFormat format_;
};

}  // namespace bitrade

#endif  // CLI_FLAGS_RUN_FLAGS_H_
