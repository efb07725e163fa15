// Rates, and their history. Plain values; times are monotonic unless they say otherwise.

#ifndef COORDINATOR_SCHEDULER_THROUGHPUT_H_
#define COORDINATOR_SCHEDULER_THROUGHPUT_H_

#include <cstdint>
#include <vector>

#include "absl/time/time.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

// Classes a second over the last one or two windows. It measures from report to report, so it is
// steady even when reports are rare.
class RateMeter {
 public:
  // Work begins. A long pause before it is forgotten.
  void Resume(absl::Duration now, absl::Duration window);
  // A job has found `classes` in the time `took`.
  void Add(absl::Duration now, absl::Duration window, uint64_t classes, absl::Duration took);
  double Rate() const;

 private:
  struct Mark {
    absl::Duration time = -absl::InfiniteDuration();
    double classes = 0;
  };

  absl::Duration resumed_;
  Mark older_;
  Mark newer_;
  Mark last_;
};

// A bounded record of the rate over a whole run. When it is full, its resolution halves.
class RateHistory {
 public:
  static constexpr size_t kMaxSamples = 240;

  // Continues the history in `status`.
  RateHistory(const v1::RunStatus& status, absl::Duration now);

  void Observe(absl::Duration now, absl::Time wall, double rate);
  void CopyTo(v1::RunStatus& status) const;

 private:
  struct Sample {
    double unix_seconds = 0;
    double rate = 0;
  };

  std::vector<Sample> samples_;
  absl::Duration step_ = absl::Seconds(1);
  absl::Duration step_start_;
  double rate_sum_ = 0;
  int observations_ = 0;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_THROUGHPUT_H_
