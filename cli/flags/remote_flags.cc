#include "cli/flags/remote_flags.h"

#include "cli/flags/command.h"
#include "common/access/access_file.h"
#include "common/util/host_limits.h"
#include "common/util/status_macros.h"

namespace bitrade {

Flag& DeclareRemoteOptions(Flags& flags, RemoteOptions& options) {
  Flag& access_file = flags.Text("--access-file", "FILE", options.access_file,
                                 "The file in which the coordinator says how to reach it");
  flags.Parsed("--connect", "HOST:PORT", options.address, ParseFullAddress,
               "Use this address instead of the one in the access file");
  flags.Switch("--use-proxy", options.use_proxy,
               "Connect through the proxy in https_proxy or http_proxy");
  return access_file;
}

void RemoteFlags::Declare(Flags& flags) {
  DeclareRemoteOptions(flags, options_);
  flags.Time("--timeout", timeout_, std::chrono::milliseconds(1),
             "How long to wait for the coordinator's answer");
}

absl::StatusOr<std::unique_ptr<RemoteLink>> RemoteFlags::Connect() const {
  // A file that is missing now is more likely a slip than a coordinator yet to start.
  RETURN_IF_ERROR(AsWrongCall(ReadAccessFile(options_.access_file).status()));
  RETURN_IF_ERROR(MakeRoomForGrpc(/*threads=*/0));
  return RemoteLink::Create(options_);
}

}  // namespace bitrade
