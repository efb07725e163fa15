// Listens on an address, or says why that cannot be done. Thread-safe.

#ifndef COORDINATOR_SERVICE_LISTENERS_H_
#define COORDINATOR_SERVICE_LISTENERS_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "common/util/address.h"

namespace bitrade {

// Non-blocking sockets that listen on one port.
struct Listeners {
  Listeners() = default;
  Listeners(const Listeners&) = delete;
  Listeners& operator=(const Listeners&) = delete;
  ~Listeners();

  std::vector<int> sockets;
  int port = 0;
};

// Port 0 takes any free one. FailedPrecondition if the port is taken, naming its owner as far as
// this user may know it. InvalidArgument if the host is unknown or is not this one, or the port is
// forbidden.
absl::StatusOr<std::unique_ptr<Listeners>> ListenOn(const Address& address);

}  // namespace bitrade

#endif  // COORDINATOR_SERVICE_LISTENERS_H_
