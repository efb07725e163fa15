// What a run's two kinds of Slurm job do. Each runs its program, restarts it after a crash, and
// requeues itself before its time limit. The working directory must be the run's folder, and the
// result is the job's exit code. Not thread-safe.

#ifndef LAUNCHER_JOBS_H_
#define LAUNCHER_JOBS_H_

#include <string>

#include "launcher/system.h"

namespace bitrade::launcher {

// What Slurm has given to a job.
struct Allocation {
  static Allocation FromEnvironment();

  std::string job;
  // The tag in its name. It is not worked out again, since a node may mount the folder elsewhere.
  std::string tag;
  std::string cluster;
  std::string node;
  std::string cpus;
};

// When the coordinator ends by itself, well or badly, the run's other jobs are cancelled.
int CoordinatorJob(System& system, const Allocation& allocation, const Words& arguments);

// A worker that finds no coordinator leaves for good only when Slurm says that there is none.
// While one is in the queue, the worker waits there too and holds no CPU.
int WorkerJob(System& system, const Allocation& allocation, const Words& arguments);

}  // namespace bitrade::launcher

#endif  // LAUNCHER_JOBS_H_
