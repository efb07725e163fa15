#include "coordinator/service/acceptor.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/util/host_limits.h"
#include "common/util/log.h"
#include "common/util/stop_signal.h"

namespace bitrade {
namespace {

using std::chrono::milliseconds;

// Calls on established connections wait behind no more handshakes than this.
constexpr int kMaxUnread = 8;
constexpr size_t kAdmittedWatched = 32;
constexpr milliseconds kTimeWatched(1000);
constexpr int kAcceptsPerTurn = 256;
constexpr milliseconds kSweepInterval(500);
constexpr milliseconds kPauseWhenStarved(100);
constexpr std::chrono::minutes kWarningInterval(1);

bool Has(int socket, short event) {
  pollfd watched{.fd = socket, .events = event, .revents = 0};
  return poll(&watched, 1, /*timeout=*/0) > 0 && (watched.revents & event) != 0;
}

// A client that has given up is not worth a handshake.
bool CloseIfAbandoned(int connection) {
  if (!Has(connection, POLLRDHUP)) return false;
  close(connection);
  return true;
}

}  // namespace

Acceptor::Acceptor(std::unique_ptr<Listeners> listeners, int spare_descriptors, StatusBoard& board,
                   Admit admit)
    : listeners_(std::move(listeners)),
      spare_descriptors_(spare_descriptors),
      board_(board),
      admit_(std::move(admit)),
      thread_(std::bind_front(&Acceptor::Serve, this)) {}

void Acceptor::Serve(const std::stop_token& stop) {
  std::vector<pollfd> watched;
  for (const int socket : listeners_->sockets) watched.push_back({socket, POLLIN, 0});
  const std::stop_callback waker(stop, [this] {
    for (const int socket : listeners_->sockets) shutdown(socket, SHUT_RDWR);
  });
  SteadyClock::time_point next_sweep;
  while (!stop.stop_requested()) {
    poll(watched.data(), watched.size(), waiting_.empty() ? -1 : 1);
    for (const int socket : listeners_->sockets) {
      if (!AcceptFrom(socket)) SleepUnlessStopped(kPauseWhenStarved, stop);
    }
    AdmitNewest();
    if (SteadyClock::now() >= next_sweep) {
      std::erase_if(waiting_, CloseIfAbandoned);
      next_sweep = SteadyClock::now() + kSweepInterval;
    }
  }
  for (const int connection : waiting_) close(connection);
}

bool Acceptor::AcceptFrom(int listener) {
  for (int i = 0; i < kAcceptsPerTurn; ++i) {
    const int connection = accept4(listener, nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (connection < 0) {
      const int error = errno;
      if (error == EMFILE) WarnOfLimit();
      return error != EMFILE && error != ENFILE && error != ENOBUFS && error != ENOMEM;
    }
    // The kernel gives out the lowest free number, so this keeps the highest ones free. The limit
    // is read each time, since prlimit can change it.
    if (connection >= FileLimit() - spare_descriptors_) {
      close(connection);
      board_.CountTurnedAway();
      WarnOfLimit();
      continue;
    }
    const int on = 1;
    setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    std::erase_if(admitted_,
                  [connection](const Admitted& old) { return old.connection == connection; });
    waiting_.push_back(connection);
  }
  return true;
}

void Acceptor::WarnOfLimit() {
  if (SteadyClock::now() < next_warning_) return;
  next_warning_ = SteadyClock::now() + kWarningInterval;
  LogWarning(absl::StrCat("turning connections away, since each worker needs one: ",
                          OutOfFilesError().message()));
}

// In a crowd, the oldest client is the one most likely to give up in mid-handshake. Taking them in
// order of arrival could keep the server busy and let nobody in.
void Acceptor::AdmitNewest() {
  if (waiting_.empty()) return;
  for (int room = kMaxUnread - CountUnread(); room > 0 && !waiting_.empty();) {
    const int connection = waiting_.back();
    waiting_.pop_back();
    if (CloseIfAbandoned(connection)) continue;
    admitted_.push_back({connection, SteadyClock::now()});
    admit_(connection);
    --room;
  }
}

// The server does not say how far behind it is, but bytes that it has yet to read do.
int Acceptor::CountUnread() {
  while (admitted_.size() > kAdmittedWatched ||
         (!admitted_.empty() && SteadyClock::now() - admitted_.front().time > kTimeWatched)) {
    admitted_.pop_front();
  }
  return static_cast<int>(std::ranges::count_if(
      admitted_, [](const Admitted& recent) { return Has(recent.connection, POLLIN); }));
}

}  // namespace bitrade
