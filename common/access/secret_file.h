// Small JSON files that only their owner may read. No error quotes what a file holds. Thread-safe.

#ifndef COMMON_ACCESS_SECRET_FILE_H_
#define COMMON_ACCESS_SECRET_FILE_H_

#include <map>
#include <string>

#include "absl/status/statusor.h"
#include "common/util/json_object.h"

namespace bitrade {

// The members of the object at `path` that are strings, and its booleans as "true" or "false".
// NotFound if the file is missing or empty, Unavailable if it cannot be read just now, and
// InvalidArgument if it may not be read or holds no JSON object. `kind` names it in errors, as in
// "an access file".
absl::StatusOr<std::map<std::string, std::string>> ReadSecretFile(const std::string& path,
                                                                  const std::string& kind);

// Replaces the file in one durable step, with mode 0600, so that no reader sees half of it.
absl::Status WriteSecretFile(const std::string& path, const JsonObject& content);

// InvalidArgument if the folder of `path` is missing or may not be written to. Leaves nothing
// behind.
absl::Status CheckFolderIsWritable(const std::string& path);

// `path` made absolute, with its links followed as far as it exists.
std::string ResolvedPath(const std::string& path);

}  // namespace bitrade

#endif  // COMMON_ACCESS_SECRET_FILE_H_
