#include "coordinator/service/access_files.h"

#include <set>

#include "absl/strings/str_cat.h"
#include "common/access/secret_file.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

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

absl::Status AccessFiles::Publish(const Address& address) {
  if (!unwritten_key_file_.empty()) {
    RETURN_IF_ERROR(WriteKeyFile(unwritten_key_file_, credentials_));
    unwritten_key_file_.clear();
  }
  for (File& file : files_) {
    file.access.address = address;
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
  if (address.host == "0.0.0.0" || address.host == "::") address.host = ThisHost();
  return address;
}

}  // namespace bitrade
