// Opens gRPC channels to a coordinator. Thread-safe.

#ifndef WORKER_DIAL_H_
#define WORKER_DIAL_H_

#include <chrono>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "common/access/access_file.h"
#include "worker/coordinator_link.h"

namespace grpc {
class Channel;
}

namespace bitrade {

struct DialOptions {
  bool use_proxy = false;  // Whether to obey https_proxy and its like.
  // Added to the times in which a coordinator must accept a connection and answer a ping.
  std::chrono::milliseconds slack{};
};

// A connection of its own to `address`, made when it is first used. Each call must still carry the
// token.
std::shared_ptr<grpc::Channel> MakeChannel(const Access& access, const Address& address,
                                           const DialOptions& options);

struct Dialled {
  Address address;
  std::shared_ptr<grpc::Channel> channel;
};

// The first of `addresses` that proves to be the coordinator's. Each is tried a moment after the
// one before, which is not given up. If there is only one, or all fail, the result is the first,
// on which a call will say what is wrong. Unavailable if that one has not even failed in time.
absl::StatusOr<Dialled> Dial(const Access& access, const std::vector<Address>& addresses,
                             const DialOptions& options, const CallLimits& limits);

}  // namespace bitrade

#endif  // WORKER_DIAL_H_
