// Joins a worker to a dispatcher in the same process: the protocol's messages, with no socket.
// Thread-safe.

#ifndef CLI_COMMANDS_LOCAL_LINK_H_
#define CLI_COMMANDS_LOCAL_LINK_H_

#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>

#include "coordinator/service/dispatcher.h"
#include "worker/coordinator_link.h"

namespace bitrade {

class LocalLink : public CoordinatorLink {
 public:
  explicit LocalLink(Dispatcher& dispatcher) : dispatcher_(dispatcher) {}

  absl::StatusOr<v1::JoinResponse> Call(const v1::JoinRequest& request,
                                        const CallLimits& limits) override {
    return Invoke<v1::JoinResponse>(request, limits);
  }
  absl::StatusOr<v1::LeaseJobsResponse> Call(const v1::LeaseJobsRequest& request,
                                             const CallLimits& limits) override {
    return Invoke<v1::LeaseJobsResponse>(request, limits);
  }
  absl::StatusOr<v1::HeartbeatResponse> Call(const v1::HeartbeatRequest& request,
                                             const CallLimits& limits) override {
    return Invoke<v1::HeartbeatResponse>(request, limits);
  }
  absl::StatusOr<v1::ReportResponse> Call(const v1::ReportRequest& request,
                                          const CallLimits& limits) override {
    return Invoke<v1::ReportResponse>(request, limits);
  }
  absl::StatusOr<v1::ReleaseResponse> Call(const v1::ReleaseRequest& request,
                                           const CallLimits& limits) override {
    return Invoke<v1::ReleaseResponse>(request, limits);
  }

 private:
  template <typename Response, typename Request>
  absl::StatusOr<Response> Invoke(const Request& request, const CallLimits& limits) {
    // Shared, since the reply may come after the caller has stopped waiting.
    struct Mailbox {
      std::mutex mutex;
      std::condition_variable_any filled;
      std::optional<absl::StatusOr<Response>> response;
    };
    const auto mailbox = std::make_shared<Mailbox>();
    const auto reply = [mailbox](absl::StatusOr<Response> response) {
      const std::scoped_lock lock(mailbox->mutex);
      mailbox->response = std::move(response);
      mailbox->filled.notify_one();
    };
    dispatcher_.Submit(PendingCall<Request, Response>{request, reply, limits.cancel});

    std::unique_lock lock(mailbox->mutex);
    if (mailbox->filled.wait_for(lock, limits.cancel, limits.timeout,
                                 [&mailbox] { return mailbox->response.has_value(); })) {
      return *std::move(mailbox->response);
    }
    return absl::DeadlineExceededError("the database is slow to answer");
  }

  Dispatcher& dispatcher_;
};

}  // namespace bitrade

#endif  // CLI_COMMANDS_LOCAL_LINK_H_
