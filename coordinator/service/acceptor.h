// Accepts connections on a thread of its own, and admits them to a server no faster than that gets
// through their handshakes. gRPC's own listener would take every descriptor, and never accept again
// once it had run out. Not thread-safe.

#ifndef COORDINATOR_SERVICE_ACCEPTOR_H_
#define COORDINATOR_SERVICE_ACCEPTOR_H_

#include <chrono>
#include <deque>
#include <functional>
#include <memory>
#include <stop_token>
#include <thread>
#include <vector>

#include "coordinator/service/listeners.h"
#include "coordinator/service/status_board.h"

namespace bitrade {

class Acceptor {
 public:
  // Takes over a non-blocking socket, and closes it in the end.
  using Admit = std::function<void(int connection)>;

  // A connection that would leave the process fewer than `spare_descriptors` is closed at once, and
  // counted on `board`, which outlives this object.
  Acceptor(std::unique_ptr<Listeners> listeners, int spare_descriptors, StatusBoard& board,
           Admit admit);

 private:
  using SteadyClock = std::chrono::steady_clock;

  struct Admitted {
    int connection;  // The server may have closed it since, so it is only ever polled.
    SteadyClock::time_point time;
  };

  void Serve(const std::stop_token& stop);
  // Returns false if the process has no descriptor or memory with which to accept.
  bool AcceptFrom(int listener);
  void WarnOfLimit();
  void AdmitNewest();
  int CountUnread();

  const std::unique_ptr<Listeners> listeners_;
  const int spare_descriptors_;
  StatusBoard& board_;
  const Admit admit_;
  std::vector<int> waiting_;       // Oldest first.
  std::deque<Admitted> admitted_;  // The latest few.
  SteadyClock::time_point next_warning_;
  std::jthread thread_;
};

}  // namespace bitrade

#endif  // COORDINATOR_SERVICE_ACCEPTOR_H_
