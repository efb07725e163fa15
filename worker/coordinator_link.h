// A worker's line to its coordinator, with one method for each call that it makes in
// proto/bitrade.proto. Thread-safe.

#ifndef WORKER_COORDINATOR_LINK_H_
#define WORKER_COORDINATOR_LINK_H_

#include <algorithm>
#include <chrono>
#include <stop_token>

#include "absl/status/statusor.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

// A call that ends by either limit may still have taken effect.
struct CallLimits {
  std::chrono::nanoseconds timeout;
  std::stop_token cancel{};
};

// What a coordinator that does not answer has written in the access file.
enum class Notice {
  kNone,
  kStarting,  // It is alive, and waits for its database.
  kComplete,
};

class CoordinatorLink {
 public:
  virtual ~CoordinatorLink() = default;

  // Each makes one attempt, and blocks until it ends.
  virtual absl::StatusOr<v1::JoinResponse> Call(const v1::JoinRequest& request,
                                                const CallLimits& limits) = 0;
  virtual absl::StatusOr<v1::LeaseJobsResponse> Call(const v1::LeaseJobsRequest& request,
                                                     const CallLimits& limits) = 0;
  virtual absl::StatusOr<v1::HeartbeatResponse> Call(const v1::HeartbeatRequest& request,
                                                     const CallLimits& limits) = 0;
  virtual absl::StatusOr<v1::ReportResponse> Call(const v1::ReportRequest& request,
                                                  const CallLimits& limits) = 0;
  virtual absl::StatusOr<v1::ReleaseResponse> Call(const v1::ReleaseRequest& request,
                                                   const CallLimits& limits) = 0;

  // What the last attempt to connect found out. Ask after a call has failed.
  virtual Notice LastNotice() const { return Notice::kNone; }
};

// HeartbeatResponse.reconnect_seconds, within reason.
inline std::chrono::milliseconds ReconnectTime(const v1::HeartbeatResponse& response) {
  constexpr double kMaxSeconds = 300;
  const double seconds = response.reconnect_seconds();  // May be anything, NaN included.
  return std::chrono::milliseconds(
      seconds > 0 ? static_cast<int64_t>(1000 * std::min(seconds, kMaxSeconds)) : 0);
}

// Whether the same call may succeed later.
inline bool IsTransient(const absl::Status& status) {
  // A connection that breaks in mid-call ends in any of these.
  return absl::IsUnavailable(status) || absl::IsDeadlineExceeded(status) ||
         absl::IsCancelled(status) || absl::IsUnknown(status) || absl::IsInternal(status);
}

}  // namespace bitrade

#endif  // WORKER_COORDINATOR_LINK_H_
