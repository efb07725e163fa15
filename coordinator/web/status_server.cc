#include "coordinator/web/status_server.h"

#include <httplib.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <system_error>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/util/address.h"
#include "coordinator/web/assets.h"
#include "coordinator/web/metrics.h"
#include "coordinator/web/page.h"

namespace bitrade {
namespace {

constexpr int kThreads = 8;
constexpr size_t kMaxWaiting = 64;  // Connections; each takes a descriptor that a worker may need.
constexpr size_t kMaxRequestBytes = 32 << 10;
constexpr std::chrono::seconds kTimeToAsk(5);
constexpr std::chrono::seconds kTimeToFinish(30);

// One request and its answer. The library's own stream lets a client send without end, or a byte
// at a time for ever, which would cost the coordinator its memory or delay its exit.
class BoundedStream : public httplib::Stream {
 public:
  // Gives up as soon as `listener` is closed.
  BoundedStream(int socket, const std::atomic<int>& listener)
      : socket_(socket), listener_(listener) {}

  bool is_readable() const override { return Await(POLLIN, start_ + kTimeToAsk); }
  bool is_writable() const override { return Await(POLLOUT, start_ + kTimeToFinish); }

  ssize_t read(char* data, size_t size) override {
    if (received_ >= kMaxRequestBytes || !is_readable()) return -1;
    received_ += size;
    return recv(socket_, data, size, MSG_DONTWAIT);
  }

  ssize_t write(const char* data, size_t size) override {
    for (size_t sent = 0; sent < size;) {
      if (!is_writable()) return -1;
      const ssize_t more = send(socket_, data + sent, size - sent, MSG_DONTWAIT | MSG_NOSIGNAL);
      if (more < 0 && errno != EAGAIN) return -1;
      sent += std::max<ssize_t>(more, 0);
    }
    return static_cast<ssize_t>(size);
  }

  void get_remote_ip_and_port(std::string&, int&) const override {}
  void get_local_ip_and_port(std::string&, int&) const override {}
  int socket() const override { return socket_; }

 private:
  using Clock = std::chrono::steady_clock;

  bool Await(short event, Clock::time_point deadline) const {
    pollfd watched = {.fd = socket_, .events = event, .revents = 0};
    while (listener_ != INVALID_SOCKET && Clock::now() < deadline) {
      if (poll(&watched, 1, /*timeout=*/100) > 0) return true;
    }
    return false;
  }

  const int socket_;
  const std::atomic<int>& listener_;
  const Clock::time_point start_ = Clock::now();
  size_t received_ = 0;
};

void Refuse(int code, const std::string& reason, httplib::Response& response) {
  response.status = code;
  response.set_content(reason + "\n", "text/plain; charset=utf-8");
}

void Answer(const StatusServer::Source& source, const httplib::Request& request,
            httplib::Response& response) {
  if (request.method != "GET" && request.method != "HEAD") {
    response.set_header("Allow", "GET, HEAD");
    return Refuse(405, "This page is read-only.", response);
  }
  if (request.path == "/page.css") return response.set_content(kPageCss, "text/css");
  if (request.path == "/page.js") return response.set_content(kPageJs, "text/javascript");
  if (request.path != "/" && request.path != "/metrics") {
    return Refuse(404, "The status page is at / and the metrics at /metrics.", response);
  }
  const auto status = source();
  if (!status.ok()) return Refuse(503, std::string(status.status().message()), response);
  if (request.path == "/") {
    response.set_content(RenderPage(*status), "text/html; charset=utf-8");
  } else {
    response.set_content(RenderMetrics(*status), "text/plain; version=0.0.4; charset=utf-8");
  }
}

// Stops accepting while too many connections wait, which leaves them in the kernel's backlog.
class BoundedPool : public httplib::ThreadPool {
 public:
  BoundedPool() : ThreadPool(kThreads) {}

  void enqueue(std::function<void()> task) override {
    while (waiting_ >= kMaxWaiting) std::this_thread::sleep_for(std::chrono::milliseconds(10));
    ++waiting_;
    ThreadPool::enqueue([this, task = std::move(task)] {
      --waiting_;
      task();
    });
  }

 private:
  std::atomic<size_t> waiting_ = 0;
};

class HttpServer : public StatusServer, private httplib::Server {
 public:
  HttpServer(Address address, Source source) : address_(std::move(address)) {
    new_task_queue = [] { return new BoundedPool; };
    // The default, SO_REUSEPORT, would let two coordinators share a port without a word.
    set_socket_options([](int socket) {
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    set_default_headers({
        {"Cache-Control", "no-store"},
        {"Content-Security-Policy",
         "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; "
         "img-src data:; base-uri 'none'"},
        {"X-Content-Type-Options", "nosniff"},
    });
    // Answering before routing means that no request body is ever read.
    set_pre_routing_handler(
        [source = std::move(source)](const httplib::Request& request, httplib::Response& response) {
          Answer(source, request, response);
          return HandlerResponse::Handled;
        });
  }

  ~HttpServer() override {
    stop();
    if (thread_.joinable()) thread_.join();
  }

  absl::Status Listen() {
    errno = 0;
    if (address_.port == 0) {
      address_.port = std::max(0, bind_to_any_port(address_.host));
    } else {
      bind_to_port(address_.host, address_.port);
    }
    if (svr_sock_ == INVALID_SOCKET) {
      const bool from_bind = errno == EADDRINUSE || errno == EADDRNOTAVAIL || errno == EACCES;
      const std::string cause = from_bind ? std::generic_category().message(errno) : "unknown host";
      return absl::UnavailableError(absl::StrCat("cannot serve the status page on ",
                                                 ToString(address_), ": ", cause,
                                                 "; choose another address"));
    }
    ::listen(svr_sock_, SOMAXCONN);  // The library's backlog of 5 drops a burst of viewers.
    thread_ = std::thread([this] { listen_after_bind(); });
    // The library ignores a stop() that comes before its loop has begun.
    while (!is_running()) std::this_thread::yield();
    return absl::OkStatus();
  }

  std::string url() const override { return absl::StrCat("http://", ToString(address_), "/"); }

 private:
  bool process_and_close_socket(int socket) override {
    BoundedStream stream(socket, svr_sock_);
    bool closed = false;
    const bool answered =
        process_request(stream, /*close_connection=*/true, closed, [](httplib::Request& request) {
          // The library compresses at Brotli's slowest level, and copies the page for each range.
          request.headers.erase("Accept-Encoding");
          request.ranges.clear();
        });
    close(socket);
    return answered;
  }

  Address address_;
  std::thread thread_;
};

}  // namespace

absl::Status StatusServer::CheckAddress(const std::string& address) {
  return ParseAddress(address).status();
}

absl::StatusOr<std::unique_ptr<StatusServer>> StatusServer::Start(const std::string& address,
                                                                  Source source) {
  auto parsed = ParseAddress(address);
  if (!parsed.ok()) return parsed.status();
  if (parsed->host.empty()) parsed->host = "127.0.0.1";
  auto server = std::make_unique<HttpServer>(*std::move(parsed), std::move(source));
  if (absl::Status listening = server->Listen(); !listening.ok()) return listening;
  return server;
}

}  // namespace bitrade
