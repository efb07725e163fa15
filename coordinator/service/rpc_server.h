// Offers a dispatcher over gRPC, with health and reflection, to callers who have a token. One
// thread serves every connection. Not thread-safe.

#ifndef COORDINATOR_SERVICE_RPC_SERVER_H_
#define COORDINATOR_SERVICE_RPC_SERVER_H_

#include <memory>

#include "absl/status/statusor.h"
#include "common/util/address.h"
#include "coordinator/service/credentials.h"
#include "coordinator/service/dispatcher.h"

namespace bitrade {

struct RpcServerOptions {
  Address listen;  // Port 0 takes any free one.
  Credentials credentials;
  bool plaintext = false;
  int spare_descriptors = 0;  // Connections leave this many for the rest of the process.
};

class RpcServer {
 public:
  // `dispatcher` and `board` outlive the server.
  static absl::StatusOr<std::unique_ptr<RpcServer>> Start(const RpcServerOptions& options,
                                                          Dispatcher& dispatcher,
                                                          StatusBoard& board);

  // Stops the dispatcher too, since it holds calls that must be answered first.
  virtual ~RpcServer() = default;

  virtual int port() const = 0;
};

}  // namespace bitrade

#endif  // COORDINATOR_SERVICE_RPC_SERVER_H_
