// Finds out why an address cannot be listened on, which gRPC does not say. Thread-safe.

#ifndef COORDINATOR_SERVICE_LISTEN_CHECK_H_
#define COORDINATOR_SERVICE_LISTEN_CHECK_H_

#include "absl/status/status.h"
#include "common/util/address.h"

namespace bitrade {

// FailedPrecondition if the port is taken, naming its owner as far as this user may know it.
// InvalidArgument if the host is unknown or is not this one, or the port is forbidden.
absl::Status CheckCanListen(const Address& address);

}  // namespace bitrade

#endif  // COORDINATOR_SERVICE_LISTEN_CHECK_H_
