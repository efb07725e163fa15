#include "coordinator/ledger/abandoned_copy.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/ledger_reader.h"
#include "coordinator/ledger/schema.h"

namespace bitrade {
namespace {

namespace fs = std::filesystem;

// A missing file counts as empty.
bool SameBytes(const std::string& one, const std::string& other) {
  using Bytes = std::istreambuf_iterator<char>;
  std::ifstream first(one, std::ios::binary);
  std::ifstream second(other, std::ios::binary);
  return std::equal(Bytes(first), Bytes(), Bytes(second), Bytes());
}

}  // namespace

absl::Status BackUpAbandoned(const std::string& path, const std::string& destination,
                             absl::Duration watch) {
  const absl::Status header = CheckFileHeader(path);
  RETURN_IF_ERROR(absl::IsNotFound(header) ? absl::InvalidArgumentError(header.message()) : header);
  std::error_code error;
  const std::string source = fs::canonical(path, error);  // The journal is beside the real file.
  const std::string raw = absl::StrCat(destination, ".raw-", getpid());
  const absl::Cleanup remove_raw = [&raw] {
    unlink(raw.c_str());
    unlink((raw + "-journal").c_str());
  };
  if (!error) fs::copy_file(source, raw, error);
  if (!error && fs::exists(source + "-journal", error)) {
    fs::copy_file(source + "-journal", raw + "-journal", error);
  }
  if (error) {
    return absl::UnavailableError(
        absl::StrCat("cannot copy ", path, " to ", destination, ": ", error.message()));
  }
  // Two files that stood still are what a crash would have left, which SQLite knows how to mend.
  absl::SleepFor(watch);
  if (!SameBytes(source, raw) || !SameBytes(source + "-journal", raw + "-journal")) {
    return absl::FailedPreconditionError(absl::StrCat(
        path, " is still being written, so its coordinator is alive; leave out --ignore-locks"));
  }
  return BackUp(raw, destination);
}

}  // namespace bitrade
