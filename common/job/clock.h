// The seam between the queue and time.

#ifndef COMMON_JOB_CLOCK_H_
#define COMMON_JOB_CLOCK_H_

#include <chrono>

#include "absl/time/clock.h"
#include "absl/time/time.h"

namespace bitrade {

class Clock {
 public:
  virtual ~Clock() = default;

  // The time since some fixed moment. Never steps; every decision rests on this.
  virtual absl::Duration Monotonic() const = 0;

  // May step either way, so it only labels things for people.
  virtual absl::Time Wall() const = 0;
};

// Thread-safe.
inline const Clock& SystemClock() {
  class System : public Clock {
    absl::Duration Monotonic() const override {
      return absl::FromChrono(std::chrono::steady_clock::now().time_since_epoch());
    }
    absl::Time Wall() const override { return absl::Now(); }
  };
  static const System kClock;
  return kClock;
}

}  // namespace bitrade

#endif  // COMMON_JOB_CLOCK_H_
