// Decides who searches what: leases, expiry, splitting, batching and jobs set aside. Pure logic on
// a ledger and a clock, with one method for each call in proto/bitrade.proto; an error's code is
// the one to send. Not thread-safe: calls must take turns.

#ifndef COORDINATOR_SCHEDULER_SCHEDULER_H_
#define COORDINATOR_SCHEDULER_SCHEDULER_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "common/job/clock.h"
#include "coordinator/ledger/ledger.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

// Things worth a line in the log.
using EventLog = std::function<void(const std::string&)>;

struct SchedulerOptions {
  // The roots are cut this many steps down, and so is a large job while workers are short of work.
  int split_depth = 3;
  // The longest that a job runs. Jobs are shorter as a run starts and ends, and while workers idle.
  // By default 30 s, and more for the largest runs, whose ledgers would otherwise pass a gigabyte.
  std::optional<absl::Duration> job_time;
  absl::Duration lease_time = absl::Minutes(2);
  // A job is taken back, with blame, this long after four times its time limit. By default it is
  // the lease time, and at least 10 s.
  std::optional<absl::Duration> overrun_time;
  // After a restart, keep the open jobs for the last coordinator's workers until they have said
  // what they hold. False if no worker can have outlived it, as when they share its process.
  bool await_workers = true;
  // A job is set aside after this many failed attempts. At least 1.
  int max_attempts = 6;
  // How long writes may go on failing before Tick gives up.
  absl::Duration write_patience = absl::Seconds(10);
  // Seeds the lease tokens, for simulations. Each start needs a different one.
  std::optional<uint64_t> seed;
  // Hears of expired leases, overdue jobs, jobs set aside, refused reports, repairs and failed
  // writes.
  EventLog log;
};

class Scheduler {
 public:
  // `ledger` and `clock` outlive the scheduler, and nothing else writes through the ledger.
  static absl::StatusOr<std::unique_ptr<Scheduler>> Create(Ledger& ledger,
                                                           const SchedulerOptions& options,
                                                           const Clock& clock = SystemClock());

  virtual ~Scheduler() = default;

  virtual absl::StatusOr<v1::JoinResponse> Join(const v1::JoinRequest& request) = 0;

  // Never waits. To honour `wait_seconds`, call again whenever queued() is not 0 after another
  // call. (A queued job may still be withheld from one worker, for the sake of another.)
  virtual absl::StatusOr<v1::LeaseJobsResponse> LeaseJobs(const v1::LeaseJobsRequest& request) = 0;

  virtual absl::StatusOr<v1::HeartbeatResponse> Heartbeat(const v1::HeartbeatRequest& request) = 0;

  // Takes all the reports in one durable transaction, and answers each, in order. A report that is
  // refused does not affect the others.
  virtual std::vector<absl::StatusOr<v1::ReportResponse>> Report(
      std::span<const v1::ReportRequest* const> requests) = 0;

  virtual absl::StatusOr<v1::ReleaseResponse> Release(const v1::ReleaseRequest& request) = 0;
  virtual absl::StatusOr<v1::RetryResponse> Retry(const v1::RetryRequest& request) = 0;
  virtual absl::StatusOr<v1::RepairResponse> Repair(const v1::RepairRequest& request) = 0;

  // Does not touch the disk.
  virtual v1::RunStatus GetStatus() const = 0;

  // Call about ten times a second. Expires leases, recovers from failed writes, and once a
  // second stores the status for readers of the database. An error means that the coordinator must
  // stop: the database is damaged, has another owner, or stays unwritable. A long gap between
  // calls is taken for a stall of the coordinator's, and counts against no worker and no job.
  virtual absl::Status Tick() = 0;

  // Jobs that are waiting for a worker.
  virtual size_t queued() const = 0;
  // Every job is finished. The ledger's totals are then final.
  virtual bool complete() const = 0;
  // Only jobs that are set aside remain, so nothing will happen until one is retried.
  virtual bool stuck() const = 0;
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_SCHEDULER_H_
