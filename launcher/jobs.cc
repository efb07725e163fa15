#include "launcher/jobs.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <nlohmann/json.hpp>
#include <optional>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "common/util/duration.h"
#include "common/util/log.h"
#include "launcher/run_folder.h"
#include "launcher/slurm.h"

namespace bitrade::launcher {
namespace {

using std::chrono::seconds;

constexpr int kMaxCrashes = 5;
constexpr const char* kPartialResults = "results.partial";
// For a job with nothing else left to do. Its time limit may end the wait sooner.
constexpr seconds kLongPatience = std::chrono::hours(1);
// For a worker, which could be searching instead.
constexpr seconds kShortPatience(20);

class Job {
 public:
  Job(System& system, const Allocation& allocation) : system_(system), allocation_(allocation) {}

  // Naming one's own cluster would make each call depend on Slurm's accounting database.
  Slurm On(const std::string& cluster, seconds patience) const {
    return {system_, cluster == allocation_.cluster ? "" : cluster, patience};
  }

  // Runs the program until it ends by itself, and returns its status. Returns nothing if the job
  // was stopped instead; it should then exit with exit_code().
  std::optional<int> Run(const Words& command, const std::string& output) {
    for (int crashes = 1;; ++crashes) {
      const Supervised ending = system_.Supervise(command, output);
      if (ending.status == 0) return 0;
      if (ending.stop_signal == SIGUSR1) {
        exit_code_ = Requeue("the time limit is near", kLongPatience) ? 0 : 1;
        return std::nullopt;
      }
      // Cancelled or pre-empted: whether the job comes back is for Slurm to say.
      if (ending.stop_signal == SIGTERM || ending.status == kSignalled + SIGTERM) {
        exit_code_ = kSignalled + SIGTERM;
        return std::nullopt;
      }
      if (ending.status <= kSignalled) return ending.status;
      LogError(absl::StrCat("bitrade died of signal ", ending.status - kSignalled));
      if (crashes == kMaxCrashes) return ending.status;
    }
  }

  int exit_code() const { return exit_code_; }

  bool CoordinatorAnswers() const {
    // The exit code is not enough: for a complete run it is 0 with no coordinator.
    const Finished finished = system_.Run(
        {kBinary, "status", "--format=json", absl::StrCat("--access-file=", kAccessFile)});
    const auto status = nlohmann::json::parse(finished.output, nullptr, false);
    return status.contains("coordinator_running") && status.at("coordinator_running") == true;
  }

  bool Requeue(const std::string& reason, seconds patience) const {
    LogInfo("requeueing this job: " + reason);
    const absl::Status status = On("", patience).Requeue(allocation_.job);
    if (!status.ok()) LogError(absl::StrCat("could not requeue this job: ", status.message()));
    return status.ok();
  }

 private:
  System& system_;
  const Allocation& allocation_;
  int exit_code_ = 0;
};

void WarnIfFailed(const absl::Status& status) {
  if (!status.ok()) LogWarning(std::string(status.message()));
}

Clusters ReadClustersOrLocal() {
  const auto clusters = Clusters::Read();
  WarnIfFailed(clusters.status());
  return clusters.value_or(Clusters{.coordinator = "", .all = {""}});
}

// How long the worker tries before it gives up, as its arguments say.
std::chrono::nanoseconds GiveUpAfter(const Words& arguments) {
  const std::string option = "--give-up-after=";
  std::chrono::nanoseconds time = std::chrono::minutes(15);
  for (const std::string& word : arguments) {
    if (word.starts_with(option)) time = ParseDuration(word.substr(option.size())).value_or(time);
  }
  return time;
}

// Asks Slurm after the coordinator. Returns the exit code if the worker's job should now end.
std::optional<int> LeaveIfOfNoUse(System& system, const Allocation& allocation, bool gave_up) {
  const Job job(system, allocation);
  if (Exists(kResults)) return 0;
  const std::string cluster = ReadClustersOrLocal().coordinator;
  const auto found =
      job.On(cluster, gave_up ? kShortPatience : seconds(0)).Jobs(CoordinatorName(allocation.tag));
  WarnIfFailed(found.status());
  if (!found.ok()) return std::nullopt;
  if (found->empty()) {
    // One may have been started by hand, on a login node for instance.
    if (job.CoordinatorAnswers()) return std::nullopt;
    LogInfo("leaving, since the run has no coordinator");
    return 1;
  }
  const bool pending = std::ranges::all_of(*found, &QueuedJob::pending);
  if (!pending && !gave_up) return std::nullopt;
  system.HoldTermination();
  // If the coordinator is running, another node may be able to reach it.
  const bool requeued = job.Requeue(
      pending ? "the coordinator is waiting in the queue" : "the coordinator does not answer",
      kShortPatience);
  // Slurm forgets a dependency once it has been met, and gives none to a running job. So it is set
  // anew in the moments between the SIGTERM and the SIGKILL that requeueing brings.
  if (pending && (cluster.empty() || cluster == allocation.cluster)) {
    WarnIfFailed(job.On("", kShortPatience).StartAfter(allocation.job, found->front().id));
  }
  return requeued ? std::optional(0) : std::nullopt;
}

}  // namespace

Allocation Allocation::FromEnvironment() {
  const std::string array = Environment("SLURM_ARRAY_JOB_ID");
  const std::string name = Environment("SLURM_JOB_NAME");
  // The SLURM_JOB_ID of an array's last task stands for the whole array.
  return {.job = array.empty() ? Environment("SLURM_JOB_ID")
                               : array + "_" + Environment("SLURM_ARRAY_TASK_ID"),
          .tag = name.starts_with("bitrade-") ? name.substr(name.rfind('-') + 1) : FolderTag(),
          .cluster = Environment("SLURM_CLUSTER_NAME"),
          .node = Environment("SLURMD_NODENAME"),
          // More than were asked for, where Slurm gives out whole cores or whole nodes.
          .cpus = Environment("SLURM_CPUS_ON_NODE")};
}

int CoordinatorJob(System& system, const Allocation& allocation, const Words& arguments) {
  Job job(system, allocation);
  Words command = {kBinary, "coordinator"};
  Append(command, arguments);
  std::optional<int> status = job.Run(command, kPartialResults);
  if (!status) return job.exit_code();
  // Slurm also requeues a job whose node it has merely lost touch with. The run is then going on.
  if (*status == 1 && job.CoordinatorAnswers()) {
    return job.Requeue("another coordinator has the run", kLongPatience) ? 0 : 1;
  }
  if (*status == 0 && std::rename(kPartialResults, kResults) != 0) {
    LogError(absl::StrCat("cannot write ", kResults, ": ", std::generic_category().message(errno)));
    status = 1;
  }
  if (*status != 0) {
    LogInfo("the coordinator failed; mend the cause above, then submit the same folder again");
  }
  // Workers that are running leave by themselves, but those in the queue would start for nothing.
  for (const std::string& cluster : ReadClustersOrLocal().all) {
    WarnIfFailed(job.On(cluster, kLongPatience).Cancel({"--name=" + WorkerName(allocation.tag)}));
  }
  // A controller that acted on an sbatch long after it had timed out leaves a held twin.
  WarnIfFailed(job.On("", kShortPatience)
                   .Cancel({"--state=PENDING", "--name=" + CoordinatorName(allocation.tag)}));
  return *status;
}

int WorkerJob(System& system, const Allocation& allocation, const Words& arguments) {
  Job job(system, allocation);
  // Repairs take what comes before a colon in the name for the host.
  Words command = {kBinary, "worker", absl::StrCat("--access-file=", kAccessFile),
                   absl::StrCat("--name=", allocation.node, ":", allocation.job),
                   "--threads=" + (allocation.cpus.empty() ? "1" : allocation.cpus)};
  Append(command, arguments);
  for (bool gave_up = false;; gave_up = true) {
    if (const auto exit_code = LeaveIfOfNoUse(system, allocation, gave_up)) return *exit_code;
    const auto start = system.Now();
    const std::optional<int> status = job.Run(command, "");
    if (!status) return job.exit_code();
    // A worker that fails sooner than it would give up was refused, and would be again.
    if (*status != 1 || system.Now() - start < GiveUpAfter(arguments)) return *status;
  }
}

}  // namespace bitrade::launcher
