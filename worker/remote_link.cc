#include "worker/remote_link.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <mutex>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/access/access_file.h"
#include "proto/bitrade.grpc.pb.h"
#include "proto/grpc_setup.h"

namespace bitrade {
namespace {

using Stub = v1::Coordinator::Stub;

struct Connection {
  Access access;
  std::shared_ptr<grpc::Channel> channel;
  std::unique_ptr<Stub> stub;
};

// gRPC wraps the cause in several layers of its own, each ended by a colon.
std::string Cause(const std::string& message) {
  if (!absl::StartsWith(message, "failed to connect")) return message;
  return message.substr(message.rfind(": ") + 2);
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
    return Invoke(&Stub::Heartbeat, request, limits);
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

  bool LeftComplete() override {
    const auto access = ReadAccess();
    return access.ok() && access->complete;
  }

 private:
  template <typename Request, typename Response>
  absl::StatusOr<Response> Invoke(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&,
                                                               Response*),
                                  const Request& request, const CallLimits& limits) {
    const auto connection = Connect();
    if (!connection.ok()) return connection.status();
    grpc::ClientContext context;
    context.AddMetadata("authorization", "Bearer " + (*connection)->access.token);
    context.set_deadline(gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                                      gpr_time_from_nanos(limits.timeout.count(), GPR_TIMESPAN)));
    const std::stop_callback canceller(limits.cancel, [&context] { context.TryCancel(); });
    Response response;
    const grpc::Status status = (*(*connection)->stub.*method)(&context, request, &response);
    if (status.ok()) return response;
    const absl::Status error(static_cast<absl::StatusCode>(status.error_code()),
                             status.error_message());
    return limits.cancel.stop_requested() ? error : Diagnose(*connection, error);
  }

  absl::StatusOr<Access> ReadAccess() const {
    auto access = ReadAccessFile(options_.access_file);
    if (absl::IsNotFound(access.status())) return absl::UnavailableError(access.status().message());
    if (access.ok() && options_.address) access->address = *options_.address;
    return access;
  }

  absl::StatusOr<std::shared_ptr<const Connection>> Connect() {
    const std::scoped_lock lock(mutex_);
    if (connection_ == nullptr) {
      auto access = ReadAccess();
      // A file that was good before is being copied over, or its server is away.
      if (!access.ok()) {
        return has_connected_ ? absl::UnavailableError(access.status().message()) : access.status();
      }
      const auto channel = MakeChannel(*access, options_.use_proxy);
      connection_ = std::make_shared<const Connection>(
          Connection{*std::move(access), channel, v1::Coordinator::NewStub(channel)});
      has_connected_ = true;
    }
    return connection_;
  }

  // Drops a connection that is of no more use, and puts its error in the user's terms.
  absl::Status Diagnose(const std::shared_ptr<const Connection>& connection,
                        const absl::Status& error) {
    if (!IsTransient(error) && !absl::IsUnauthenticated(error)) return error;
    const bool answered =
        absl::IsUnavailable(error) && connection->channel->GetState(false) == GRPC_CHANNEL_READY;
    const std::string where = ToString(connection->access.address);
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
    return absl::UnavailableError(
        absl::StrCat("no coordinator answers at ", where, " (", Cause(message), ")"));
  }

  const RemoteOptions options_;
  std::mutex mutex_;
  std::shared_ptr<const Connection> connection_;
  bool has_connected_ = false;
};

}  // namespace

std::shared_ptr<grpc::Channel> MakeChannel(const Access& access, bool use_proxy) {
  SetUpGrpc();
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, use_proxy ? 1 : 0);
  // A host that dies, or is cut off, closes no connection. These notice within five seconds.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 1500);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 3000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 3500);  // This is the limit on connecting.
  // With a shared pool, a new channel would inherit the old one's back-off.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);

  auto credentials = grpc::InsecureChannelCredentials();
  if (!access.certificate.empty()) {
    grpc::SslCredentialsOptions tls;
    tls.pem_root_certs = access.certificate;
    credentials = grpc::SslCredentials(tls);
    arguments.SetSslTargetNameOverride(kTlsName);
  }
  return grpc::CreateCustomChannel("dns:///" + ToString(access.address), credentials, arguments);
}

std::unique_ptr<RemoteLink> RemoteLink::Create(RemoteOptions options) {
  return std::make_unique<GrpcLink>(std::move(options));
}

}  // namespace bitrade
