// Tells whether two processes were given the same program. Thread-safe.

#ifndef COMMON_QUERY_PROGRAM_DIGEST_H_
#define COMMON_QUERY_PROGRAM_DIGEST_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace bitrade::query {

// The words of a shell command that name files with something in them, except those that it
// redirects output to. It expands a leading ~/, and nothing else.
std::vector<std::string> FilesNamedIn(const std::string& command);

// Sixteen hexadecimal digits of a SHA-256 of `text` and the contents of `files`.
absl::StatusOr<std::string> Digest(const std::string& text, const std::vector<std::string>& files);

}  // namespace bitrade::query

#endif  // COMMON_QUERY_PROGRAM_DIGEST_H_
