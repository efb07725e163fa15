#include "coordinator/web/status_server_gate.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstddef>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>

namespace bitrade {
namespace {

using Clock = std::chrono::steady_clock;

constexpr size_t kMaxRequestBytes = 32 << 10;
constexpr std::chrono::seconds kTimeToAsk(5);
constexpr std::chrono::seconds kTimeToFinish(30);
constexpr std::chrono::milliseconds kRetryInterval(100);
constexpr int kSocketFlags = SOCK_NONBLOCK | SOCK_CLOEXEC;
constexpr std::string_view kEndOfHead = "\r\n\r\n";

// Reads and writes a socket until a deadline, or until the gate closes.
class TimedSocket {
 public:
  TimedSocket(int socket, Clock::time_point deadline, const std::atomic<bool>& closing)
      : socket_(socket), deadline_(deadline), closing_(closing) {}

  // Appends what comes next. False at the end.
  bool Receive(std::string& text) const {
    char data[4096];
    const ssize_t size = Await(POLLIN) ? recv(socket_, data, sizeof data, 0) : 0;
    if (size > 0) text.append(data, size);
    return size > 0;
  }

  bool Send(std::string_view text) const {
    while (!text.empty() && Await(POLLOUT)) {
      const ssize_t sent = send(socket_, text.data(), text.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
      if (sent < 0 && errno != EAGAIN) break;
      text.remove_prefix(std::max<ssize_t>(sent, 0));
    }
    return text.empty();
  }

 private:
  bool Await(short event) const {
    pollfd watched = {.fd = socket_, .events = event, .revents = 0};
    while (!closing_ && Clock::now() < deadline_) {
      if (poll(&watched, 1, kRetryInterval.count()) > 0) return true;
    }
    return false;
  }

  const int socket_;
  const Clock::time_point deadline_;
  const std::atomic<bool>& closing_;
};

// The request without its headers and body. No answer depends on them, and with them httplib would
// compress at Brotli's slowest level, and copy the page for each range.
std::optional<std::string> ReceiveRequest(const TimedSocket& client) {
  std::string head;
  for (size_t searched = 0; head.find(kEndOfHead, searched) == std::string::npos;) {
    searched = head.size() - std::min(head.size(), kEndOfHead.size());
    if (head.size() >= kMaxRequestBytes || !client.Receive(head)) return std::nullopt;
  }
  return head.substr(0, head.find_first_of("\r\n")).append(kEndOfHead);
}

// Waits for room in the server's backlog, which is shorter than kThreads.
bool Connect(int socket, const std::string& path) {
  const timeval patience = {.tv_sec = kTimeToAsk.count(), .tv_usec = 0};
  setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
  sockaddr_un address = {.sun_family = AF_UNIX, .sun_path = {}};
  const size_t length = path.copy(address.sun_path, sizeof address.sun_path);
  return connect(socket, reinterpret_cast<sockaddr*>(&address),
                 offsetof(sockaddr_un, sun_path) + length) == 0;
}

absl::StatusOr<int> Listen(const addrinfo& address) {
  const int listener = socket(address.ai_family, SOCK_STREAM | kSocketFlags, 0);
  const auto set = [listener](int level, int option, int value) {
    setsockopt(listener, level, option, &value, sizeof value);
  };
  if (listener >= 0) {
    set(SOL_SOCKET, SO_REUSEADDR, 1);
    set(IPPROTO_IPV6, IPV6_V6ONLY, 0);
    // A browser's spare connections say nothing, and would each hold a thread.
    set(IPPROTO_TCP, TCP_DEFER_ACCEPT, kTimeToFinish.count());
    if (bind(listener, address.ai_addr, address.ai_addrlen) == 0 &&
        listen(listener, SOMAXCONN) == 0) {
      return listener;
    }
  }
  const std::string cause = std::generic_category().message(errno);
  if (listener >= 0) close(listener);
  return absl::UnavailableError(cause);
}

}  // namespace

absl::StatusOr<std::unique_ptr<RequestGate>> RequestGate::Open(const Address& address,
                                                               std::string server_path) {
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(address.host.c_str(), std::to_string(address.port).c_str(), &hints, &found)) {
    return absl::UnavailableError("unknown host");
  }
  absl::StatusOr<int> listener;
  for (const addrinfo* next = found; next != nullptr && !listener.ok(); next = next->ai_next) {
    listener = Listen(*next);
  }
  freeaddrinfo(found);
  if (!listener.ok()) return listener.status();
  return std::unique_ptr<RequestGate>(new RequestGate(*listener, std::move(server_path)));
}

RequestGate::RequestGate(int listener, std::string server_path)
    : listener_(listener), server_path_(std::move(server_path)) {
  for (int i = 0; i < kThreads; ++i) threads_.emplace_back([this] { AcceptUntilClosed(); });
}

RequestGate::~RequestGate() {
  closing_ = true;
  shutdown(listener_, SHUT_RDWR);  // Wakes the threads that wait for a connection.
  for (std::thread& thread : threads_) thread.join();
  close(listener_);
}

int RequestGate::port() const {
  sockaddr_in6 address{};  // The port is in the same place for IPv4.
  socklen_t length = sizeof address;
  getsockname(listener_, reinterpret_cast<sockaddr*>(&address), &length);
  return ntohs(address.sin6_port);
}

void RequestGate::AcceptUntilClosed() const {
  pollfd watched = {.fd = listener_, .events = POLLIN, .revents = 0};
  while (!closing_) {
    poll(&watched, 1, /*timeout=*/-1);
    // The socket for the server comes first, so that a client who finds the process out of
    // descriptors waits in the backlog and is not dropped.
    const int server = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const int client = server < 0 ? -1 : accept4(listener_, nullptr, nullptr, kSocketFlags);
    const bool starved = client < 0 && errno != EAGAIN && errno != EINVAL;
    if (client >= 0) {
      Relay(client, server);
      close(client);
    }
    if (server >= 0) close(server);
    if (starved) std::this_thread::sleep_for(kRetryInterval);
  }
}

void RequestGate::Relay(int client, int server) const {
  const Clock::time_point start = Clock::now();
  const auto request = ReceiveRequest(TimedSocket(client, start + kTimeToAsk, closing_));
  const TimedSocket to_server(server, start + kTimeToFinish, closing_);
  if (!request || !Connect(server, server_path_) || !to_server.Send(*request)) return;
  std::string answer;
  while (to_server.Receive(answer)) continue;
  TimedSocket(client, start + kTimeToFinish, closing_).Send(answer);
}

}  // namespace bitrade
