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
  std::set<JobId> jobs;
  uint64_t jobs_finished = 0;
  RateMeter rate;
};

struct LeaseState {
  uint64_t token = 0;
  uint64_t worker = 0;
  absl::Duration start;
  absl::Duration deadline;
  bool heard = false;  // A heartbeat has named it, so the worker is known to have the job.
  bool keep = false;   // The worker is known to have been asked for the matches.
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

  // Requires a job without a lease, and a worker on the roster.
  void Grant(JobId job, const LeaseState& lease);
  // Null if the job has no lease.
  LeaseState* Lease(JobId job);
  // Does nothing if the job has no lease.
  void Revoke(JobId job);
  std::vector<JobId> LeasedJobs() const;

  // Marks silent workers, forgets those long gone, and returns the jobs whose leases have run out.
  // Call it often: it takes a long gap for a stall of the coordinator's, and spares the leases.
  std::vector<JobId> Sweep(absl::Duration now);

  bool AnyConnected(absl::FunctionRef<bool(const WorkerState&)> test) const;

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
  absl::Duration last_sweep_ = absl::InfiniteDuration();
  std::map<uint64_t, WorkerState> workers_;
  std::map<JobId, LeaseState> leases_;
  size_t connected_ = 0;
  size_t threads_ = 0;
  size_t idle_threads_ = 0;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_ROSTER_H_
