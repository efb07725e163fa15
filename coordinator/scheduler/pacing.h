// How long jobs run, and how handed-back nodes are shared out into new ones. Only speed depends on
// these guesses, never a count. Plain values.

#ifndef COORDINATOR_SCHEDULER_PACING_H_
#define COORDINATOR_SCHEDULER_PACING_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/time/time.h"
#include "coordinator/ledger/ledger.h"

namespace bitrade {

// The job time of a run that is given none.
absl::Duration DefaultJobTime(int max_size);

struct SizedNode {
  Node node;
  int size = 0;
};

// The mean number of classes under a node of each size, by the formula.
class Weights {
 public:
  Weights(const SearchSpec& search, const Expectation& expected);

  double Of(int size) const { return by_size_[size]; }

 private:
  std::array<double, kMaxSize + 1> by_size_{};
};

// The run at one moment.
struct Pacing {
  // The shortest job that is worth its messages.
  absl::Duration ShortTime() const;
  // How long a job runs while nobody waits for work. It grows quickly from the start, so that a
  // wrong guess costs little, and shrinks towards the end, so that all threads finish together.
  absl::Duration UsualTime() const;
  absl::Duration TimeLimit() const { return ShortOfWork() ? ShortTime() : UsualTime(); }

  // Some thread is idle and the queue has nothing for it.
  bool ShortOfWork() const { return queued < idle_threads; }
  // Taking the heaviest job refills the queue; taking the lightest keeps the frontier small.
  bool WantsHeaviest() const { return queued < threads; }
  // Whether to cut a job of this weight by depth, which fans out faster than cutting it by time.
  bool WantsDepthLimit(double weight) const;

  absl::Duration HeartbeatInterval(absl::Duration lease_time) const;

  // Shares `nodes` out into enough jobs to keep every thread supplied, and no more. Each has its
  // largest nodes, which have the smallest subtrees, first.
  std::vector<ChildJob> Pack(std::vector<SizedNode> nodes, const Weights& weights) const;

  absl::Duration job_time;
  size_t workers = 0;
  size_t threads = 0;
  size_t idle_threads = 0;
  size_t queued = 0;  // Leaves out jobs that some workers may not have, which may feed nobody.
  size_t leased = 0;
  double classes_found = 0;
  double classes_left = 0;
  absl::Duration searched;  // Summed over all threads.
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_PACING_H_
