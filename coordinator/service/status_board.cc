#include "coordinator/service/status_board.h"

#include <utility>

#include "coordinator/ledger/run_status.h"

namespace bitrade {

void StatusBoard::Post(v1::RunStatus status) {
  const std::scoped_lock lock(mutex_);
  const SteadyClock::time_point now = SteadyClock::now();
  if (status.write_error().empty()) {
    failing_since_.reset();
  } else if (!failing_since_) {
    failing_since_ = status_ == nullptr ? now : posted_;
  }
  posted_ = now;
  heard_.clear();
  status.set_connections_turned_away(turned_away_);
  status_ = std::make_shared<const v1::RunStatus>(std::move(status));
}

void StatusBoard::Heard(uint64_t worker) {
  const std::scoped_lock lock(mutex_);
  heard_[worker] = SteadyClock::now();
}

void StatusBoard::CountTurnedAway() {
  const std::scoped_lock lock(mutex_);
  ++turned_away_;
}

std::shared_ptr<const v1::RunStatus> StatusBoard::Read() const {
  const std::scoped_lock lock(mutex_);
  const SteadyClock::time_point now = SteadyClock::now();
  const SteadyClock::time_point since = failing_since_.value_or(posted_);
  if (status_ == nullptr || status_->complete() || now - since < kStallAfter) return status_;

  const auto age = [now](SteadyClock::time_point time) {
    return std::chrono::duration<double>(now - time).count();
  };
  auto stalled = std::make_shared<v1::RunStatus>(*status_);
  for (v1::RunStatus::WorkerStatus& worker : *stalled->mutable_workers()) {
    const auto heard = heard_.find(worker.id());
    worker.set_seconds_since_contact(
        heard != heard_.end() ? age(heard->second) : worker.seconds_since_contact() + age(posted_));
  }
  MarkStalled(age(since),
              failing_since_ ? status_->write_error()
                             : "the database has not answered; its disk may have hung",
              *stalled);
  return stalled;
}

bool StatusBoard::hung() const {
  const std::scoped_lock lock(mutex_);
  return status_ != nullptr && SteadyClock::now() - posted_ >= kStallAfter;
}

}  // namespace bitrade
