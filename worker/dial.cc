#include "worker/dial.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>

#include "proto/grpc_setup.h"

namespace bitrade {
namespace {

using std::chrono::milliseconds;
using SteadyClock = std::chrono::steady_clock;

constexpr milliseconds kTimeToConnect(3500);
constexpr milliseconds kHeadStart(150);
constexpr int kPollMilliseconds = 10;

}  // namespace

std::shared_ptr<grpc::Channel> MakeChannel(const Access& access, const Address& address,
                                           const DialOptions& options) {
  SetUpGrpc();
  const auto slack = static_cast<int>(options.slack.count());
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, options.use_proxy ? 1 : 0);
  // A host that dies, or is cut off, closes no connection. These notice within five seconds.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 1500 + slack);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 3000 + slack);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // Despite its name, this is the limit on connecting.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS,
                   static_cast<int>(kTimeToConnect.count()) + slack);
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
  return grpc::CreateCustomChannel("dns:///" + ToString(address), credentials, arguments);
}

absl::StatusOr<Dialled> Dial(const Access& access, const std::vector<Address>& addresses,
                             const DialOptions& options, const CallLimits& limits) {
  std::vector<Dialled> tried = {{addresses[0], MakeChannel(access, addresses[0], options)}};
  if (addresses.size() == 1) return tried[0];

  const SteadyClock::time_point deadline = SteadyClock::now() + limits.timeout;
  SteadyClock::time_point last_start = SteadyClock::now();
  while (!limits.cancel.stop_requested() && SteadyClock::now() < deadline) {
    grpc::Channel* pending = nullptr;
    grpc_connectivity_state pending_state{};
    for (const Dialled& attempt : tried) {
      const grpc_connectivity_state state = attempt.channel->GetState(/*try_to_connect=*/true);
      if (state == GRPC_CHANNEL_READY) return attempt;
      if (state == GRPC_CHANNEL_TRANSIENT_FAILURE) continue;
      pending = attempt.channel.get();
      pending_state = state;
    }
    const auto waited = SteadyClock::now() - last_start;
    if (tried.size() < addresses.size() && (pending == nullptr || waited >= kHeadStart)) {
      const Address& next = addresses[tried.size()];
      tried.push_back({next, MakeChannel(access, next, options)});
      last_start = SteadyClock::now();
    } else if (pending == nullptr || waited >= kTimeToConnect + options.slack) {
      break;
    } else {
      // Waiting on one channel drives them all.
      pending->WaitForStateChange(
          pending_state, gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                                      gpr_time_from_millis(kPollMilliseconds, GPR_TIMESPAN)));
    }
  }
  if (tried[0].channel->GetState(false) == GRPC_CHANNEL_TRANSIENT_FAILURE) return tried[0];
  return absl::UnavailableError("timed out");
}

}  // namespace bitrade
