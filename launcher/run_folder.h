// The folder of a Slurm run. It is the working directory of the launcher and of every job, so its
// files are named here without a path. Not thread-safe.

#ifndef LAUNCHER_RUN_FOLDER_H_
#define LAUNCHER_RUN_FOLDER_H_

#include <set>
#include <string>

#include "absl/status/statusor.h"
#include "launcher/system.h"

namespace bitrade::launcher {

inline constexpr const char* kDatabase = "run.db";
inline constexpr const char* kAccessFile = "run.access";
inline constexpr const char* kResults = "results.txt";
inline constexpr const char* kLogs = "logs";
inline constexpr const char* kCoordinatorLog = "coordinator.log";
// The jobs use their own copies, so that rebuilding or moving the originals does not affect them.
inline constexpr const char* kBinary = "./bitrade";
inline constexpr const char* kLauncher = "./bitrade-slurm";
inline constexpr const char* kBatchScript = "./job.sh";
// What `add` repeats: the options of sbatch, and those of `bitrade worker`.
inline constexpr const char* kWorkerSbatchOptions = "worker-options";
inline constexpr const char* kWorkerArguments = "worker-arguments";

// Makes `folder` the working directory. InvalidArgument if no run was ever submitted there.
absl::Status EnterRun(const std::string& folder);

// The absolute path of the working directory, with no links in it.
std::string FolderPath();
bool Exists(const std::string& path);

// Jobs are found by name, and their names end with a tag that is made from FolderPath(). They never
// change, so that each release finds the jobs of any other.
std::string FolderTag();
std::string CoordinatorName(const std::string& tag = FolderTag());
std::string WorkerName(const std::string& tag = FolderTag());

// Each word ends with a zero byte. A file that is missing holds none.
absl::StatusOr<Words> ReadWords(const std::string& file);
absl::Status WriteWords(const std::string& file, const Words& words);

// Each replaces its files in one step, since jobs may be running them.
absl::Status InstallBinary(const std::string& original);
absl::Status InstallLauncher();

// The clusters that have the run's jobs. An empty name is the local cluster, and is only ever
// stored alone, since it would mean something else to a job on another.
struct Clusters {
  static absl::StatusOr<Clusters> Read();
  absl::Status Write() const;

  std::string coordinator;
  std::set<std::string> all;
};

// `word` as the user would have to type it into a shell.
std::string ShellQuoted(const std::string& word);

}  // namespace bitrade::launcher

#endif  // LAUNCHER_RUN_FOLDER_H_
