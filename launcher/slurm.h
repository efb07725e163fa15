// One Slurm cluster, reached through Slurm's own commands. A busy controller often fails to answer,
// so each command is repeated until it does. Not thread-safe.

#ifndef LAUNCHER_SLURM_H_
#define LAUNCHER_SLURM_H_

#include <chrono>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "launcher/system.h"

namespace bitrade::launcher {

// A job in the queue. Each task of an array is one.
struct QueuedJob {
  bool pending() const { return state == "PENDING"; }
  // The id of its array, or else its own.
  std::string submission() const { return id.substr(0, id.find('_')); }

  std::string id;  // "12", or "13_4" for task 4 of array 13.
  std::string name;
  std::string state;
  std::string node;
  std::string reason;  // Why it is pending, in Slurm's words.
};

// What the launcher needs of slurm.conf. The initial values are the likeliest.
struct Site {
  std::string cluster_name{};
  bool allocates_memory = true;
  int max_array_tasks = 1001;  // 0 if arrays are turned off.
};

// Each call fails with Unavailable if Slurm has not answered for `patience`, and with
// FailedPrecondition if it refuses. Only the user's own jobs are seen or touched.
class Slurm {
 public:
  // An empty `cluster` is the one to which this machine belongs.
  Slurm(System& system, std::string cluster, std::chrono::seconds patience)
      : system_(system), cluster_(std::move(cluster)), patience_(patience) {}

  absl::StatusOr<Site> ReadSite() const;

  // The jobs with one of these names, which are separated by commas.
  absl::StatusOr<std::vector<QueuedJob>> Jobs(const std::string& names) const;

  // Runs sbatch with `arguments`, and returns the id. A submission whose answer was lost is found
  // by its name, and not made twice.
  absl::StatusOr<std::string> Submit(const std::string& name, const Words& arguments) const;

  // `selection` holds ids or scancel's filters, and must not be empty.
  absl::Status Cancel(const Words& selection) const;
  absl::Status Release(const std::string& id) const;
  absl::Status Requeue(const std::string& id) const;
  // Keeps job `id`, which must be pending, from starting until job `other` has started.
  absl::Status StartAfter(const std::string& id, const std::string& other) const;

 private:
  absl::StatusOr<std::string> CallOnce(const std::string& program, const Words& arguments) const;
  absl::StatusOr<std::string> Call(const std::string& program, const Words& arguments) const;

  System& system_;
  std::string cluster_;
  std::chrono::seconds patience_;
};

}  // namespace bitrade::launcher

#endif  // LAUNCHER_SLURM_H_
