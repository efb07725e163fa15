#include "launcher/report.h"

#include <algorithm>
#include <array>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <tuple>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "launcher/logs.h"
#include "launcher/run_folder.h"
#include "launcher/slurm.h"

namespace bitrade::launcher {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::chrono::seconds kPatience(15);

// The first whose code is part of Slurm's reason applies.
constexpr std::array<std::pair<const char*, const char*>, 13> kReasons = {{
    {"Priority", "other jobs are ahead in the queue"},
    {"Resources", "no node has enough free CPUs and memory"},
    {"DependencyNever", "it waits for a job that will never start"},
    {"Dependency", "it waits for the coordinator to start"},
    {"BeginTime", "its start time has not come; Slurm delays a requeued job"},
    {"JobHeldUser", "it is held; 'scontrol release' lets it start"},
    {"JobHeldAdmin", "an administrator holds it"},
    {"held", "Slurm could not start it; 'scontrol release' tries again"},
    {"PartitionTimeLimit", "--time is more than the partition allows, so it will never start"},
    {"Partition", "the partition is closed, or cannot hold such a job"},
    {"Node", "the nodes that it needs are down or reserved"},
    {"QOS", "a limit of its quality of service has been reached"},
    {"Assoc", "a limit of your account has been reached"},
}};

std::string Explained(const std::string& reason) {
  for (const auto& [code, meaning] : kReasons) {
    if (absl::StrContains(reason, code)) return absl::StrCat(reason, ": ", meaning);
  }
  return reason == "None" ? "Slurm has not yet considered it" : reason;
}

struct RunJob {
  std::string kind;  // "coordinator" or "worker".
  std::string cluster;
  QueuedJob queued;
};

absl::StatusOr<std::vector<RunJob>> ReadJobs(System& system) {
  ASSIGN_OR_RETURN(const Clusters clusters, Clusters::Read());
  const std::string coordinator = CoordinatorName();
  std::vector<RunJob> jobs;
  for (const std::string& cluster : clusters.all) {
    ASSIGN_OR_RETURN(const std::vector<QueuedJob> queue,
                     Slurm(system, cluster, kPatience).Jobs(coordinator + "," + WorkerName()));
    for (const QueuedJob& job : queue) {
      jobs.push_back({job.name == coordinator ? "coordinator" : "worker", cluster, job});
    }
  }
  return jobs;
}

// What `bitrade status` prints, or nothing before the coordinator's first start. The run's own
// binary reads the database, since it may be of another release.
absl::StatusOr<std::string> ReadProgress(System& system, bool json) {
  if (!Exists(kDatabase)) return "";
  const Finished finished = system.Run({kBinary, "status", absl::StrCat("--db=", kDatabase),
                                        json ? "--format=json" : "--format=table"});
  if (finished.status == 0) return finished.output;
  return absl::FailedPreconditionError(absl::StripAsciiWhitespace(finished.errors));
}

// What the user should do or know, if anything.
std::string Advice(const absl::StatusOr<std::vector<RunJob>>& jobs) {
  if (Exists(kResults)) {
    return absl::StrCat("The run is complete. Its table is in ", FolderPath(), "/", kResults);
  }
  if (!jobs.ok()) return "";
  const std::string folder = ShellQuoted(FolderPath());
  if (std::ranges::count(*jobs, "coordinator", &RunJob::kind) == 0) {
    return "The run has no coordinator. Resume it with: bitrade-slurm submit " + folder;
  }
  if (std::ranges::count(*jobs, "worker", &RunJob::kind) == 0) {
    return "The run has no workers. Add some with: bitrade-slurm add " + folder;
  }
  return "";
}

// One row for each set of jobs that are alike.
std::string JobTable(const std::vector<RunJob>& jobs) {
  if (jobs.empty()) return "No job of this run is in Slurm's queue.\n";
  std::map<std::array<std::string, 4>, std::vector<const QueuedJob*>> groups;
  for (const auto& [kind, cluster, job] : jobs) {
    groups[{kind, cluster, job.state, job.pending() ? job.reason : ""}].push_back(&job);
  }
  constexpr const char kRow[] = "%-11s  %5s  %-10s  %-12s  %s\n";
  std::string table = absl::StrFormat(kRow, "job", "count", "state", "first id", "where, or why");
  for (const auto& [key, members] : groups) {
    const auto& [kind, cluster, state, reason] = key;
    std::set<std::string> nodes;
    for (const QueuedJob* job : members) nodes.insert(job->node);
    std::string detail = !reason.empty()     ? Explained(reason)
                         : nodes.size() == 1 ? *nodes.begin()
                                             : Plural(nodes.size(), "node");
    if (!cluster.empty()) absl::StrAppend(&detail, " (cluster ", cluster, ")");
    table += absl::StrFormat(kRow, kind, absl::StrCat(members.size()), absl::AsciiStrToLower(state),
                             members[0]->id, Printable(detail));
  }
  return table;
}

void PrintTable(const absl::StatusOr<std::vector<RunJob>>& jobs,
                const absl::StatusOr<std::string>& progress, std::ostream& out) {
  out << (jobs.ok() ? JobTable(*jobs) : "Slurm's queue could not be read.\n") << "\n";
  if (!progress.ok()) {
    out << "The database could not be read.\n";
  } else if (progress->empty()) {
    out << "The coordinator has not yet started the run.\n";
  } else {
    // The first paragraph is the summary; tables of sizes and workers follow it.
    out << progress->substr(0, progress->find("\n\n")) << "\n";
  }
  out << "\n";
  const std::vector<LoggedError> errors = LastErrors(kLogs);
  if (errors.empty()) out << "The logs end with no error.\n";
  for (const LoggedError& error : errors) {
    out << "The last error in " << kLogs << "/" << Printable(error.file) << ", with "
        << Plural(error.lines_after, "line") << " after it:\n  " << Printable(error.line) << "\n";
  }
  if (const std::string advice = Advice(jobs); !advice.empty()) {
    out << "\n" << Printable(advice) << "\n";
  }
}

void PrintJson(const absl::StatusOr<std::vector<RunJob>>& jobs,
               const absl::StatusOr<std::string>& progress, std::ostream& out) {
  Json report = {{"complete", Exists(kResults)},
                 {"jobs", jobs.ok() ? Json::array() : Json()},
                 {"run", nullptr},
                 {"errors", Json::array()},
                 {"advice", Advice(jobs)}};
  for (const auto& [kind, cluster, job] : jobs.value_or(std::vector<RunJob>())) {
    report["jobs"].push_back({{"kind", kind},
                              {"cluster", cluster},
                              {"id", job.id},
                              {"state", job.state},
                              {"node", job.node},
                              {"reason", job.pending() ? job.reason : ""}});
  }
  if (Json run = Json::parse(progress.value_or(""), nullptr, false); run.is_object()) {
    report["run"] = std::move(run);
  }
  for (const LoggedError& error : LastErrors(kLogs)) {
    report["errors"].push_back(
        {{"file", error.file}, {"line", error.line}, {"lines_after", error.lines_after}});
  }
  out << report.dump(-1, ' ', false, Json::error_handler_t::replace) << "\n";
}

}  // namespace

absl::Status PrintReport(System& system, const Call& call, std::ostream& out) {
  RETURN_IF_ERROR(EnterRun(call.folder));
  const auto jobs = ReadJobs(system);
  const auto progress = ReadProgress(system, call.json);
  (call.json ? PrintJson : PrintTable)(jobs, progress, out);
  return jobs.ok() ? progress.status() : jobs.status();
}

}  // namespace bitrade::launcher
