#include "launcher/sbatch_options.h"

#include <algorithm>
#include <array>
#include <optional>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace bitrade::launcher {
namespace {

// Slurm warns a job this many seconds before its time limit, or up to a minute sooner. Workers that
// started with the coordinator hear first, so that it is still there to take back their work.
constexpr int kWorkerWarning = 120;
constexpr int kCoordinatorWarning = 60;
// With less, a job would requeue itself as soon as it had started.
constexpr int kMinMinutes = 5;

// Several times the peaks in docs/performance.md. A job that asks for no memory may be given all
// of its node's.
constexpr const char* kCoordinatorMemory = "--mem=1G";
constexpr const char* kWorkerMemory = "--mem-per-cpu=256M";

// The value of `option`, which may be empty, if it is `name` or the short form `letter`.
std::optional<std::string> ValueOf(const std::string& option, const std::string& name,
                                   const std::string& letter = "") {
  if (option == name) return "";
  if (option.starts_with(name + "=")) return option.substr(name.size() + 1);
  if (!letter.empty() && option.starts_with(letter)) return option.substr(letter.size());
  return std::nullopt;
}

std::optional<std::string> ClusterOf(const std::string& option) {
  const auto value = ValueOf(option, "--clusters", "-M");
  return value ? value : ValueOf(option, "--cluster");
}

bool AsksForMemory(const std::string& option) {
  return ValueOf(option, "--mem") || ValueOf(option, "--mem-per-cpu") ||
         ValueOf(option, "--mem-per-gpu");
}

// The coordinator would hold a worker's share of a node, and use none of it.
bool SizesWorkers(const std::string& option) {
  return option == "--exclusive" || option == "--mem=0" ||
         ValueOf(option, "--cpus-per-task", "-c") || ValueOf(option, "--mincpus") ||
         ValueOf(option, "--ntasks", "-n") || ValueOf(option, "--ntasks-per-node");
}

// Reads M, M:S, H:M:S, D-H, D-H:M and D-H:M:S. Any other form is for sbatch to judge.
std::optional<int64_t> SecondsIn(const std::string& limit) {
  constexpr std::array<int64_t, 4> kUnits = {86400, 3600, 60, 1};
  const Words parts = absl::StrSplit(limit, absl::ByAnyChar("-:"));
  size_t unit = absl::StrContains(limit, '-') ? 0 : parts.size() == 3 ? 1 : 2;
  int64_t seconds = 0;
  for (const std::string& part : parts) {
    uint32_t count = 0;
    if (unit == kUnits.size() || !absl::SimpleAtoi(part, &count)) return std::nullopt;
    seconds += count * kUnits[unit++];
  }
  return seconds;
}

Words JobOptions(const Site& site, int warning, const char* memory, const Words& defaults,
                 const Words& given) {
  Words options = {"--open-mode=append", "--nodes=1", "--ntasks=1", "--requeue",
                   absl::StrCat("--signal=B:USR1@", warning)};
  Append(options, defaults);
  // Where memory is not allocated, nodes often declare none, and any request would be refused.
  if (site.allocates_memory) options.emplace_back(memory);
  for (const std::string& option : given) {
    // Otherwise the last of two options wins, but sbatch refuses two ways of asking for memory.
    if (AsksForMemory(option)) std::erase_if(options, AsksForMemory);
    if (!ClusterOf(option)) options.push_back(option);
  }
  return options;
}

}  // namespace

absl::Status CheckSbatchOption(const std::string& option) {
  const auto refuse = [&](const std::string& why) {
    return absl::InvalidArgumentError(absl::StrCat("'", option, "' ", why));
  };
  if (!option.starts_with("-")) return refuse("is not an sbatch option; write it as --name=value");
  if (ValueOf(option, "--job-name", "-J") || ValueOf(option, "--array", "-a") ||
      ValueOf(option, "--chdir", "-D") || ValueOf(option, "--wrap")) {
    return refuse("cannot be used, since the jobs' names, arrays, folder and script are fixed");
  }
  if (const auto cluster = ClusterOf(option);
      cluster && (cluster->empty() || *cluster == "all" || absl::StrContains(*cluster, ','))) {
    return refuse("must name one cluster; use add for workers on another");
  }
  // Zero means no limit.
  if (const int64_t seconds = SecondsIn(ValueOf(option, "--time", "-t").value_or("")).value_or(0);
      seconds > 0 && seconds < kMinMinutes * 60) {
    return refuse(
        absl::StrCat("must be at least ", kMinMinutes, " minutes; four hours is 4:00:00"));
  }
  return absl::OkStatus();
}

std::string ClusterIn(const Words& options) {
  std::string cluster;
  for (const std::string& option : options) cluster = ClusterOf(option).value_or(cluster);
  return cluster;
}

Words CoordinatorSbatchOptions(const Site& site, const Words& shared, const Words& own) {
  Words given = shared;
  std::erase_if(given, SizesWorkers);
  Append(given, own);
  return JobOptions(site, kCoordinatorWarning, kCoordinatorMemory, {"--cpus-per-task=2"}, given);
}

Words WorkerSbatchOptions(const Site& site, const Words& given) {
  // Lowering their priority lets a requeued coordinator go ahead of workers that wait.
  return JobOptions(site, kWorkerWarning, kWorkerMemory, {"--cpus-per-task=1", "--nice=100"},
                    given);
}

}  // namespace bitrade::launcher
