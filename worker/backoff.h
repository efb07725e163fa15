// The pauses between one worker's attempts to reach its coordinator. They grow, and are random, so
// that thousands of workers do not come back in the same instant. Not thread-safe.

#ifndef WORKER_BACKOFF_H_
#define WORKER_BACKOFF_H_

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <random>

namespace bitrade {

class Backoff {
 public:
  using Milliseconds = std::chrono::milliseconds;

  static constexpr Milliseconds kFirst{20};
  static constexpr Milliseconds kLongest{4000};

  // `spread` is the time over which the coordinator wants its workers to return.
  explicit Backoff(Milliseconds spread = {}) : spread_(spread) {}

  Milliseconds Next() {
    const int64_t most = std::max(pause_, spread_).count();
    // All the workers may have failed at once, so their first pauses cover the whole range.
    const int64_t least = pause_ == kFirst ? 0 : most / 2;
    pause_ = std::min(pause_ * 3 / 2, kLongest);
    std::random_device random;
    return Milliseconds(std::uniform_int_distribution<int64_t>(least, most)(random));
  }

 private:
  Milliseconds spread_;
  Milliseconds pause_ = kFirst;
};

}  // namespace bitrade

#endif  // WORKER_BACKOFF_H_
