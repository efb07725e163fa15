// Process-wide settings that both ends of the protocol want. Thread-safe.

#ifndef PROTO_GRPC_SETUP_H_
#define PROTO_GRPC_SETUP_H_

#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>

#include <cstdlib>
#include <mutex>

namespace bitrade {

// Silences the libraries' own logs unless GRPC_VERBOSITY is set. They repeat errors that we report
// once, and a stranger could fill the disk with them.
inline void QuietenGrpc() {
  static std::once_flag once;
  std::call_once(once, [] {
    if (std::getenv("GRPC_VERBOSITY") != nullptr) return;
    gpr_set_log_function([](gpr_log_func_args* /*message*/) {});
    google::protobuf::SetLogHandler(nullptr);
  });
}

}  // namespace bitrade

#endif  // PROTO_GRPC_SETUP_H_
