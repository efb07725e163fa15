// The commands of bitrade-slurm that start and stop a run's jobs, from a login node. Each changes
// the working directory to the run's folder. Not thread-safe.

#ifndef LAUNCHER_COMMANDS_H_
#define LAUNCHER_COMMANDS_H_

#include <ostream>

#include "absl/status/status.h"
#include "launcher/call.h"
#include "launcher/system.h"

namespace bitrade::launcher {

// Requires that call.binary is the absolute path of a program. If Slurm refuses any job, those that
// it had accepted are cancelled.
absl::Status Submit(System& system, const Call& call, std::ostream& out);
absl::Status Add(System& system, const Call& call, std::ostream& out);

// Succeeds only when Slurm has said that the jobs are gone, or ending.
absl::Status Cancel(System& system, const Call& call);

}  // namespace bitrade::launcher

#endif  // LAUNCHER_COMMANDS_H_
