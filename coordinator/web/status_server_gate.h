// Stands between the network and an HTTP server, so that the server never meets a slow or oversized
// request. cpp-httplib has no setting for either: it lets a client send without end, or a byte at a
// time for ever, which would cost the coordinator its memory or delay its exit. Thread-safe.

#ifndef COORDINATOR_WEB_STATUS_SERVER_GATE_H_
#define COORDINATOR_WEB_STATUS_SERVER_GATE_H_

#include <atomic>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"
#include "common/util/address.h"

namespace bitrade {

class RequestGate {
 public:
  // The most requests that are served at once. Other connections wait in the kernel's backlog,
  // where they take no descriptor that a worker may need.
  static constexpr int kThreads = 8;

  // Listens on `address`, and passes the first line of each request to the Unix socket
  // `server_path`. The server must close the connection once it has answered. Unavailable, with the
  // bare cause, if the address cannot be had.
  static absl::StatusOr<std::unique_ptr<RequestGate>> Open(const Address& address,
                                                           std::string server_path);

  // Drops every connection, however slow its client.
  ~RequestGate();

  // The port that was really taken.
  int port() const;

 private:
  RequestGate(int listener, std::string server_path);

  void AcceptUntilClosed() const;
  void Relay(int client, int server) const;

  const int listener_;
  const std::string server_path_;
  std::atomic<bool> closing_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace bitrade

#endif  // COORDINATOR_WEB_STATUS_SERVER_GATE_H_
