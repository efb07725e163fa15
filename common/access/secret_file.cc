#include "common/access/secret_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>
#include <string_view>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"

namespace bitrade {
namespace {

using nlohmann::json;

constexpr size_t kMaxBytes = 65536;

std::string Cause(int error) { return std::generic_category().message(error); }

std::string FolderOf(const std::string& path) {
  return std::filesystem::path(ResolvedPath(path)).parent_path();
}

absl::Status ReadError(const std::string& path, int error) {
  const std::string message = absl::StrCat("cannot read ", path, ": ", Cause(error));
  if (error == ENOENT) return absl::NotFoundError(message);
  const bool lasting = error == EACCES || error == ENXIO || error == ENOTDIR || error == ELOOP ||
                       error == ENAMETOOLONG;
  return lasting ? absl::InvalidArgumentError(message) : absl::UnavailableError(message);
}

// At most kMaxBytes of the file.
absl::StatusOr<std::string> ReadStart(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0) return ReadError(path, errno);
  const absl::Cleanup closer = [file] { close(file); };
  // A pipe would block, and a device that reads as empty would then be replaced.
  if (struct stat about{}; fstat(file, &about) == 0 && !S_ISREG(about.st_mode)) {
    return absl::InvalidArgumentError(
        absl::StrCat(path, " is not a regular file; name another file"));
  }
  std::string text(kMaxBytes, '\0');
  size_t size = 0;
  while (const ssize_t count = read(file, text.data() + size, text.size() - size)) {
    if (count < 0) return ReadError(path, errno);
    size += count;
  }
  text.resize(size);
  return text;
}

bool WriteAndSync(int file, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(file, text.data(), text.size());
    if (count < 0) return false;
    text.remove_prefix(count);
  }
  return fsync(file) == 0;
}

}  // namespace

absl::StatusOr<SecretFile> SecretFile::Read(const std::string& path, const std::string& kind) {
  const auto text = ReadStart(path);
  if (!text.ok()) return text.status();
  if (text->empty()) return absl::NotFoundError(absl::StrCat(path, " is empty"));
  const json object = json::parse(*text, nullptr, /*allow_exceptions=*/false);
  if (!object.is_object()) {
    return absl::InvalidArgumentError(absl::StrCat(path, " is not ", kind, "; name another file"));
  }
  SecretFile file;
  for (const auto& [key, value] : object.items()) {
    if (value.is_string()) file.Set(key, value.get<std::string>());
    if (value.is_boolean()) file.Set(key, value.get<bool>());
    if (value.is_array() &&
        std::all_of(value.begin(), value.end(), std::mem_fn(&json::is_string))) {
      file.Set(key, value.get<std::vector<std::string>>());
    }
  }
  return file;
}

absl::Status SecretFile::Write(const std::string& path) const {
  json content;
  for (const auto& [key, member] : members_) {
    content[key] = std::visit([](const auto& value) { return json(value); }, member);
  }
  const auto failure = [&path] {
    return absl::UnavailableError(absl::StrCat("cannot write ", path, ": ", Cause(errno)));
  };
  const std::string target = ResolvedPath(path);
  std::string temporary = target + ".XXXXXX";
  const int file = mkostemp(temporary.data(), O_CLOEXEC);  // Its mode is 0600.
  if (file < 0) return failure();
  const absl::Cleanup closer = [file] { close(file); };
  if (!WriteAndSync(file, content.dump(2) + "\n") ||
      rename(temporary.c_str(), target.c_str()) != 0) {
    absl::Status status = failure();
    unlink(temporary.c_str());
    return status;
  }
  // Some file systems cannot sync a folder; the file is in place all the same.
  if (const int folder = open(FolderOf(path).c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
    fsync(folder);
    close(folder);
  }
  return absl::OkStatus();
}

absl::Status CheckFolderIsWritable(const std::string& path) {
  // Only trying tells: permissions say nothing of root on NFS, or of a folder like /proc.
  std::string probe = ResolvedPath(path) + ".XXXXXX";
  if (const int file = mkostemp(probe.data(), O_CLOEXEC); file >= 0) {
    close(file);
    unlink(probe.c_str());
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(absl::StrCat("cannot write ", path, ": ", Cause(errno),
                                                 "; choose a folder that you can write to"));
}

std::string ResolvedPath(const std::string& path) {
  std::error_code error;
  const std::filesystem::path resolved =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  return error ? path : resolved.string();
}

}  // namespace bitrade
