#include "coordinator/service/listeners.h"

#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <filesystem>
#include <fstream>
#include <optional>
#include <set>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"

namespace bitrade {
namespace {

namespace fs = std::filesystem;

struct Rival {
  std::string user;
  std::string inode;
};

// The last word of an address as /proc/net spells it, which is all of an IPv4 one, mapped or not.
std::string LastWord(const sockaddr& address) {
  return absl::StrFormat(
      "%08X", address.sa_family == AF_INET
                  ? reinterpret_cast<const sockaddr_in&>(address).sin_addr.s_addr
                  : reinterpret_cast<const sockaddr_in6&>(address).sin6_addr.s6_addr32[3]);
}

std::optional<Rival> RivalOn(const sockaddr& address, int port) {
  const std::string any = "00000000";
  const std::string host = LastWord(address);
  const auto clashes = [&](const std::string& local) {
    const std::string suffix = absl::StrFormat(":%04X", port);
    return local.ends_with(any + suffix) || local.ends_with((host == any ? "" : host) + suffix);
  };
  enum Column { kLocalAddress = 1, kState = 3, kUser = 7, kInode = 9 };
  constexpr const char* kListening = "0A";
  for (const char* table : {"/proc/net/tcp", "/proc/net/tcp6"}) {
    std::ifstream lines(table);
    for (std::string line; std::getline(lines, line);) {
      const std::vector<std::string> row = absl::StrSplit(line, ' ', absl::SkipEmpty());
      if (row.size() > kInode && row[kState] == kListening && clashes(row[kLocalAddress])) {
        return Rival{.user = row[kUser], .inode = row[kInode]};
      }
    }
  }
  return std::nullopt;
}

// Empty if the folder cannot be read, as those of other users' processes cannot.
std::vector<fs::path> Entries(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    entries.push_back(entry->path());
  }
  return entries;
}

// Gives the program's name and never its arguments, which may hold another program's secrets.
std::string OwnerOf(const sockaddr& address, int port) {
  const auto listener = RivalOn(address, port);
  if (!listener) return "another process";
  for (const fs::path& process : Entries("/proc")) {
    for (const fs::path& descriptor : Entries(process / "fd")) {
      std::error_code error;
      if (fs::read_symlink(descriptor, error) != "socket:[" + listener->inode + "]") continue;
      std::string name;
      std::getline(std::ifstream(process / "comm"), name);
      return absl::StrCat("process ", process.filename().string(), " (", name, ")");
    }
  }
  return "a process of user " + listener->user;
}

void SetPort(sockaddr& address, int port) {
  reinterpret_cast<sockaddr_in&>(address).sin_port = htons(port);  // In the same place for IPv6.
}

int PortOf(int socket) {
  sockaddr_in6 address{};
  socklen_t length = sizeof address;
  getsockname(socket, reinterpret_cast<sockaddr*>(&address), &length);
  return ntohs(address.sin6_port);
}

// Adds a socket to `listeners`. Returns 0 or an errno value.
int TryToListen(const addrinfo& candidate, Listeners& listeners) {
  const int listener = socket(candidate.ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (listener < 0) return errno;
  const int on = 1;
  const int off = 0;
  setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  setsockopt(listener, IPPROTO_IPV6, IPV6_V6ONLY, &off, sizeof off);
  SetPort(*candidate.ai_addr, listeners.port);
  if (bind(listener, candidate.ai_addr, candidate.ai_addrlen) != 0 ||
      listen(listener, INT_MAX) != 0) {
    const int error = errno;
    close(listener);
    return error;
  }
  listeners.sockets.push_back(listener);
  listeners.port = PortOf(listener);
  return 0;
}

absl::StatusOr<std::unique_ptr<Listeners>> ListenOnHost(const Address& address,
                                                        const std::string& host) {
  const std::string problem = absl::StrCat("cannot listen on ", ToString(address), ": ");
  const auto wrong_call = [&problem](const std::string& cause) {
    return absl::InvalidArgumentError(
        absl::StrCat(problem, cause, "; give an address of this host, or 0.0.0.0 for all of them"));
  };
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* candidates = nullptr;
  if (const int error = getaddrinfo(host.c_str(), "0", &hints, &candidates)) {
    return wrong_call(gai_strerror(error));
  }
  const absl::Cleanup freer = [candidates] { freeaddrinfo(candidates); };

  // A name may stand for several addresses, or for one twice. Any will do, unless a rival has one.
  auto listeners = std::make_unique<Listeners>();
  listeners->port = address.port;
  std::set<std::string> seen;
  int error = 0;
  for (const addrinfo* next = candidates; next != nullptr; next = next->ai_next) {
    if (!seen.emplace(reinterpret_cast<const char*>(next->ai_addr), next->ai_addrlen).second)
      continue;
    error = TryToListen(*next, *listeners);
    if (error == EADDRINUSE) {
      return absl::FailedPreconditionError(absl::StrCat(problem, "the port is in use by ",
                                                        OwnerOf(*next->ai_addr, address.port),
                                                        "; stop that or choose another port"));
    }
  }
  if (!listeners->sockets.empty()) return listeners;
  if (error != EACCES) return wrong_call(std::generic_category().message(error));
  return absl::InvalidArgumentError(problem + "permission denied; choose a port from 1024");
}

}  // namespace

Listeners::~Listeners() {
  for (const int socket : sockets) close(socket);
}

absl::StatusOr<std::unique_ptr<Listeners>> ListenOn(const Address& address) {
  if (!IsWildcard(address)) return ListenOnHost(address, address.host);
  // One socket takes both families, on a host that has IPv6.
  auto listeners = ListenOnHost(address, "::");
  if (absl::IsInvalidArgument(listeners.status())) return ListenOnHost(address, "0.0.0.0");
  return listeners;
}

}  // namespace bitrade
