// Runs the scheduler on one thread of its own, and takes calls for it from any other. The reports
// that arrive during one commit share the next, and a request for jobs waits without a thread.
// Thread-safe.

#ifndef COORDINATOR_SERVICE_DISPATCHER_H_
#define COORDINATOR_SERVICE_DISPATCHER_H_

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <optional>
#include <stop_token>
#include <thread>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "coordinator/scheduler/scheduler.h"
#include "coordinator/service/status_board.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

// One call of the protocol, on its way to the scheduler.
template <typename Request, typename Response>
struct PendingCall {
  Request request;
  // Called exactly once, on any thread. Must not block.
  std::function<void(absl::StatusOr<Response>)> reply;
  // Set once the caller has gone, so that no job is lent to it.
  std::stop_token abandoned{};
};

using JoinCall = PendingCall<v1::JoinRequest, v1::JoinResponse>;
using LeaseCall = PendingCall<v1::LeaseJobsRequest, v1::LeaseJobsResponse>;
using HeartbeatCall = PendingCall<v1::HeartbeatRequest, v1::HeartbeatResponse>;
using ReportCall = PendingCall<v1::ReportRequest, v1::ReportResponse>;
using ReleaseCall = PendingCall<v1::ReleaseRequest, v1::ReleaseResponse>;
using RetryCall = PendingCall<v1::RetryRequest, v1::RetryResponse>;
using RepairCall = PendingCall<v1::RepairRequest, v1::RepairResponse>;
using AnyCall = std::variant<JoinCall, LeaseCall, HeartbeatCall, ReportCall, ReleaseCall, RetryCall,
                             RepairCall>;

class Dispatcher {
 public:
  // The arguments outlive the dispatcher, and nothing else uses the scheduler or its ledger until
  // Stop. `board` is up to date on return, and is refreshed ten times a second.
  Dispatcher(Scheduler& scheduler, const Ledger& ledger, StatusBoard& board);
  ~Dispatcher() { Stop(); }

  void Submit(AnyCall call);

  // The final totals once the run is complete, or the error that ended the scheduler. Nothing if
  // `timeout` passes or `stop` is set first.
  std::optional<absl::StatusOr<Totals>> AwaitEnd(std::chrono::nanoseconds timeout,
                                                 const std::stop_token& stop);

  // Call often while the board says that the scheduler is hung. Answers the heartbeats that wait
  // for it, so that workers stay, and keeps the queue of calls from growing without end.
  void StandIn();

  // Whether only jobs that are set aside remain.
  bool stuck() const;

  // Finishes the calls in hand, and answers all others, now and later, with Unavailable. Only one
  // thread may call it.
  void Stop();

 private:
  using SteadyClock = std::chrono::steady_clock;

  struct Waiter {
    LeaseCall call;
    SteadyClock::time_point until;
  };

  void Serve(const std::stop_token& stop);
  std::vector<AnyCall> TakeCalls(SteadyClock::time_point until, const std::stop_token& stop);
  void Handle(JoinCall& call);
  void Handle(LeaseCall& call);
  void Handle(HeartbeatCall& call);
  void Handle(ReportCall& call);
  void Handle(ReleaseCall& call);
  void Handle(RetryCall& call);
  void Handle(RepairCall& call);
  void CommitReports();
  // Returns whether the call has been answered.
  bool TryToLease(Waiter& waiter, SteadyClock::time_point now);
  void ServeWaiters();
  void Publish();

  // Only for the dispatcher's thread.
  Scheduler& scheduler_;
  const Ledger& ledger_;
  StatusBoard& board_;
  std::vector<ReportCall> reports_;
  // Answered after the status is posted, so that a worker that has gone is never shown at work.
  std::vector<ReleaseCall> farewells_;
  std::list<Waiter> waiters_;  // Longest waiting first.

  std::atomic<double> reconnect_seconds_ = 0;

  mutable std::mutex mutex_;  // Guards all below but the thread.
  std::condition_variable_any call_arrived_;
  std::condition_variable_any ended_;
  std::vector<AnyCall> calls_;
  bool closed_ = false;
  bool stuck_ = false;
  std::optional<absl::StatusOr<Totals>> end_;
  std::jthread thread_;
};

}  // namespace bitrade

#endif  // COORDINATOR_SERVICE_DISPATCHER_H_
