// Finds what last went wrong in a run's logs. Thread-safe.

#ifndef LAUNCHER_LOGS_H_
#define LAUNCHER_LOGS_H_

#include <string>
#include <vector>

namespace bitrade::launcher {

struct LoggedError {
  std::string file;  // Its name within the folder of logs.
  std::string line;
  int lines_after = 0;  // Many suggest that the job got over it.
};

// The coordinator's last error, and the last in the newest worker's log that has one. Only the end
// of each log is read.
std::vector<LoggedError> LastErrors(const std::string& folder);

}  // namespace bitrade::launcher

#endif  // LAUNCHER_LOGS_H_
