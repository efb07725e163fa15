#include "worker/remote_link.h"

#include <grpcpp/channel.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/access/access_file.h"
#include "common/util/status_macros.h"
#include "proto/bitrade.grpc.pb.h"
#include "worker/dial.h"

namespace bitrade {
namespace {

using Stub = v1::Coordinator::Stub;

struct Connection {
  Access access;
  Address address;
  std::shared_ptr<grpc::Channel> channel;
  std::unique_ptr<Stub> stub;
};

// gRPC wraps the cause in several layers of its own, each ended by a colon.
std::string Cause(const std::string& message) {
  if (!absl::StartsWith(message, "failed to connect")) return message;
  return message.substr(message.rfind(": ") + 2);
}

absl::Status NoAnswer(const Access& access, const std::string& cause) {
  std::string where = ToString(access.address);
  for (const Address& other : access.other_addresses)
    absl::StrAppend(&where, " or ", ToString(other));
  return absl::UnavailableError(
      absl::StrCat("no coordinator answers at ", where, " (", cause, ")"));
}

class GrpcLink : public RemoteLink {
 public:
  explicit GrpcLink(RemoteOptions options) : options_(std::move(options)) {}

  absl::StatusOr<v1::JoinResponse> Call(const v1::JoinRequest& request,
                                        const CallLimits& limits) override {
    return Invoke(&Stub::Join, request, limits);
  }
  absl::StatusOr<v1::LeaseJobsResponse> Call(const v1::LeaseJobsRequest& request,
                                             const CallLimits& limits) override {
    return Invoke(&Stub::LeaseJobs, request, limits);
  }
  absl::StatusOr<v1::HeartbeatResponse> Call(const v1::HeartbeatRequest& request,
                                             const CallLimits& limits) override {
    auto response = Invoke(&Stub::Heartbeat, request, limits);
    if (response.ok()) {
      slack_ = ReconnectTime(*response);
      in_touch_ = true;
    }
    return response;
  }
  absl::StatusOr<v1::ReportResponse> Call(const v1::ReportRequest& request,
                                          const CallLimits& limits) override {
    return Invoke(&Stub::Report, request, limits);
  }
  absl::StatusOr<v1::ReleaseResponse> Call(const v1::ReleaseRequest& request,
                                           const CallLimits& limits) override {
    return Invoke(&Stub::Release, request, limits);
  }
  absl::StatusOr<v1::RunStatus> Call(const v1::GetStatusRequest& request,
                                     const CallLimits& limits) override {
    return Invoke(&Stub::GetStatus, request, limits);
  }
  absl::StatusOr<v1::RetryResponse> Call(const v1::RetryRequest& request,
                                         const CallLimits& limits) override {
    return Invoke(&Stub::Retry, request, limits);
  }
  absl::StatusOr<v1::RepairResponse> Call(const v1::RepairRequest& request,
                                          const CallLimits& limits) override {
    return Invoke(&Stub::Repair, request, limits);
  }

  Notice LastNotice() const override { return notice_; }

 private:
  template <typename Request, typename Response>
  absl::StatusOr<Response> Invoke(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&,
                                                               Response*),
                                  const Request& request, const CallLimits& limits) {
    const auto connection = Connect(limits);
    if (!connection.ok()) return connection.status();
    grpc::ClientContext context;
    context.AddMetadata("authorization", "Bearer " + (*connection)->access.token);
    context.set_deadline(gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                                      gpr_time_from_nanos(limits.timeout.count(), GPR_TIMESPAN)));
    const std::stop_callback canceller(limits.cancel, [&context] { context.TryCancel(); });
    Response response;
    const grpc::Status status = (*(*connection)->stub.*method)(&context, request, &response);
    if (status.ok()) {
      notice_ = Notice::kNone;
      return response;
    }
    const absl::Status error(static_cast<absl::StatusCode>(status.error_code()),
                             status.error_message());
    return limits.cancel.stop_requested() ? error : Diagnose(*connection, error);
  }

  // Requires `mutex_`.
  absl::StatusOr<Access> ReadAccess() {
    auto access = ReadAccessFile(options_.access_file);
    // A file that was good before is being copied over, or its server is away.
    if (absl::IsNotFound(access.status()) || (!access.ok() && last_access_)) {
      return absl::UnavailableError(access.status().message());
    }
    if (!access.ok()) return access;
    if (options_.address) {
      access->address = *options_.address;
      access->other_addresses.clear();
    }
    notice_ = access->complete                                           ? Notice::kComplete
              : last_access_ && last_access_->waiting != access->waiting ? Notice::kStarting
                                                                         : Notice::kNone;
    last_access_ = *access;
    return access;
  }

  absl::StatusOr<std::shared_ptr<const Connection>> Connect(const CallLimits& limits) {
    const std::scoped_lock lock(mutex_);
    if (connection_ != nullptr) {
      // gRPC would reconnect at once, and so would every other worker of a restarted coordinator.
      if (!in_touch_ || connection_->channel->GetState(false) == GRPC_CHANNEL_READY)
        return connection_;
      in_touch_ = false;
      return NoAnswer(std::exchange(connection_, nullptr)->access, "the connection was closed");
    }
    in_touch_ = false;
    notice_ = Notice::kNone;
    ASSIGN_OR_RETURN(Access access, ReadAccess());
    std::vector<Address> addresses = access.other_addresses;
    addresses.insert(addresses.begin(), access.address);
    if (const auto last = std::ranges::find(addresses, last_address_); last != addresses.end()) {
      std::rotate(addresses.begin(), last, last + 1);
    }
    const auto dialled = Dial(access, addresses, {options_.use_proxy, slack_}, limits);
    if (!dialled.ok()) return NoAnswer(access, std::string(dialled.status().message()));
    last_address_ = dialled->address;
    connection_ = std::make_shared<const Connection>(
        Connection{std::move(access), dialled->address, dialled->channel,
                   v1::Coordinator::NewStub(dialled->channel)});
    return connection_;
  }

  // Drops a connection that is of no more use, and puts its error in the user's terms.
  absl::Status Diagnose(const std::shared_ptr<const Connection>& connection,
                        const absl::Status& error) {
    if (!IsTransient(error) && !absl::IsUnauthenticated(error)) return error;
    const bool answered =
        absl::IsUnavailable(error) && connection->channel->GetState(false) == GRPC_CHANNEL_READY;
    const std::string where = ToString(connection->address);
    const std::string message(error.message());
    if (answered) {
      return absl::UnavailableError(
          absl::StrCat("the coordinator at ", where, " is unavailable (", message, ")"));
    }
    {
      const std::scoped_lock lock(mutex_);
      if (connection_ == connection) connection_ = nullptr;
    }
    const bool foreign = absl::StrContains(absl::AsciiStrToLower(message), "certificate verify");
    if (foreign || absl::IsUnauthenticated(error)) {
      return absl::UnauthenticatedError(absl::StrCat(
          "the coordinator at ", where, foreign ? " has another certificate" : " refused the token",
          ", so ", options_.access_file,
          " belongs to another run; use that coordinator's own file"));
    }
    return NoAnswer(connection->access, Cause(message));
  }

  const RemoteOptions options_;
  std::atomic<Notice> notice_ = Notice::kNone;
  // A coordinator with many workers may be slow to answer without being dead.
  std::atomic<std::chrono::milliseconds> slack_{};
  std::atomic<bool> in_touch_ = false;  // A heartbeat has been answered on this connection.

  std::mutex mutex_;  // Guards all below.
  std::shared_ptr<const Connection> connection_;
  std::optional<Access> last_access_;
  Address last_address_;  // Tried first.
};

}  // namespace

std::unique_ptr<RemoteLink> RemoteLink::Create(RemoteOptions options) {
  return std::make_unique<GrpcLink>(std::move(options));
}

}  // namespace bitrade
