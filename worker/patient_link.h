// Repeats a call until the coordinator answers it, or there is no more point. Thread-safe.

#ifndef WORKER_PATIENT_LINK_H_
#define WORKER_PATIENT_LINK_H_

#include <atomic>
#include <chrono>
#include <functional>
#include <stop_token>

#include "worker/coordinator_link.h"

namespace bitrade {

class PatientLink {
 public:
  // `link` outlives this object.
  PatientLink(CoordinatorLink& link, std::chrono::nanoseconds give_up_after)
      : link_(link), give_up_after_(give_up_after) {}

  // The coordinator's answer or refusal, or else Cancelled if `cancel` is set, Unavailable once
  // `give_up_after` has passed, or a status that IsComplete recognises.
  template <typename Request>
  auto Call(const Request& request, const std::stop_token& cancel) {
    decltype(link_.Call(request, CallLimits{})) response;
    const absl::Status status = Repeat(cancel, [&](const CallLimits& limits) {
      response = link_.Call(request, limits);
      return response.status();
    });
    if (!status.ok()) response = status;
    return response;
  }

  // Whether the call ended because the coordinator has gone, leaving word that the run is complete.
  static bool IsComplete(const absl::Status& status) { return absl::IsAlreadyExists(status); }

 private:
  absl::Status Repeat(const std::stop_token& cancel,
                      const std::function<absl::Status(const CallLimits&)>& attempt);

  CoordinatorLink& link_;
  const std::chrono::nanoseconds give_up_after_;
  std::atomic<bool> ever_answered_ = false;
  std::atomic<bool> away_ = false;
};

}  // namespace bitrade

#endif  // WORKER_PATIENT_LINK_H_
