#include "launcher/slurm.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <iostream>
#include <random>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"

namespace bitrade::launcher {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kFirstPause(1000);
constexpr milliseconds kLongestPause(16000);

// Slurm's commands exit 1 for every error, so only the text tells silence from a refusal.
constexpr std::array kSignsOfSilence = {"timed out",
                                        "unable to contact",
                                        "unable to connect",
                                        "connection failure",
                                        "connection refused",
                                        "connection reset",
                                        "not connected",
                                        "zero bytes were transmitted",
                                        "message receive failure",
                                        "message send failure",
                                        "unexpected message received",
                                        "protocol authentication error",
                                        "temporarily",
                                        "standby mode",
                                        "rate limit",
                                        "try again"};

bool IsSilence(const std::string& errors) {
  const std::string text = absl::AsciiStrToLower(errors);
  return std::ranges::any_of(kSignsOfSilence,
                             [&](const char* sign) { return absl::StrContains(text, sign); });
}

// Repeats `attempt` while it fails with Unavailable, until `patience` has run out.
template <typename Attempt>
absl::StatusOr<std::string> Persist(System& system, std::chrono::seconds patience,
                                    Attempt attempt) {
  const auto deadline = system.Now() + patience;
  // Thousands of jobs may be asking, and must not all come back at once.
  std::minstd_rand random(std::random_device{}());
  for (milliseconds pause = kFirstPause;; pause = std::min(2 * pause, kLongestPause)) {
    absl::StatusOr<std::string> result = attempt();
    if (!absl::IsUnavailable(result.status()) || system.Now() >= deadline) return result;
    LogWarning(absl::StrCat(result.status().message(), "; trying again"));
    system.Sleep(pause / 2 + milliseconds(random() % (pause.count() / 2)));
  }
}

std::string OwnJobs() { return absl::StrCat("--user=", getuid()); }

}  // namespace

absl::StatusOr<std::string> Slurm::CallOnce(const std::string& program,
                                            const Words& arguments) const {
  Words command = {program};
  if (!cluster_.empty()) command.push_back("--clusters=" + cluster_);
  Append(command, arguments);
  const Finished finished = system_.Run(command);
  // Slurm sends SIGTERM to every process of a job that it requeues, even to such a command.
  const bool silence = IsSilence(finished.errors) || finished.status == kSignalled + SIGTERM;
  // scancel can exit 0 although a request of its went unanswered.
  if (finished.status == 0 && !(silence && program == "scancel")) {
    // A site's submission filter may have something to tell the user.
    if (program == "sbatch") std::cerr << finished.errors;
    return finished.output;
  }
  std::string cause =
      absl::StrJoin(absl::StrSplit(finished.errors, '\n', absl::SkipWhitespace()), "; ");
  if (cause.empty()) cause = absl::StrCat("ended with status ", finished.status);
  if (!absl::StrContains(cause, program)) cause = absl::StrCat(program, ": ", cause);
  return silence ? absl::UnavailableError(cause) : absl::FailedPreconditionError(cause);
}

absl::StatusOr<std::string> Slurm::Call(const std::string& program, const Words& arguments) const {
  return Persist(system_, patience_, [&] { return CallOnce(program, arguments); });
}

absl::StatusOr<Site> Slurm::ReadSite() const {
  const auto config = Call("scontrol", {"show", "config"});
  if (absl::IsUnavailable(config.status())) return config.status();
  // A site may keep its configuration to itself.
  Site site;
  if (!config.ok()) return site;
  int max_index = site.max_array_tasks;
  int max_tasks = 0;
  for (const absl::string_view line : absl::StrSplit(*config, '\n')) {
    const std::pair<std::string, std::string> setting =
        absl::StrSplit(line, absl::MaxSplits('=', 1));
    const absl::string_view key = absl::StripAsciiWhitespace(setting.first);
    const absl::string_view value = absl::StripAsciiWhitespace(setting.second);
    int number = 0;
    if (key == "ClusterName") {
      site.cluster_name = std::string(value);
    } else if (key == "SelectTypeParameters") {
      site.allocates_memory = absl::StrContains(absl::AsciiStrToUpper(value), "MEMORY");
    } else if (key == "MaxArraySize" && absl::SimpleAtoi(value, &number)) {
      max_index = number;
    } else if (key == "SchedulerParameters") {
      for (absl::string_view part : absl::StrSplit(value, ',')) {
        if (absl::ConsumePrefix(&part, "max_array_tasks=") && absl::SimpleAtoi(part, &number)) {
          max_tasks = number;
        }
      }
    }
  }
  site.max_array_tasks = max_tasks > 0 ? std::min(max_index, max_tasks) : max_index;
  return site;
}

absl::StatusOr<std::vector<QueuedJob>> Slurm::Jobs(const std::string& names) const {
  // Without --all, the jobs in hidden partitions are left out.
  ASSIGN_OR_RETURN(const std::string listing,
                   Call("squeue", {"--noheader", "--all", "--array", "--format=%i|%j|%T|%N|%r",
                                   OwnJobs(), "--name=" + names}));
  std::vector<QueuedJob> jobs;
  for (const absl::string_view line : absl::StrSplit(listing, '\n')) {
    const Words fields = absl::StrSplit(line, absl::MaxSplits('|', 4));
    // With --clusters there may also be a line that names the cluster.
    if (fields.size() == 5) jobs.push_back({fields[0], fields[1], fields[2], fields[3], fields[4]});
  }
  return jobs;
}

absl::StatusOr<std::string> Slurm::Submit(const std::string& name, const Words& arguments) const {
  ASSIGN_OR_RETURN(const std::vector<QueuedJob> before, Jobs(name));
  Words all = {"--parsable", "--job-name=" + name};
  Append(all, arguments);
  bool tried = false;
  return Persist(system_, patience_, [&]() -> absl::StatusOr<std::string> {
    if (std::exchange(tried, true)) {
      ASSIGN_OR_RETURN(const std::vector<QueuedJob> now, Jobs(name));
      for (const QueuedJob& job : now) {
        if (std::ranges::find(before, job.submission(), &QueuedJob::submission) == before.end()) {
          return job.submission();
        }
      }
    }
    ASSIGN_OR_RETURN(const std::string answer, CallOnce("sbatch", all));
    // The last line is "ID" or "ID;CLUSTER". A site's wrapper may have printed others.
    const Words lines = absl::StrSplit(absl::StripAsciiWhitespace(answer), '\n');
    std::string id = lines.back().substr(0, lines.back().find(';'));
    if (!id.empty() && std::ranges::all_of(id, absl::ascii_isdigit)) return id;
    return absl::FailedPreconditionError(absl::StrCat("sbatch gave no job id, but '", id, "'"));
  });
}

absl::Status Slurm::Cancel(const Words& selection) const {
  Words arguments = {"--quiet", OwnJobs()};
  Append(arguments, selection);
  return Call("scancel", arguments).status();
}

absl::Status Slurm::Release(const std::string& id) const {
  return Call("scontrol", {"release", id}).status();
}

absl::Status Slurm::Requeue(const std::string& id) const {
  return Call("scontrol", {"requeue", id}).status();
}

absl::Status Slurm::StartAfter(const std::string& id, const std::string& other) const {
  return Call("scontrol", {"update", "JobId=" + id, "Dependency=after:" + other}).status();
}

}  // namespace bitrade::launcher
