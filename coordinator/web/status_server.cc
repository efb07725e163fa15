#include "coordinator/web/status_server.h"

#include <fcntl.h>
#include <httplib.h>
#include <sys/socket.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <random>
#include <system_error>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/util/address.h"
#include "common/util/duration.h"
#include "coordinator/web/assets.h"
#include "coordinator/web/metrics.h"
#include "coordinator/web/page.h"
#include "coordinator/web/status_server_gate.h"

namespace bitrade {
namespace {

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
  if (request.path != "/" && request.path != "/metrics" && request.path != "/healthz") {
    return Refuse(404, "The status page is at / and the metrics at /metrics.", response);
  }
  const auto status = source();
  if (!status.ok()) return Refuse(503, std::string(status.status().message()), response);
  if (request.path == "/") {
    response.set_content(RenderPage(*status), "text/html; charset=utf-8");
  } else if (request.path == "/healthz") {
    if (status->stall_seconds() == 0) return response.set_content("ok\n", "text/plain");
    Refuse(503,
           absl::StrCat("stalled for ",
                        FormatDuration(std::chrono::duration<double>(status->stall_seconds())),
                        ": ", status->stall_cause()),
           response);
  } else {
    response.set_content(RenderMetrics(*status), "text/plain; version=0.0.4; charset=utf-8");
  }
}

// httplib listens on a Unix socket of its own, and the gate on the address that viewers use.
class HttpServer : public StatusServer {
 public:
  HttpServer(Address address, Source source) : address_(std::move(address)) {
    server_.new_task_queue = [] { return new httplib::ThreadPool(RequestGate::kThreads); };
    server_.set_address_family(AF_UNIX);
    server_.set_keep_alive_max_count(1);
    server_.set_default_headers({
        {"Cache-Control", "no-store"},
        {"Content-Security-Policy",
         "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; "
         "img-src data:; base-uri 'none'"},
        {"X-Content-Type-Options", "nosniff"},
    });
    // Answering before routing means that httplib never waits for a request body.
    server_.set_pre_routing_handler(
        [source = std::move(source)](const httplib::Request& request, httplib::Response& response) {
          Answer(source, request, response);
          return httplib::Server::HandlerResponse::Handled;
        });
  }

  ~HttpServer() override {
    gate_.reset();
    server_.stop();
    if (thread_.joinable()) thread_.join();
    if (socket_file_ >= 0) close(socket_file_);
  }

  absl::Status Listen() {
    if (!BindToUnlinkedFile() && !BindToAbstractName()) {
      return CannotServe(std::generic_category().message(errno));
    }
    thread_ = std::thread([this] {
      server_.listen_after_bind();
      ended_ = true;
    });
    // The library ignores a stop() that comes before its loop has begun.
    while (!server_.is_running() && !ended_) std::this_thread::yield();

    auto gate = RequestGate::Open(address_, socket_path_);
    if (!gate.ok()) {
      return CannotServe(absl::StrCat(gate.status().message(), "; choose another address"));
    }
    gate_ = *std::move(gate);
    address_.port = gate_->port();
    return absl::OkStatus();
  }

  std::string url() const override { return absl::StrCat("http://", ToString(address_), "/"); }

 private:
  absl::Status CannotServe(const std::string& cause) const {
    return absl::UnavailableError(
        absl::StrCat("cannot serve the status page on ", ToString(address_), ": ", cause));
  }

  // A Unix socket has no port, but httplib would take 0 as a request to choose one.
  bool Bind(const std::string& path) { return server_.bind_to_port(path, 1); }

  // No other user can reach such a socket and so go round the gate, and a crash leaves no file.
  bool BindToUnlinkedFile() {
    char folder[] = "/tmp/bitrade-XXXXXX";
    if (access("/proc/self/fd", X_OK) != 0 || mkdtemp(folder) == nullptr) return false;
    const std::string path = absl::StrCat(folder, "/http");
    if (Bind(path)) socket_file_ = open(path.c_str(), O_PATH | O_CLOEXEC);
    unlink(path.c_str());
    rmdir(folder);
    socket_path_ = absl::StrCat("/proc/self/fd/", socket_file_);
    return socket_file_ >= 0;
  }

  // For a container or chroot that lacks /proc or a writable /tmp.
  bool BindToAbstractName() {
    socket_path_ = '\0' + absl::StrCat("bitrade-", std::random_device()());
    return Bind(socket_path_);
  }

  Address address_;
  httplib::Server server_;
  int socket_file_ = -1;
  std::string socket_path_;
  std::atomic<bool> ended_ = false;
  std::thread thread_;
  std::unique_ptr<RequestGate> gate_;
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
