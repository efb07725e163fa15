// How many CPUs a process may really use. Thread-safe.

#ifndef COMMON_UTIL_CPUS_H_
#define COMMON_UTIL_CPUS_H_

#include <optional>
#include <string>

namespace bitrade {

// The smaller of the CPUs in this process's affinity mask and its cgroup quota. At least 1.
int AllowedCpus();

// The tightest CPU quota, rounded up, on a cgroup or its ancestors, in version 1 or 2; nothing if
// there is none. `membership` is a file like /proc/self/cgroup, `mount` a folder like
// /sys/fs/cgroup.
std::optional<int> CgroupCpuQuota(const std::string& membership, const std::string& mount);

}  // namespace bitrade

#endif  // COMMON_UTIL_CPUS_H_
