// The open jobs, as the scheduler holds them in memory. Each is queued, reserved, set aside, or out
// on lease. Not thread-safe.

#ifndef COORDINATOR_SCHEDULER_FRONTIER_H_
#define COORDINATOR_SCHEDULER_FRONTIER_H_

#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/time/time.h"
#include "coordinator/ledger/records.h"

namespace bitrade {

using NodeSizes = std::map<Node, int>;

// A job that has failed this often is a suspect: it runs apart from other suspects, and its further
// failures count only if it is known to have started.
inline constexpr int kSuspectAfter = 2;

inline bool IsSuspect(const OpenJob& job) { return job.failures >= kSuspectAfter; }

// What a job asks for.
struct JobContent {
  explicit JobContent(JobRecord record);

  std::vector<Node> nodes;
  std::vector<Node> excluded;
  NodeSizes checked;  // Those of `nodes` that need no second check.
  // Differs for other nodes, and for each repair of the same ones.
  uint64_t fingerprint = 0;
  // Of the result that a repair replaces.
  bool had_kept = false;
  absl::Duration earlier_time;
};

struct FrontierJob {
  OpenJob state;
  std::unique_ptr<JobContent> content;  // Null until it is needed, if it must come from the disk.
};

// All that decides which workers may have a repair or a job that has failed.
struct Restriction {
  bool suspect = false;
  bool repair = false;
  std::string distrusted;

  friend auto operator<=>(const Restriction&, const Restriction&) = default;
};

class Frontier {
 public:
  // Queues the job, unless it is set aside. Requires a new id.
  FrontierJob& Add(OpenJob state);
  void Remove(JobId id);
  // Null if the job is not open.
  FrontierJob* Find(JobId id);

  // Marks a job as out on lease.
  void Take(JobId id);
  // Ends any lease and stores `state`: the job is then queued, or set aside.
  void Put(OpenJob state);

  // Keeps a job from the queue, for a worker that may have it in hand, until it is put or taken.
  void Reserve(JobId id);
  const std::set<JobId>& reserved() const { return reserved_; }

  // The queued job to lease next, or null. Repairs and jobs that have failed come first, and only
  // they are subject to `may_have`.
  FrontierJob* Next(bool heaviest, absl::FunctionRef<bool(const Restriction&)> may_have);

  size_t queued() const { return by_weight_.size() + restricted_count_; }
  // Those of the queued jobs that any worker may have.
  size_t unrestricted() const { return by_weight_.size(); }
  // In order of id.
  std::vector<OpenJob> SetAside(size_t most) const;

 private:
  std::unordered_map<JobId, FrontierJob> jobs_;
  std::set<std::pair<double, JobId>> by_weight_;
  // Suspects come first. No set is empty.
  std::map<Restriction, std::set<JobId>, std::greater<>> restricted_;
  size_t restricted_count_ = 0;
  std::set<JobId> reserved_;
  std::set<JobId> set_aside_;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_FRONTIER_H_
