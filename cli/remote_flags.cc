#include "cli/remote_flags.h"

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

}  // namespace bitrade
