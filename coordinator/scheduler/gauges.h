// What a coordinator has measured since it started: how fast the run and each worker go, and how
// long workers live. Not thread-safe.

#ifndef COORDINATOR_SCHEDULER_GAUGES_H_
#define COORDINATOR_SCHEDULER_GAUGES_H_

#include <algorithm>
#include <cstdint>

#include "absl/time/time.h"
#include "coordinator/scheduler/roster.h"
#include "coordinator/scheduler/throughput.h"

namespace bitrade {

class Gauges {
 public:
  explicit Gauges(absl::Duration job_time) : window_(std::max(kShortestWindow, 2 * job_time)) {}

  // Call before `worker` is given a lease on `roster`.
  void JobStarts(const Roster& roster, WorkerState& worker, absl::Duration now) {
    if (roster.leases() == 0) rate_.Resume(now, window_);
    if (worker.jobs.empty()) worker.rate.Resume(now, window_);
  }

  void JobFinished(WorkerState& worker, uint64_t classes, absl::Duration took, absl::Duration now) {
    ++worker.jobs_finished;
    rate_.Add(now, window_, classes, took);
    worker.rate.Add(now, window_, classes, took);
    searched_ += took;
  }

  void LeaseExpired() { ++leases_expired_; }

  // Classes a second.
  double Rate() const { return rate_.Rate(); }
  // How long a job can expect its worker to live.
  absl::Duration MeanLife() const { return searched_ / (leases_expired_ + 1); }

 private:
  static constexpr absl::Duration kShortestWindow = absl::Seconds(5);

  const absl::Duration window_;
  RateMeter rate_;
  absl::Duration searched_;
  int64_t leases_expired_ = 0;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_GAUGES_H_
