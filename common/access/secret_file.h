// Small JSON files that only their owner may read. No error quotes what a file holds. Thread-safe.

#ifndef COMMON_ACCESS_SECRET_FILE_H_
#define COMMON_ACCESS_SECRET_FILE_H_

#include <map>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"

namespace bitrade {

// The members of such a file. A member that is missing, or of another type, reads as empty.
class SecretFile {
 public:
  // NotFound if the file is missing or empty, Unavailable if it cannot be read just now, and
  // InvalidArgument if it may not be read or holds no JSON object. `kind` names it in errors, as in
  // "an access file".
  static absl::StatusOr<SecretFile> Read(const std::string& path, const std::string& kind);

  // Replaces the file in one durable step, with mode 0600, so that no reader sees half of it.
  absl::Status Write(const std::string& path) const;

  std::string Text(const std::string& key) const { return Get<std::string>(key); }
  bool Flag(const std::string& key) const { return Get<bool>(key); }
  std::vector<std::string> List(const std::string& key) const {
    return Get<std::vector<std::string>>(key);
  }

  // Text must be UTF-8.
  using Value = std::variant<std::string, bool, std::vector<std::string>>;
  void Set(const std::string& key, Value value) { members_[key] = std::move(value); }

 private:
  template <typename T>
  T Get(const std::string& key) const {
    const auto member = members_.find(key);
    const T* value = member == members_.end() ? nullptr : std::get_if<T>(&member->second);
    return value == nullptr ? T() : *value;
  }

  std::map<std::string, Value> members_;
};

// InvalidArgument if the folder of `path` is missing or may not be written to. Leaves nothing
// behind.
absl::Status CheckFolderIsWritable(const std::string& path);

// `path` made absolute, with its links followed as far as it exists.
std::string ResolvedPath(const std::string& path);

}  // namespace bitrade

#endif  // COMMON_ACCESS_SECRET_FILE_H_
