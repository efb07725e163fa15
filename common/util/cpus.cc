#include "common/util/cpus.h"

#include <sched.h>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <thread>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace bitrade {
namespace {

int AffinityCpus() {
  // One cpu_set_t holds 1,024 CPUs, and the call fails if the host has more.
  std::vector<cpu_set_t> mask(16);
  const size_t bytes = mask.size() * sizeof(cpu_set_t);
  if (sched_getaffinity(0, bytes, mask.data()) == 0) return CPU_COUNT_S(bytes, mask.data());
  return static_cast<int>(std::thread::hardware_concurrency());
}

// With no quota, version 2 holds "max" and version 1 holds -1.
std::optional<int> QuotaIn(const std::string& folder) {
  int64_t quota = 0;
  int64_t period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<int>(std::min<int64_t>((quota + period - 1) / period, INT32_MAX));
}

bool NamesCpu(const std::string& controllers) {
  const std::vector<std::string> names = absl::StrSplit(controllers, ',');
  return std::ranges::count(names, "cpu") != 0;
}

// The folder is named for its controllers, but not always in the order that /proc gives them.
std::string Version1Folder(const std::string& mount) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(mount, error), end; !error && entry != end;
       entry.increment(error)) {
    if (NamesCpu(entry->path().filename())) return entry->path();
  }
  return mount + "/cpu";
}

}  // namespace

std::optional<int> CgroupCpuQuota(const std::string& membership, const std::string& mount) {
  std::optional<int> tightest;
  std::ifstream lines(membership);
  for (std::string line; std::getline(lines, line);) {
    // ID:CONTROLLERS:PATH, where version 2 names no controllers.
    const std::vector<std::string> fields = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() != 3) continue;
    if (!fields[1].empty() && !NamesCpu(fields[1])) continue;
    // A container often sees its own cgroup at the root, so the folders below may not exist.
    std::string folder = fields[1].empty() ? mount : Version1Folder(mount);
    for (const absl::string_view step : absl::StrSplit(fields[2], '/')) {
      absl::StrAppend(&folder, "/", step);
      const auto quota = QuotaIn(folder);
      if (quota && (!tightest || *quota < *tightest)) tightest = quota;
    }
  }
  return tightest;
}

int AllowedCpus() {
  const int cpus = std::max(AffinityCpus(), 1);
  return std::min(cpus, CgroupCpuQuota("/proc/self/cgroup", "/sys/fs/cgroup").value_or(cpus));
}

}  // namespace bitrade
