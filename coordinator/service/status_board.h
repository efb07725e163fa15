// The latest status of a run. Readers never wait for the scheduler or its disk, and are told when
// those have stalled. Thread-safe.

#ifndef COORDINATOR_SERVICE_STATUS_BOARD_H_
#define COORDINATOR_SERVICE_STATUS_BOARD_H_

#include <chrono>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "proto/bitrade.pb.h"

namespace bitrade {

class StatusBoard {
 public:
  // A coordinator has stalled once it has not posted, or has not been able to write, for this long.
  static constexpr std::chrono::seconds kStallAfter{5};

  void Post(v1::RunStatus status);

  // Notes that a worker is alive, which the scheduler cannot do while it is blocked.
  void Heard(uint64_t worker);
  void CountTurnedAway();

  // Null until the first Post.
  std::shared_ptr<const v1::RunStatus> Read() const;

  // Whether the stall is of the first kind: the scheduler has not come back from some call.
  bool hung() const;

 private:
  using SteadyClock = std::chrono::steady_clock;

  mutable std::mutex mutex_;  // Guards all below.
  std::shared_ptr<const v1::RunStatus> status_;
  SteadyClock::time_point posted_;
  std::optional<SteadyClock::time_point> failing_since_;
  std::unordered_map<uint64_t, SteadyClock::time_point> heard_;  // Since the last Post.
  uint64_t turned_away_ = 0;
};

}  // namespace bitrade

#endif  // COORDINATOR_SERVICE_STATUS_BOARD_H_
