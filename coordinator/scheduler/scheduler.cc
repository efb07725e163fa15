#include "coordinator/scheduler/scheduler.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "coordinator/ledger/owner_lock.h"
#include "coordinator/ledger/run_status.h"
#include "coordinator/scheduler/failure_desk.h"
#include "coordinator/scheduler/gauges.h"
#include "coordinator/scheduler/job_board.h"
#include "coordinator/scheduler/lender.h"
#include "coordinator/scheduler/report_desk.h"
#include "proto/convert.h"

namespace bitrade {
namespace {

// However short leases are, a search under a slow filter may take seconds to notice its limit.
constexpr absl::Duration kShortestOverrun = absl::Seconds(10);

SchedulerOptions WithDefaults(SchedulerOptions options, const RunSpec& run) {
  if (!options.job_time) options.job_time = DefaultJobTime(run.search.max_size);
  if (!options.overrun_time) options.overrun_time = std::max(kShortestOverrun, options.lease_time);
  return options;
}

// Owns the parts, passes each call to the one that deals with it, and describes the whole.
class LedgerScheduler : public Scheduler {
 public:
  // `stored` is the status that the last coordinator left.
  LedgerScheduler(Ledger& ledger, const SchedulerOptions& options, const Clock& clock,
                  const v1::RunStatus& stored)
      : ledger_(ledger),
        options_(WithDefaults(options, ledger.run())),
        clock_(clock),
        board_(ledger, options_, clock,
               options.await_workers ? size_t{stored.connected_threads()} + stored.awaited_threads()
                                     : 0),
        gauges_(*options_.job_time),
        history_(stored, clock.Monotonic()) {}

  absl::Status Start() { return board_.Start(); }

  absl::StatusOr<v1::JoinResponse> Join(const v1::JoinRequest& request) override {
    RETURN_IF_ERROR(board_.Join(request.worker()));
    v1::JoinResponse response;
    v1::Run& run = *response.mutable_run();
    run = ToProto(ledger_.run());
    run.set_id(ledger_.record().id);
    run.set_lease_seconds(absl::ToDoubleSeconds(options_.lease_time));
    return response;
  }

  absl::StatusOr<v1::LeaseJobsResponse> LeaseJobs(const v1::LeaseJobsRequest& request) override {
    return lender_.LeaseJobs(request);
  }

  absl::StatusOr<v1::HeartbeatResponse> Heartbeat(const v1::HeartbeatRequest& request) override {
    return lender_.Heartbeat(request);
  }

  std::vector<absl::StatusOr<v1::ReportResponse>> Report(
      std::span<const v1::ReportRequest* const> requests) override {
    return reports_.Report(requests);
  }

  absl::StatusOr<v1::ReleaseResponse> Release(const v1::ReleaseRequest& request) override {
    return failures_.Release(request);
  }

  absl::StatusOr<v1::RetryResponse> Retry(const v1::RetryRequest& request) override {
    return failures_.Retry(request);
  }

  absl::StatusOr<v1::RepairResponse> Repair(const v1::RepairRequest& request) override {
    if (request.job_ids().empty() && request.worker().empty() && request.build().empty()) {
      return absl::InvalidArgumentError("name a job, a worker or a build to repair");
    }
    RETURN_IF_ERROR(board_.EnsureHealthy());
    const RepairSelection selection{
        {request.job_ids().begin(), request.job_ids().end()}, request.worker(), request.build()};
    ASSIGN_OR_RETURN(const size_t queued, board_.QueueRepairs(selection));
    if (queued > 0) board_.Log(absl::StrCat("repairing ", Plural(queued, "job")));
    v1::RepairResponse response;
    response.set_queued(queued);
    return response;
  }

  v1::RunStatus GetStatus() const override {
    v1::RunStatus status = LiveStatus();
    status.set_coordinator_running(true);
    status.set_coordinator(ToString(ledger_.owner()));
    status.set_write_error(std::string(board_.health().error().message()));
    FillFromLedger(ledger_.record(), ledger_.expected(), ledger_.totals(),
                   board_.frontier().SetAside(kMaxSetAsideShown), status);
    return status;
  }

  absl::Status Tick() override {
    KeepHouse().IgnoreError();  // The board has the failure, and says whether to go on.
    const WriteHealth& health = board_.health();
    if (!health.fatal()) return absl::OkStatus();
    if (!absl::IsUnavailable(health.error())) return health.error();
    return absl::UnavailableError(absl::StrCat(
        health.error().message(), "; nothing is lost, so mend that and resume with the same --db"));
  }

  size_t queued() const override {
    return board_.health().error().ok() ? board_.frontier().queued() : 0;
  }
  bool complete() const override { return ledger_.totals().complete(); }
  bool stuck() const override {
    return !complete() && ledger_.totals().open_jobs == ledger_.totals().set_aside_jobs;
  }

 private:
  double CurrentRate() const {
    const bool working =
        board_.roster().AnyWorking(board_.Now(), [](const WorkerState&) { return true; });
    return working && !stuck() ? gauges_.Rate() : 0;
  }

  // The part of the status that the ledger's tables do not hold.
  v1::RunStatus LiveStatus() const {
    v1::RunStatus status;
    status.mutable_run()->set_lease_seconds(absl::ToDoubleSeconds(options_.lease_time));
    status.set_classes_per_second(CurrentRate());
    status.set_updated_unix_seconds(absl::ToDoubleSeconds(clock_.Wall() - absl::UnixEpoch()));
    board_.CopyTo(status);
    history_.CopyTo(status);
    return status;
  }

  absl::Status KeepHouse() {
    const absl::Duration now = clock_.Monotonic();
    const absl::StatusOr<std::vector<JobId>> lapsed = board_.Sweep();
    history_.Observe(now, clock_.Wall(), CurrentRate());
    RETURN_IF_ERROR(lapsed.status());
    RETURN_IF_ERROR(failures_.Expire(*lapsed));
    if (now - status_stored_ < kBeatInterval) return absl::OkStatus();
    status_stored_ = now;
    return board_.StoreStatus(LiveStatus());
  }

  const Ledger& ledger_;
  const SchedulerOptions options_;
  const Clock& clock_;
  JobBoard board_;
  Gauges gauges_;
  Lender lender_{board_, gauges_};
  ReportDesk reports_{board_, gauges_};
  FailureDesk failures_{board_, gauges_};
  RateHistory history_;
  absl::Duration status_stored_ = -absl::InfiniteDuration();
};

}  // namespace

absl::StatusOr<std::unique_ptr<Scheduler>> Scheduler::Create(Ledger& ledger,
                                                             const SchedulerOptions& options,
                                                             const Clock& clock) {
  if (options.split_depth < 1 || options.max_attempts < 1 ||
      std::min(options.job_time.value_or(absl::InfiniteDuration()), options.lease_time) <=
          absl::ZeroDuration()) {
    return absl::InvalidArgumentError(
        "the split depth, job time, lease time and number of attempts must be positive");
  }
  ASSIGN_OR_RETURN(const std::string bytes, ledger.ReadStatus());
  v1::RunStatus stored;
  if (!stored.ParseFromString(bytes)) stored.Clear();  // Only the history is lost.
  auto scheduler = std::make_unique<LedgerScheduler>(ledger, options, clock, stored);
  RETURN_IF_ERROR(scheduler->Start());
  return scheduler;
}

}  // namespace bitrade
