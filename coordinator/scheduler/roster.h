// The workers that a coordinator has heard from, and the leases that they hold. None of it is
// durable: after a restart, the workers' own calls fill it again. Not thread-safe.

#ifndef COORDINATOR_SCHEDULER_ROSTER_H_
#define COORDINATOR_SCHEDULER_ROSTER_H_

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/time/time.h"
#include "coordinator/ledger/records.h"
#include "coordinator/scheduler/throughput.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

struct WorkerState {
  uint64_t id = 0;
  std::string name;
  std::string build;
  size_t threads = 0;
  bool connected = false;
  // It has said that it is leaving. Calls that it made before may still arrive.
  bool left = false;
  absl::Duration last_contact;
  absl::Duration silent_at;  // When it stops counting as connected.
  // When, with no lease and no request for one, it counts as having no thread left that works.
  absl::Duration stuck_at;
  std::set<JobId> jobs;
  size_t wanted = 0;                  // The jobs that it last asked for and did not get.
  std::set<uint64_t> overdue_tokens;  // Of leases that were taken from it, and stay so.
  uint64_t jobs_finished = 0;
  RateMeter rate;
};

struct LeaseState {
  // The worker is known to have the job.
  bool heard() const { return last_named > -absl::InfiniteDuration(); }
  // The worker lives, and still has the job although its report is due.
  bool overdue() const { return last_named >= due; }

  uint64_t token = 0;
  uint64_t worker = 0;
  absl::Duration start;
  absl::Duration deadline;                                // For the next heartbeat.
  absl::Duration due;                                     // For the report.
  absl::Duration last_named = -absl::InfiniteDuration();  // In a heartbeat.
  bool keep = false;  // The worker is known to have been asked for the matches.
};

class Roster {
 public:
  explicit Roster(absl::Duration lease_time) : lease_time_(lease_time) {}

  // Notes a call from `worker`. The reference lasts until the next Sweep.
  WorkerState& Contact(const v1::Worker& worker, absl::Duration now);
  // Requires a worker on the roster; so is the holder of any lease.
  WorkerState& Worker(uint64_t id) { return workers_.at(id); }
  // Requires that the worker holds no lease. It is not shown or counted until it joins again.
  void Leave(uint64_t id);
  void Join(const v1::Worker& worker, absl::Duration now);

  // The worker has asked for work, so it has a thread that is not stuck in a search.
  static void Asked(WorkerState& worker, size_t jobs, absl::Duration now);

  // Requires a job without a lease, and a worker on the roster.
  void Grant(JobId job, const LeaseState& lease);
  // Null if the job has no lease.
  LeaseState* Lease(JobId job);
  // Does nothing if the job has no lease.
  void Revoke(JobId job);
  std::vector<JobId> LeasedJobs() const;

  // Marks silent workers, and forgets those long gone. Call it often.
  void Sweep(absl::Duration now);
  // The jobs whose leases are past their deadlines, or overdue.
  std::vector<JobId> Lapsed(absl::Duration now) const;

  // No call could be heard for this long, so that time counts against no worker and no lease.
  void ExcuseSilence(absl::Duration time);
  // No report could be taken for this long.
  void ExcuseLateness(absl::Duration time);

  // Whether `test` holds for a connected worker that searches, or asks for work.
  bool AnyWorking(absl::Duration now, absl::FunctionRef<bool(const WorkerState&)> test) const;

  // These three count connected workers only.
  size_t workers() const { return connected_; }
  size_t threads() const { return threads_; }
  size_t idle_threads() const { return idle_threads_; }
  size_t leases() const { return leases_.size(); }

  void CopyTo(absl::Duration now, v1::RunStatus& status) const;

 private:
  // Makes a change to `worker`, keeping the three counts right.
  void Change(WorkerState& worker, absl::FunctionRef<void()> change);

  const absl::Duration lease_time_;
  std::map<uint64_t, WorkerState> workers_;
  std::map<JobId, LeaseState> leases_;
  size_t connected_ = 0;
  size_t threads_ = 0;
  size_t idle_threads_ = 0;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_ROSTER_H_
