// Decides what each kind of job asks of Slurm, from the user's sbatch options and the launcher's
// defaults. Each option is one word, as in "--qos=low" or "-N1". Thread-safe.

#ifndef LAUNCHER_SBATCH_OPTIONS_H_
#define LAUNCHER_SBATCH_OPTIONS_H_

#include <string>

#include "absl/status/status.h"
#include "launcher/slurm.h"
#include "launcher/system.h"

namespace bitrade::launcher {

// InvalidArgument if `option` is no option, or one under which the run could not work.
absl::Status CheckSbatchOption(const std::string& option);

// The cluster that `options` name, or nothing for the local one.
std::string ClusterIn(const Words& options);

// `shared` are the options for both kinds of job, and `own` override them. The cluster is left
// out, since class Slurm names it.
Words CoordinatorSbatchOptions(const Site& site, const Words& shared, const Words& own);
Words WorkerSbatchOptions(const Site& site, const Words& given);

}  // namespace bitrade::launcher

#endif  // LAUNCHER_SBATCH_OPTIONS_H_
