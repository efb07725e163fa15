// Repeats a call until the coordinator answers it, or there is no more point. Thread-safe.
//
// A *probe* is a call that a live coordinator answers whatever the state of its database: a Join or
// a Heartbeat. Only probes look for a coordinator that is away, and only they give up on it. Other
// calls that fail wait until a probe is answered. So a process looks once however many threads it
// has, a restarted coordinator hears of the work in hand first, and a busy one is never taken for
// dead.

#ifndef WORKER_PATIENT_LINK_H_
#define WORKER_PATIENT_LINK_H_

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>

#include "worker/coordinator_link.h"

namespace bitrade {

class PatientLink {
 public:
  // `link` outlives this object.
  PatientLink(CoordinatorLink& link, std::chrono::nanoseconds give_up_after)
      : link_(link), give_up_after_(give_up_after) {}

  // The coordinator's answer or refusal, or else Cancelled if `cancel` is set, Unavailable once
  // `give_up_after` has passed, or a status that IsComplete recognises. One thread at a time.
  template <typename Request>
  auto Probe(const Request& request, const std::stop_token& cancel) {
    return Repeat(&PatientLink::RepeatProbe, request, cancel);
  }

  // The coordinator's answer or refusal, or else Cancelled once `cancel` is set.
  template <typename Request>
  auto Call(const Request& request, const std::stop_token& cancel) {
    return Repeat(&PatientLink::RepeatCall, request, cancel);
  }

  // Calls wait for probes only while there is a way to ask for one. It must not block.
  void SetProbeRequester(std::function<void()> request_probe);

  // The time over which to spread attempts to reconnect.
  void set_reconnect_time(std::chrono::milliseconds time) { reconnect_time_ = time; }

  // Whether the call ended because the coordinator has gone, leaving word that the run is complete.
  static bool IsComplete(const absl::Status& status) { return absl::IsAlreadyExists(status); }

 private:
  using Attempt = std::function<absl::Status()>;

  // Long enough for a slow disk. A dead connection is noticed much sooner, by keep-alive pings.
  static constexpr std::chrono::seconds kCallTimeout{120};

  template <typename Request>
  auto Repeat(absl::Status (PatientLink::*policy)(const Attempt&, const std::stop_token&),
              const Request& request, const std::stop_token& cancel) {
    decltype(link_.Call(request, CallLimits{})) response;
    const Attempt attempt = [&] {
      response = link_.Call(request, {.timeout = kCallTimeout, .cancel = cancel});
      return response.status();
    };
    if (const absl::Status status = (this->*policy)(attempt, cancel); !status.ok())
      response = status;
    return response;
  }

  absl::Status RepeatProbe(const Attempt& attempt, const std::stop_token& cancel);
  absl::Status RepeatCall(const Attempt& attempt, const std::stop_token& cancel);
  // Returns false if `cancel` is set first.
  bool AwaitProbe(const std::stop_token& cancel);
  void SetInDoubt(bool in_doubt);

  CoordinatorLink& link_;
  const std::chrono::nanoseconds give_up_after_;
  std::atomic<std::chrono::milliseconds> reconnect_time_{};
  std::atomic<bool> ever_answered_ = false;
  std::atomic<bool> delay_logged_ = false;

  std::mutex mutex_;  // Guards changes to all below.
  std::condition_variable_any doubt_ended_;
  std::atomic<bool> in_doubt_ = false;  // Some call has failed since a probe was last answered.
  std::function<void()> request_probe_;
};

}  // namespace bitrade

#endif  // WORKER_PATIENT_LINK_H_
