// A user's own program, which reads one bitrade a line and prints one value a line. Thread-safe.
//
// It is started afresh for each batch, and its answers count only once it has exited with status 0
// and printed exactly as many lines as it was given. So it need never flush, and a stray line
// cannot shift a value on to another bitrade.

#ifndef COMMON_QUERY_PROGRAM_PROGRAM_H_
#define COMMON_QUERY_PROGRAM_PROGRAM_H_

#include <chrono>
#include <cstddef>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace bitrade::query {

class Program {
 public:
  struct Spec {
    std::string name;
    std::string command;  // For /bin/sh.
    std::string format;   // Of its input, which only the digest reads.
    std::chrono::milliseconds patience;
  };

  // Reads the files that the command names, and starts nothing.
  static absl::StatusOr<std::unique_ptr<Program>> Make(Spec spec);

  const std::string& name() const { return spec_.name; }
  // Of the command, the format, and the files that the command names.
  const std::string& digest() const { return digest_; }

  // How many lines to give it at once, so that it spends little time in starting but ends soon.
  size_t batch_size() const;

  // One value for each line, without the white space round it. Each line ends with a newline.
  // FailedPrecondition names the fault, the input that caused it and the program's standard error.
  absl::StatusOr<std::vector<std::string>> Run(std::span<const std::string> lines) const;

 private:
  struct Attempt;

  explicit Program(Spec spec);

  absl::StatusOr<std::string> CurrentDigest() const;
  Attempt Try(std::span<const std::string> lines) const;
  absl::Status Blame(std::span<const std::string> lines, Attempt failed) const;
  void Pace(size_t lines, double seconds) const;

  const Spec spec_;
  const std::vector<std::string> files_;
  std::string digest_;

  mutable std::mutex mutex_;
  mutable size_t batch_size_ = 1;
  mutable std::optional<double> least_seconds_;  // A bound on the time that it takes to start.
};

}  // namespace bitrade::query

#endif  // COMMON_QUERY_PROGRAM_PROGRAM_H_
