#include "coordinator/service/dispatcher.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace bitrade {
namespace {

constexpr std::chrono::milliseconds kTickInterval(100);
constexpr double kLongestWaitSeconds = 30;
// Three times the cost of a TLS handshake, so that returning workers leave time for other calls.
constexpr double kReconnectSecondsPerWorker = 0.0025;
constexpr double kStandInHeartbeatSeconds = 2;

absl::Status Stopping() { return absl::UnavailableError("the coordinator is stopping"); }

// The results may have been printed already, so they must not change.
absl::Status TooLateToMend() {
  return absl::FailedPreconditionError(
      "the run is complete and its coordinator is leaving; give the command --db instead");
}

void Refuse(AnyCall& call) {
  std::visit([](auto& pending) { pending.reply(Stopping()); }, call);
}

}  // namespace

Dispatcher::Dispatcher(Scheduler& scheduler, const Ledger& ledger, StatusBoard& board)
    : scheduler_(scheduler), ledger_(ledger), board_(board) {
  Publish();
  thread_ = std::jthread(std::bind_front(&Dispatcher::Serve, this));
}

void Dispatcher::Submit(AnyCall call) {
  if (const auto* beat = std::get_if<HeartbeatCall>(&call))
    board_.Heard(beat->request.worker().id());
  std::unique_lock lock(mutex_);
  if (closed_) {
    lock.unlock();
    Refuse(call);
    return;
  }
  calls_.push_back(std::move(call));
  lock.unlock();
  call_arrived_.notify_one();
}

std::optional<absl::StatusOr<Totals>> Dispatcher::AwaitEnd(std::chrono::nanoseconds timeout,
                                                           const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  ended_.wait_for(lock, stop, timeout, [this] { return end_.has_value(); });
  return end_;
}

void Dispatcher::StandIn() {
  v1::HeartbeatResponse carry_on;
  carry_on.set_heartbeat_seconds(kStandInHeartbeatSeconds);
  carry_on.set_reconnect_seconds(reconnect_seconds_);
  const std::scoped_lock lock(mutex_);
  std::vector<AnyCall> kept;
  std::unordered_set<uint64_t> heard;
  for (auto call = calls_.rbegin(); call != calls_.rend(); ++call) {
    if (auto* beat = std::get_if<HeartbeatCall>(&*call)) {
      // The scheduler still gets each worker's latest, in its place among the other calls.
      std::exchange(beat->reply, [](const auto& /*response*/) {})(carry_on);
      if (!heard.insert(beat->request.worker().id()).second) continue;
    } else if (!std::holds_alternative<ReleaseCall>(*call) &&
               std::visit([](const auto& pending) { return pending.abandoned.stop_requested(); },
                          *call)) {
      Refuse(*call);
      continue;
    }
    kept.push_back(std::move(*call));
  }
  calls_.assign(std::make_move_iterator(kept.rbegin()), std::make_move_iterator(kept.rend()));
}

bool Dispatcher::stuck() const {
  const std::scoped_lock lock(mutex_);
  return stuck_;
}

void Dispatcher::Stop() {
  thread_.request_stop();
  if (thread_.joinable()) thread_.join();
}

void Dispatcher::Serve(const std::stop_token& stop) {
  absl::Status health;
  SteadyClock::time_point next_tick = SteadyClock::now() + kTickInterval;
  while (health.ok() && !stop.stop_requested()) {
    const bool was_complete = scheduler_.complete();
    for (AnyCall& call : TakeCalls(next_tick, stop)) {
      std::visit([this](auto& pending) { Handle(pending); }, call);
    }
    CommitReports();
    const bool tick = SteadyClock::now() >= next_tick;
    if (tick) {
      health = scheduler_.Tick();
      next_tick = SteadyClock::now() + kTickInterval;
    }
    if (tick || scheduler_.queued() > 0 || scheduler_.complete()) ServeWaiters();
    if (tick || scheduler_.complete() != was_complete || !farewells_.empty()) Publish();
    for (const ReleaseCall& call : std::exchange(farewells_, {})) call.reply(v1::ReleaseResponse());
  }

  std::unique_lock lock(mutex_);
  closed_ = true;
  if (!health.ok() && !end_) end_ = health;
  std::vector<AnyCall> unanswered = std::exchange(calls_, {});
  lock.unlock();
  ended_.notify_all();
  for (AnyCall& call : unanswered) Refuse(call);
  for (const Waiter& waiter : std::exchange(waiters_, {})) waiter.call.reply(Stopping());
}

std::vector<AnyCall> Dispatcher::TakeCalls(SteadyClock::time_point until,
                                           const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  call_arrived_.wait_until(lock, stop, until, [this] { return !calls_.empty(); });
  return std::exchange(calls_, {});
}

void Dispatcher::Handle(JoinCall& call) { call.reply(scheduler_.Join(call.request)); }

void Dispatcher::Handle(HeartbeatCall& call) {
  auto response = scheduler_.Heartbeat(call.request);
  if (response.ok()) response->set_reconnect_seconds(reconnect_seconds_);
  call.reply(std::move(response));
}

void Dispatcher::Handle(ReportCall& call) { reports_.push_back(std::move(call)); }

void Dispatcher::Handle(LeaseCall& call) {
  const double asked = call.request.wait_seconds();  // May be anything, NaN included.
  const std::chrono::duration<double> wait(asked > 0 ? std::min(asked, kLongestWaitSeconds) : 0);
  const SteadyClock::time_point now = SteadyClock::now();
  Waiter waiter{std::move(call), now + std::chrono::duration_cast<SteadyClock::duration>(wait)};
  if (!TryToLease(waiter, now)) waiters_.push_back(std::move(waiter));
}

void Dispatcher::Handle(ReleaseCall& call) {
  auto response = scheduler_.Release(call.request);
  if (response.ok() && call.request.leaving()) {
    farewells_.push_back(std::move(call));
  } else {
    call.reply(std::move(response));
  }
}

void Dispatcher::Handle(RetryCall& call) {
  auto response = scheduler_.Retry(call.request);
  Publish();
  call.reply(std::move(response));
}

void Dispatcher::Handle(RepairCall& call) {
  auto response = scheduler_.complete() ? TooLateToMend() : scheduler_.Repair(call.request);
  Publish();
  call.reply(std::move(response));
}

void Dispatcher::CommitReports() {
  if (reports_.empty()) return;
  std::vector<const v1::ReportRequest*> requests;
  requests.reserve(reports_.size());
  for (const ReportCall& call : reports_) requests.push_back(&call.request);
  auto responses = scheduler_.Report(requests);
  for (size_t i = 0; i < reports_.size(); ++i) reports_[i].reply(std::move(responses[i]));
  reports_.clear();
}

bool Dispatcher::TryToLease(Waiter& waiter, SteadyClock::time_point now) {
  if (waiter.call.abandoned.stop_requested()) {
    waiter.call.reply(absl::CancelledError("the caller has gone"));
    return true;
  }
  auto response = scheduler_.LeaseJobs(waiter.call.request);
  if (response.ok() && response->jobs().empty() && !response->complete() && now < waiter.until) {
    return false;
  }
  waiter.call.reply(std::move(response));
  return true;
}

void Dispatcher::ServeWaiters() {
  const SteadyClock::time_point now = SteadyClock::now();
  waiters_.remove_if([&](Waiter& waiter) {
    const bool may_end = scheduler_.queued() > 0 || scheduler_.complete() || now >= waiter.until ||
                         waiter.call.abandoned.stop_requested();
    return may_end && TryToLease(waiter, now);
  });
}

void Dispatcher::Publish() {
  v1::RunStatus status = scheduler_.GetStatus();
  reconnect_seconds_ = std::min(kReconnectSecondsPerWorker * status.connected_workers(),
                                status.run().lease_seconds() / 4);
  board_.Post(std::move(status));
  const std::scoped_lock lock(mutex_);
  stuck_ = scheduler_.stuck();
  if (end_ || !scheduler_.complete()) return;
  end_ = ledger_.totals();
  ended_.notify_all();
}

}  // namespace bitrade
