#include "coordinator/scheduler/roll_call.h"

#include <algorithm>

namespace bitrade {
namespace {

// A live worker tries again within four seconds, so a fleet that is silent for longer has gone.
constexpr absl::Duration kWaitForTheFirst = absl::Seconds(5);
// Those that are back can feed each other with what they hand back, so this wait costs less.
constexpr absl::Duration kWaitForTheNext = absl::Seconds(10);

}  // namespace

RollCall::RollCall(size_t threads, absl::Duration lease_time, absl::Duration now)
    : absent_threads_(threads),
      patience_ends_(now + kWaitForTheFirst),
      leases_end_(now + lease_time) {}

void RollCall::Joined(uint64_t worker) {
  if (open_) known_.insert(worker);
}

void RollCall::Heard(const WorkerState& worker, absl::Duration now) {
  if (!open_) return;
  if (known_.insert(worker.id).second) {
    absent_threads_ -= std::min(absent_threads_, worker.threads);
    unexplained_.insert(worker.id);
    patience_ends_ = now + kWaitForTheNext;
  }
  if (worker.left || worker.jobs.size() + worker.wanted >= worker.threads) {
    unexplained_.erase(worker.id);
  }
}

void RollCall::Excuse(absl::Duration time) {
  patience_ends_ += time;
  leases_end_ += time;
}

bool RollCall::Settled(absl::Duration now, bool threads_idle) const {
  return (absent_threads_ == 0 && unexplained_.empty()) || now >= leases_end_ ||
         (threads_idle && now >= patience_ends_);
}

void RollCall::End() {
  open_ = false;
  absent_threads_ = 0;
  known_.clear();
  unexplained_.clear();
}

}  // namespace bitrade
