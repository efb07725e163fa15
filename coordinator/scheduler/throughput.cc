#include "coordinator/scheduler/throughput.h"

#include <algorithm>

namespace bitrade {

void RateMeter::Resume(absl::Duration now, absl::Duration window) {
  if (now - last_.time <= window) return;
  resumed_ = now;
  older_ = newer_ = last_ = {now, 0};
}

void RateMeter::Add(absl::Duration now, absl::Duration window, uint64_t classes,
                    absl::Duration took) {
  if (last_.time == Mark().time) Resume(now, window);
  // Of a job that began under an earlier coordinator, only the measured part counts.
  const double share = took > now - resumed_ ? absl::FDivDuration(now - resumed_, took) : 1;
  last_ = {now, last_.classes + (share * static_cast<double>(classes))};
  if (now - newer_.time >= window) {
    older_ = newer_;
    newer_ = last_;
  }
}

double RateMeter::Rate() const {
  if (last_.time <= older_.time) return 0;
  return (last_.classes - older_.classes) / absl::ToDoubleSeconds(last_.time - older_.time);
}

RateHistory::RateHistory(const v1::RunStatus& status, absl::Duration now) : step_start_(now) {
  for (const v1::RunStatus::Sample& sample : status.history()) {
    samples_.push_back({sample.unix_seconds(), sample.classes_per_second()});
  }
  if (samples_.size() < 2) return;
  // The longer gaps are times without a coordinator.
  absl::Duration shortest = absl::Hours(24);
  for (size_t i = 1; i < samples_.size(); ++i) {
    shortest =
        std::min(shortest, absl::Seconds(samples_[i].unix_seconds - samples_[i - 1].unix_seconds));
  }
  step_ = std::max(step_, shortest);
}

void RateHistory::Observe(absl::Duration now, absl::Time wall, double rate) {
  rate_sum_ += rate;
  ++observations_;
  if (now - step_start_ < step_) return;
  samples_.push_back({absl::ToDoubleSeconds(wall - absl::UnixEpoch()), rate_sum_ / observations_});
  step_start_ = now;
  rate_sum_ = 0;
  observations_ = 0;
  if (samples_.size() < kMaxSamples) return;

  const size_t half = samples_.size() / 2;
  for (size_t i = 0; i < half; ++i) {
    const Sample& second = samples_[(2 * i) + 1];
    samples_[i] = {second.unix_seconds, (samples_[2 * i].rate + second.rate) / 2};
  }
  samples_.resize(half);
  step_ *= 2;
}

void RateHistory::CopyTo(v1::RunStatus& status) const {
  for (const Sample& sample : samples_) {
    v1::RunStatus::Sample& entry = *status.add_history();
    entry.set_unix_seconds(sample.unix_seconds);
    entry.set_classes_per_second(sample.rate);
  }
}

}  // namespace bitrade
