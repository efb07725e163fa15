// `bitrade-slurm status`: how a run is doing, from Slurm's queue, the database and the logs. It
// needs no connection to the coordinator, which a login node may not have. Not thread-safe.

#ifndef LAUNCHER_REPORT_H_
#define LAUNCHER_REPORT_H_

#include <ostream>

#include "absl/status/status.h"
#include "launcher/call.h"
#include "launcher/system.h"

namespace bitrade::launcher {

// Changes the working directory to the run's folder. If the queue or the database cannot be read,
// it prints the rest and then fails.
absl::Status PrintReport(System& system, const Call& call, std::ostream& out);

}  // namespace bitrade::launcher

#endif  // LAUNCHER_REPORT_H_
