// A real ledger and scheduler on a clock that the test moves, and workers that the test drives one
// call at a time. Not thread-safe.

#ifndef TESTS_SUPPORT_QUEUE_TEST_QUEUE_H_
#define TESTS_SUPPORT_QUEUE_TEST_QUEUE_H_

#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "common/job/job_runner.h"
#include "coordinator/scheduler/scheduler.h"
#include "tests/support/queue/fault_disk.h"

namespace bitrade {

// These throw on an error, which fails a test.
void Must(const absl::Status& status);
template <typename T>
T Must(absl::StatusOr<T> value) {
  Must(value.status());
  return *std::move(value);
}

struct ManualClock : Clock {
  absl::Duration Monotonic() const override { return elapsed; }
  absl::Time Wall() const override { return wall_at_start + elapsed; }

  absl::Duration elapsed;
  absl::Time wall_at_start = absl::FromUnixSeconds(1'700'000'000);
};

LedgerOptions On(const FaultDisk& disk);

RunRequest RequestFor(const RunSpec& run);
RunSpec PlainRun(int max_size, Engine engine = Engine::kSpecies);
// Keeps the 4-connected species.
RunSpec KeepingRun(int max_size, uint64_t keep_limit, Engine engine = Engine::kSpecies);

// A run whose query has the given `where`, `count_by` and `only_matches`.
struct Asking {
  std::string where{};
  std::vector<std::string> count_by{};
  bool only_matches = false;
};
RunSpec AskingRun(int max_size, const Asking& asking, Engine engine = Engine::kSpecies);

// The whole run in one piece, with no queue. Requires no more than a few thousand matches.
JobResult SearchDirectly(const RunSpec& run);

// A worker of the run, whose id depends only on `name`.
v1::Worker MakeWorker(const RunRecord& run, const std::string& name, int threads = 1);

// Does `job` until it has been asked `polls` times whether to stop.
JobResult DoJob(const JobRunner& runner, const v1::Job& job, int polls);
v1::ReportRequest MakeReport(const v1::Worker& worker, const v1::Job& job, const JobResult& result);

class TestQueue {
 public:
  // Ample for any job in a test.
  static constexpr int kWholeJob = 1 << 30;
  using Tamper = std::function<void(const v1::Job&, JobResult&)>;

  // An empty path is a run in memory. Each job claims to have taken a second.
  TestQueue(std::string path, const RunRequest& request, SchedulerOptions options = {},
            LedgerOptions ledger_options = {});

  void Stop();
  void Restart();

  Ledger& ledger() { return *ledger_; }
  Scheduler& scheduler() { return *scheduler_; }
  const Totals& totals() const { return ledger_->totals(); }
  v1::Worker Worker(const std::string& name, int threads = 1) const;

  std::optional<v1::Job> Lease(const v1::Worker& worker);
  v1::HeartbeatResponse Heartbeat(const v1::Worker& worker, const std::vector<v1::Job>& jobs);
  JobResult Do(const v1::Job& job, int polls = kWholeJob) const;
  absl::StatusOr<v1::ReportResponse> Send(const v1::ReportRequest& report);
  v1::ReportResponse::Outcome Finish(const v1::Worker& worker, const v1::Job& job,
                                     int polls = kWholeJob);

  // Leases and finishes up to `jobs` jobs, and returns how many there were.
  int Work(const v1::Worker& worker, int jobs = kWholeJob, int polls = kWholeJob,
           const Tamper& tamper = {});

  // Moves the clock on, with a tick at least twice a second.
  void Wait(absl::Duration time);

  ManualClock clock;
  std::vector<std::string> log;

 private:
  void Start(const RunRequest& request);

  const std::string path_;
  SchedulerOptions options_;
  const LedgerOptions ledger_options_;
  std::unique_ptr<Ledger> ledger_;
  std::unique_ptr<Scheduler> scheduler_;
  std::unique_ptr<JobRunner> runner_;
};

}  // namespace bitrade

#endif  // TESTS_SUPPORT_QUEUE_TEST_QUEUE_H_
