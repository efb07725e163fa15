// Process-wide settings that both ends of the protocol want. Thread-safe.

#ifndef PROTO_GRPC_SETUP_H_
#define PROTO_GRPC_SETUP_H_

#include <google/protobuf/stubs/logging.h>
#include <grpc/grpc.h>
#include <grpc/support/log.h>

#include <cstdlib>
#include <mutex>

#include "absl/synchronization/mutex.h"

namespace bitrade {

// Call before any other use of gRPC.
inline void SetUpGrpc() {
  static std::once_flag once;
  std::call_once(once, [] {
    // Debian's Abseil checks the order of every lock that gRPC takes, at a tenth of a call's cost.
    absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
    // The libraries' logs repeat errors that we report once, and a stranger could fill the disk.
    if (std::getenv("GRPC_VERBOSITY") == nullptr) {
      gpr_set_log_function([](gpr_log_func_args* /*message*/) {});
      google::protobuf::SetLogHandler(nullptr);
    }
    // Never undone. gRPC would otherwise shut down on a thread of its own whenever its last channel
    // closes: at each reconnection, and while the process exits.
    grpc_init();
  });
}

}  // namespace bitrade

#endif  // PROTO_GRPC_SETUP_H_
