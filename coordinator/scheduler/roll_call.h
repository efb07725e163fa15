// Finds out, after a restart, when every worker of the last coordinator has said what it holds.
// Until then any job that was open at the start may be in somebody's hands, and to lend it would
// have it searched twice. Not thread-safe.
//
// A worker has answered once each of its threads is explained: it has a lease, or asks for one.

#ifndef COORDINATOR_SCHEDULER_ROLL_CALL_H_
#define COORDINATOR_SCHEDULER_ROLL_CALL_H_

#include <cstddef>
#include <cstdint>
#include <set>

#include "absl/time/time.h"
#include "coordinator/scheduler/roster.h"

namespace bitrade {

class RollCall {
 public:
  // `threads` belonged to the last coordinator's workers.
  RollCall(size_t threads, absl::Duration lease_time, absl::Duration now);

  // Only a new worker joins, and it holds nothing.
  void Joined(uint64_t worker);
  // Call for each contact with a worker, and again when it has gained leases or left.
  void Heard(const WorkerState& worker, absl::Duration now);
  // The answers could not be taken for this long.
  void Excuse(absl::Duration time);

  // Whether there is no more reason to wait. Waiting costs nothing until some thread is idle.
  bool Settled(absl::Duration now, bool threads_idle) const;
  void End();

  bool open() const { return open_; }
  // Of the workers that have not been heard at all.
  size_t absent_threads() const { return absent_threads_; }

 private:
  bool open_ = true;
  size_t absent_threads_;
  absl::Duration patience_ends_;
  absl::Duration leases_end_;
  std::set<uint64_t> known_;
  std::set<uint64_t> unexplained_;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_ROLL_CALL_H_
