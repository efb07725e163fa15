// Serves a run's status over HTTP: a read-only page at /, Prometheus metrics at /metrics, and at
// /healthz an answer that fails during a stall. It is given nothing but the status, so it cannot
// reveal a token or change the run. Thread-safe.

#ifndef COORDINATOR_WEB_STATUS_SERVER_H_
#define COORDINATOR_WEB_STATUS_SERVER_H_

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

class StatusServer {
 public:
  // Called for each request, from several threads at once.
  using Source = std::function<absl::StatusOr<v1::RunStatus>()>;

  // Listens on `address`, as ParseAddress reads it. No host means loopback, and no port or 0
  // any free one. InvalidArgument if it is malformed; Unavailable if it cannot be had.
  static absl::StatusOr<std::unique_ptr<StatusServer>> Start(const std::string& address,
                                                             Source source);

  // Fails as Start would on a malformed address, without listening.
  static absl::Status CheckAddress(const std::string& address);

  // Stops listening. `source` is not called once this has returned.
  virtual ~StatusServer() = default;

  // "http://HOST:PORT/", with the port that was really taken.
  virtual std::string url() const = 0;
};

}  // namespace bitrade

#endif  // COORDINATOR_WEB_STATUS_SERVER_H_
