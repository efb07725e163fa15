#include "launcher/logs.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>

#include "absl/strings/match.h"
#include "launcher/run_folder.h"

namespace bitrade::launcher {
namespace {

namespace fs = std::filesystem;

constexpr std::streamoff kTailBytes = 64 << 10;
// A run may have tens of thousands of logs, on a file system that is slow to open them.
constexpr size_t kMaxWorkerLogs = 1000;

bool IsError(const std::string& line) {
  // Slurm logs each requeueing and cancelling as an error, but a run expects those.
  if (absl::StrContains(line, " CANCELLED AT ")) return absl::StrContains(line, "TIME LIMIT");
  // Slurm's own errors, our logged ones and our last words. A warning may quote one of Slurm's.
  return (absl::StrContains(line, "error: ") && !absl::StrContains(line, " warning: ")) ||
         line.starts_with("bitrade: ");
}

std::optional<LoggedError> LastErrorIn(const fs::path& file) {
  std::ifstream stream(file, std::ios::ate);
  const std::streamoff start = std::max<std::streamoff>(stream.tellg() - kTailBytes, 0);
  stream.seekg(start);
  std::string line;
  if (start > 0) std::getline(stream, line);
  std::optional<LoggedError> last;
  while (std::getline(stream, line)) {
    if (IsError(line)) {
      last = {file.filename(), line};
    } else if (last) {
      ++last->lines_after;
    }
  }
  return last;
}

}  // namespace

std::vector<LoggedError> LastErrors(const std::string& folder) {
  std::vector<LoggedError> errors;
  if (const auto error = LastErrorIn(fs::path(folder) / kCoordinatorLog)) errors.push_back(*error);

  std::vector<std::pair<fs::file_time_type, fs::path>> logs;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (entry.path().filename() != kCoordinatorLog) {
      logs.emplace_back(entry.last_write_time(ignored), entry.path());
    }
  }
  std::sort(logs.rbegin(), logs.rend());
  logs.resize(std::min(logs.size(), kMaxWorkerLogs));
  for (const auto& [time, file] : logs) {
    if (const auto error = LastErrorIn(file)) {
      errors.push_back(*error);
      break;
    }
  }
  return errors;
}

}  // namespace bitrade::launcher
