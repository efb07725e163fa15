#include "coordinator/service/access_files.h"

#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>
#include <netinet/in.h>

#include <algorithm>
#include <array>
#include <set>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "common/access/secret_file.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

// A host of containers may have hundreds, and a client tries them all.
constexpr size_t kMaxOtherAddresses = 16;

// The numeric addresses of one family that other hosts might reach.
std::vector<std::string> InterfaceAddresses(int family) {
  ifaddrs* interfaces = nullptr;
  if (getifaddrs(&interfaces) != 0) return {};
  const absl::Cleanup freer = [interfaces] { freeifaddrs(interfaces); };
  std::vector<std::string> hosts;
  for (const ifaddrs* next = interfaces; next != nullptr; next = next->ifa_next) {
    if (next->ifa_addr == nullptr || next->ifa_addr->sa_family != family ||
        (next->ifa_flags & (IFF_UP | IFF_LOOPBACK)) != IFF_UP) {
      continue;
    }
    std::array<char, NI_MAXHOST> host{};
    if (getnameinfo(next->ifa_addr, family == AF_INET ? sizeof(sockaddr_in) : sizeof(sockaddr_in6),
                    host.data(), host.size(), nullptr, 0, NI_NUMERICHOST) != 0) {
      continue;
    }
    // A link-local address means nothing without its interface, and some are the same on all hosts.
    const std::string text = host.data();
    if (!text.starts_with("169.254.") && text.find('%') == std::string::npos) hosts.push_back(text);
  }
  return hosts;
}

absl::Status CheckDistinct(std::initializer_list<std::string> paths) {
  std::set<std::string> seen;
  for (const std::string& path : paths) {
    if (path.empty() || seen.insert(ResolvedPath(path)).second) continue;
    return absl::InvalidArgumentError(
        absl::StrCat(path, " is named for two purposes; give each file a name of its own"));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<AccessFiles> AccessFiles::Prepare(const AccessOptions& options,
                                                 const std::string& database) {
  RETURN_IF_ERROR(
      CheckDistinct({database, options.key_file, options.access_file, options.status_access_file}));
  AccessFiles files;
  auto credentials = ReadKeyFile(options.key_file);
  if (absl::IsNotFound(credentials.status())) {
    RETURN_IF_ERROR(CheckFolderIsWritable(options.key_file));
    files.unwritten_key_file_ = options.key_file;
    credentials = MakeCredentials();
  }
  ASSIGN_OR_RETURN(files.credentials_, credentials);

  const auto add = [&](const std::string& path, const std::string& token) {
    const std::string certificate = options.plaintext ? "" : credentials->certificate;
    files.files_.push_back({path, {.address = {}, .token = token, .certificate = certificate}});
  };
  add(options.access_file, credentials->token);
  if (!options.status_access_file.empty()) {
    add(options.status_access_file, credentials->status_token);
  }
  for (const File& file : files.files_) {
    const absl::Status existing = ReadAccessFile(file.path).status();
    if (!absl::IsNotFound(existing)) RETURN_IF_ERROR(existing);
    if (!ReadIfCurrent(file)) RETURN_IF_ERROR(CheckFolderIsWritable(file.path));
  }
  if (const auto previous = ReadIfCurrent(files.files_.front())) {
    files.previous_address_ = previous->address;
  }
  return files;
}

absl::Status AccessFiles::Publish(const Address& address,
                                  const std::vector<Address>& other_addresses) {
  if (!unwritten_key_file_.empty()) {
    RETURN_IF_ERROR(WriteKeyFile(unwritten_key_file_, credentials_));
    unwritten_key_file_.clear();
  }
  for (File& file : files_) {
    file.access.address = address;
    file.access.other_addresses = other_addresses;
    absl::Status written = WriteAccessFile(file.path, file.access);
    if (written.ok()) continue;
    const auto existing = ReadIfCurrent(file);
    if (!existing) return written;
    if (existing->address != address) {
      LogWarning(absl::StrCat(written.message(), "; it still sends clients to ",
                              ToString(existing->address)));
    }
  }
  return absl::OkStatus();
}

void AccessFiles::MarkWaiting() const {
  auto access = ReadIfCurrent(files_.front());
  if (!access) return;
  access->waiting = absl::FormatTime(absl::Now());
  WriteAccessFile(files_.front().path, *access).IgnoreError();
}

void AccessFiles::MarkComplete(const std::string& database) const {
  for (const File& file : files_) {
    auto access = ReadIfCurrent(file);
    if (!access) continue;
    access->complete = true;
    access->database = ResolvedPath(database);
    WriteAccessFile(file.path, *access).IgnoreError();
  }
}

std::optional<Access> AccessFiles::ReadIfCurrent(const File& file) {
  auto access = ReadAccessFile(file.path);
  if (access.ok() && access->token == file.access.token &&
      access->certificate == file.access.certificate) {
    return *std::move(access);
  }
  return std::nullopt;
}

Address AdvertisedAddress(const Address& listen, const Address& advertise) {
  Address address{.host = advertise.host.empty() ? listen.host : advertise.host,
                  .port = advertise.port == 0 ? listen.port : advertise.port};
  if (IsWildcard(address)) address.host = ThisHost();
  return address;
}

std::vector<Address> OtherAddresses(const Address& listen, const Address& advertise) {
  if (!IsWildcard(advertise.host.empty() ? listen : advertise)) return {};
  const int port = AdvertisedAddress(listen, advertise).port;
  std::vector<Address> addresses;
  for (const int family : {AF_INET, AF_INET6}) {
    for (const std::string& host : InterfaceAddresses(family)) addresses.push_back({host, port});
  }
  if (addresses.empty()) addresses.push_back({"127.0.0.1", port});
  addresses.resize(std::min(addresses.size(), kMaxOtherAddresses));
  return addresses;
}

}  // namespace bitrade
