#include "launcher/commands.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"
#include "launcher/run_folder.h"
#include "launcher/sbatch_options.h"
#include "launcher/slurm.h"

namespace bitrade::launcher {
namespace {

namespace fs = std::filesystem;
using std::chrono::seconds;

// Enough for a controller to restart, and not too long for someone at a terminal.
constexpr seconds kPatience(120);

absl::Status Failure(const std::string& what, const absl::Status& cause) {
  return absl::FailedPreconditionError(absl::StrCat(what, ": ", cause.message()));
}

bool HasOption(const Words& arguments, const std::string& name) {
  return std::ranges::any_of(arguments, [&](const std::string& word) {
    return word == name || word.starts_with(name + "=");
  });
}

// `given`, after those of `saved` whose options it does not give anew.
Words Overriding(Words saved, const Words& given) {
  std::erase_if(saved, [&](const std::string& word) {
    return HasOption(given, word.substr(0, word.find('=')));
  });
  Append(saved, given);
  return saved;
}

std::string LogOption(const std::string& pattern) {
  // Slurm reads the whole path of a log as a pattern, even the part that is the folder.
  return absl::StrCat("--output=", absl::StrReplaceAll(FolderPath(), {{"%", "%%"}}), "/", kLogs,
                      "/", pattern);
}

// Records that workers are going to `cluster`, and returns the name under which it is recorded.
absl::StatusOr<std::string> RecordCluster(System& system, std::string cluster, Clusters& clusters) {
  for (const std::string& name : {clusters.coordinator, cluster}) {
    // A misspelt name, once recorded, would make every later command fail.
    if (clusters.all.insert(name).second && !name.empty()) {
      RETURN_IF_ERROR(Slurm(system, name, kPatience).Jobs(WorkerName()).status());
    }
  }
  if (clusters.all.size() > 1 && clusters.all.erase("") > 0) {
    ASSIGN_OR_RETURN(const Site local, Slurm(system, "", kPatience).ReadSite());
    clusters.all.insert(local.cluster_name);
    if (clusters.coordinator.empty()) clusters.coordinator = local.cluster_name;
    if (cluster.empty()) cluster = local.cluster_name;
  }
  RETURN_IF_ERROR(clusters.Write());
  return cluster;
}

struct WorkerJobs {
  int count = 0;
  Words sbatch_options;
  Words arguments;
  // The coordinator's job, or nothing if it is on another cluster, where its id means nothing.
  std::string after;
};

// Submits as many arrays as the site's limit on their size calls for, or none.
absl::Status SubmitWorkers(const Slurm& slurm, const WorkerJobs& jobs, std::ostream& out) {
  ASSIGN_OR_RETURN(const Site site, slurm.ReadSite());
  const bool arrays = site.max_array_tasks > 0;
  Words ids;
  std::string report;
  for (int left = jobs.count; left > 0;) {
    const int count = arrays ? std::min(left, site.max_array_tasks) : 1;
    Words arguments = {LogOption(arrays ? "worker-%A_%a.log" : "worker-%j.log")};
    if (arrays) arguments.push_back(absl::StrCat("--array=0-", count - 1));
    if (!jobs.after.empty()) arguments.push_back("--dependency=after:" + jobs.after);
    Append(arguments, WorkerSbatchOptions(site, jobs.sbatch_options));
    Append(arguments, {kBatchScript, "worker-job"});
    Append(arguments, jobs.arguments);
    const auto id = slurm.Submit(WorkerName(), arguments);
    if (!id.ok()) {
      if (!ids.empty()) RETURN_IF_ERROR(slurm.Cancel(ids));
      return id.status();
    }
    ids.push_back(*id);
    report += arrays ? absl::StrCat("workers: job array ", *id, ", of ", count, "\n")
                     : absl::StrCat("worker: job ", *id, "\n");
    left -= count;
  }
  out << report;
  return absl::OkStatus();
}

// Says what became of a submission that failed. After silence nobody can be sure.
absl::Status NotSubmitted(const std::string& jobs, const absl::Status& cause) {
  return Failure(absl::IsUnavailable(cause)
                     ? "Slurm did not answer for " + jobs + "; see status, then try again"
                     : "Slurm refused " + jobs + ", so nothing was submitted",
                 cause);
}

// Cancels the jobs of that name on each cluster, and waits up to `wait` for them to go. Returns
// whether they have.
absl::StatusOr<bool> CancelAndWait(System& system, const std::set<std::string>& clusters,
                                   const std::string& name, seconds wait) {
  for (const std::string& cluster : clusters) {
    RETURN_IF_ERROR(Slurm(system, cluster, kPatience).Cancel({"--name=" + name}));
  }
  const auto deadline = system.Now() + wait;
  bool gone = true;
  for (const std::string& cluster : clusters) {
    const Slurm slurm(system, cluster, kPatience);
    while (true) {
      ASSIGN_OR_RETURN(const std::vector<QueuedJob> jobs, slurm.Jobs(name));
      if (jobs.empty()) break;
      const auto alive = std::ranges::find_if(
          jobs, [](const QueuedJob& job) { return job.state != "COMPLETING"; });
      if (system.Now() >= deadline) {
        if (alive != jobs.end()) {
          return absl::FailedPreconditionError(
              absl::StrCat("job ", alive->id, " is still ", alive->state));
        }
        gone = false;
        break;
      }
      // It was requeueing itself just then, or the request was lost.
      if (alive != jobs.end()) RETURN_IF_ERROR(slurm.Cancel({"--name=" + name}));
      system.Sleep(seconds(1));
    }
  }
  return gone;
}

absl::Status CancelRun(System& system, const Clusters& clusters) {
  // Workers go first, so that the coordinator is there to take their last reports.
  const auto workers_gone = CancelAndWait(system, clusters.all, WorkerName(), seconds(10));
  if (absl::IsUnavailable(workers_gone.status())) return workers_gone.status();
  ASSIGN_OR_RETURN(const bool gone,
                   CancelAndWait(system, {clusters.coordinator}, CoordinatorName(), seconds(120)));
  if (!gone) LogWarning("the coordinator is still ending; submit must wait for that");
  return workers_gone.status();
}

// Whether the folder has the jobs of a `submit` that was cut short before it could release them.
// Fails if it has a coordinator that may run.
absl::StatusOr<bool> HasAbandonedJobs(System& system, const Clusters& clusters) {
  ASSIGN_OR_RETURN(const std::vector<QueuedJob> jobs,
                   Slurm(system, clusters.coordinator, kPatience).Jobs(CoordinatorName()));
  for (const QueuedJob& job : jobs) {
    if (!job.pending() || job.reason != "JobHeldUser") {
      return absl::FailedPreconditionError(absl::StrCat(
          "job ", job.id, " is running this folder already; use add for more workers"));
    }
  }
  return !jobs.empty();
}

// Better to hear of a wrong call now than after hours in the queue.
absl::Status CheckCoordinator(System& system, const std::string& binary, const Words& arguments) {
  Words command = {binary, "coordinator"};
  Append(command, arguments);
  command.emplace_back("--dry-run");
  const Finished finished = system.Run(command);
  if (finished.status == 0) return absl::OkStatus();
  std::string cause(absl::StripPrefix(absl::StripAsciiWhitespace(finished.errors), "bitrade: "));
  if (cause.empty()) cause = absl::StrCat(binary, " ended with status ", finished.status);
  return finished.status == 2 ? absl::InvalidArgumentError(cause)
                              : absl::FailedPreconditionError(cause);
}

absl::Status FillFolder(const std::string& binary, const WorkerJobs& workers) {
  RETURN_IF_ERROR(InstallBinary(binary));
  RETURN_IF_ERROR(InstallLauncher());
  std::error_code error;
  fs::create_directory(kLogs, error);
  if (!error) fs::remove(kResults, error);
  if (error) return absl::FailedPreconditionError("cannot prepare the folder: " + error.message());
  RETURN_IF_ERROR(WriteWords(kWorkerArguments, workers.arguments));
  return WriteWords(kWorkerSbatchOptions, workers.sbatch_options);
}

absl::StatusOr<std::string> SubmitHeldCoordinator(const Slurm& slurm, const Call& call,
                                                  const Words& coordinator_arguments) {
  ASSIGN_OR_RETURN(const Site site, slurm.ReadSite());
  Words arguments = {LogOption(kCoordinatorLog), "--hold"};
  Append(arguments, CoordinatorSbatchOptions(site, call.shared_sbatch, call.coordinator_sbatch));
  Append(arguments, {kBatchScript, "coordinator-job"});
  Append(arguments, coordinator_arguments);
  return slurm.Submit(CoordinatorName(), arguments);
}

absl::Status SubmitHere(System& system, const Call& call, std::ostream& out) {
  if (absl::StrContains(FolderPath(), '\\')) {
    return absl::InvalidArgumentError("Slurm cannot write logs under a path with a backslash: " +
                                      FolderPath());
  }
  ASSIGN_OR_RETURN(Clusters clusters, Clusters::Read());
  ASSIGN_OR_RETURN(const bool abandoned, HasAbandonedJobs(system, clusters));

  Words arguments = call.coordinator_arguments;
  if (!HasOption(arguments, "--listen")) arguments.emplace_back("--listen=0.0.0.0:0");
  Append(arguments,
         {absl::StrCat("--db=", kDatabase), absl::StrCat("--access-file=", kAccessFile)});
  RETURN_IF_ERROR(CheckCoordinator(system, call.binary, arguments));
  if (abandoned) {
    LogInfo("replacing the held jobs of an earlier submit");
    RETURN_IF_ERROR(CancelRun(system, clusters));
  }

  WorkerJobs workers{call.workers, call.shared_sbatch, call.worker_arguments, ""};
  Append(workers.sbatch_options, call.worker_sbatch);
  if (Exists(kDatabase)) {
    // The database remembers the question, but not the programs that answer it.
    ASSIGN_OR_RETURN(const Words saved, ReadWords(kWorkerArguments));
    workers.arguments = Overriding(saved, workers.arguments);
  }
  // A folder that has had no jobs has no cluster to remember.
  if (!Exists(kWorkerSbatchOptions)) clusters.all.clear();
  clusters.coordinator = ClusterIn(call.coordinator_sbatch);
  if (clusters.coordinator.empty()) clusters.coordinator = ClusterIn(call.shared_sbatch);
  ASSIGN_OR_RETURN(const std::string cluster,
                   RecordCluster(system, ClusterIn(workers.sbatch_options), clusters));
  RETURN_IF_ERROR(FillFolder(call.binary, workers));

  // The coordinator is held until the workers are accepted, so that a refusal leaves nothing.
  const Slurm slurm(system, clusters.coordinator, kPatience);
  const auto id = SubmitHeldCoordinator(slurm, call, arguments);
  if (!id.ok()) return NotSubmitted("the coordinator", id.status());
  if (cluster == clusters.coordinator) workers.after = *id;
  if (absl::Status status = SubmitWorkers(Slurm(system, cluster, kPatience), workers, out);
      !status.ok()) {
    // If this fails too, the job stays held, and the next `submit` replaces it.
    if (!absl::IsUnavailable(status)) slurm.Cancel({*id}).IgnoreError();
    return NotSubmitted("the workers", status);
  }
  if (const absl::Status status = slurm.Release(*id); !status.ok()) {
    return Failure("job " + *id + " is still held; submit again to replace it", status);
  }
  out << "coordinator: job " << *id << "\nwatch it with: bitrade-slurm status "
      << ShellQuoted(FolderPath()) << "\n";
  return absl::OkStatus();
}

}  // namespace

absl::Status Submit(System& system, const Call& call, std::ostream& out) {
  std::error_code error;
  const bool created = fs::create_directories(call.folder, error);
  if (!error) fs::current_path(call.folder, error);
  if (error) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot use the folder ", call.folder, ": ", error.message()));
  }
  absl::Status status = SubmitHere(system, call, out);
  // This removes only a folder that is still empty, as after a wrong call.
  if (!status.ok() && created) rmdir(FolderPath().c_str());
  return status;
}

absl::Status Add(System& system, const Call& call, std::ostream& out) {
  RETURN_IF_ERROR(EnterRun(call.folder));
  if (Exists(kResults)) {
    return absl::FailedPreconditionError(
        absl::StrCat("the run is complete; its table is in ", FolderPath(), "/", kResults));
  }
  ASSIGN_OR_RETURN(Clusters clusters, Clusters::Read());
  ASSIGN_OR_RETURN(const std::vector<QueuedJob> coordinators,
                   Slurm(system, clusters.coordinator, kPatience).Jobs(CoordinatorName()));
  if (coordinators.empty()) {
    return absl::FailedPreconditionError("the run has no coordinator; resume it with submit");
  }
  // The first release's launcher was a script, which Slurm kept and the folder did not.
  if (!Exists(kLauncher)) RETURN_IF_ERROR(InstallLauncher());

  ASSIGN_OR_RETURN(Words sbatch_options, ReadWords(kWorkerSbatchOptions));
  Append(sbatch_options, call.shared_sbatch);
  Append(sbatch_options, call.worker_sbatch);
  ASSIGN_OR_RETURN(const Words saved, ReadWords(kWorkerArguments));
  ASSIGN_OR_RETURN(const std::string cluster,
                   RecordCluster(system, ClusterIn(sbatch_options), clusters));
  const WorkerJobs workers{call.workers, sbatch_options, Overriding(saved, call.worker_arguments),
                           cluster == clusters.coordinator ? coordinators[0].id : ""};
  const absl::Status status = SubmitWorkers(Slurm(system, cluster, kPatience), workers, out);
  return status.ok() ? status : NotSubmitted("the workers", status);
}

absl::Status Cancel(System& system, const Call& call) {
  RETURN_IF_ERROR(EnterRun(call.folder));
  ASSIGN_OR_RETURN(const Clusters clusters, Clusters::Read());
  const absl::Status status = CancelRun(system, clusters);
  return status.ok() ? status : Failure("the run's jobs may still be there", status);
}

}  // namespace bitrade::launcher
