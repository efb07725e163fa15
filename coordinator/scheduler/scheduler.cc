#include "coordinator/scheduler/scheduler.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/counting/formulas.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/owner_lock.h"
#include "coordinator/ledger/run_status.h"
#include "coordinator/scheduler/admission.h"
#include "coordinator/scheduler/ledger_scheduler.h"
#include "proto/convert.h"

namespace bitrade {
namespace {

constexpr absl::Duration kShortestRateWindow = absl::Seconds(5);

uint64_t RandomSeed() {
  std::random_device random;
  return std::uniform_int_distribution<uint64_t>()(random);
}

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
  RETURN_IF_ERROR(scheduler->LoadFrontier());
  return scheduler;
}

LedgerScheduler::LedgerScheduler(Ledger& ledger, const SchedulerOptions& options,
                                 const Clock& clock, const v1::RunStatus& stored)
    : ledger_(ledger),
      options_(options),
      job_time_(options.job_time.value_or(DefaultJobTime(ledger.run().search.max_size))),
      clock_(clock),
      weights_(ledger.run().search),
      start_(clock.Monotonic()),
      tokens_(options.seed ? *options.seed : RandomSeed()),
      roster_(options.lease_time),
      health_(options.write_patience),
      history_(stored, start_) {}

absl::Status LedgerScheduler::LoadFrontier() {
  ASSIGN_OR_RETURN(std::vector<OpenJob> jobs, ledger_.ReadOpenJobs());
  frontier_ = Frontier();
  for (OpenJob& job : jobs) frontier_.Add(std::move(job));
  for (const JobId id : roster_.LeasedJobs()) {
    const FrontierJob* job = frontier_.Find(id);
    if (job != nullptr && !job->state.set_aside) {
      frontier_.Take(id);
    } else {
      roster_.Revoke(id);
    }
  }
  return absl::OkStatus();
}

void LedgerScheduler::Log(const std::string& event) const {
  if (options_.log) options_.log(event);
}

Pacing LedgerScheduler::CurrentPacing() const {
  const auto found = static_cast<double>(CountClasses(ledger_.totals().found));
  const auto expected = static_cast<double>(TotalClassCount(ledger_.run().search.max_size));
  return {.job_time = job_time_,
          .workers = roster_.workers(),
          .threads = roster_.threads(),
          .idle_threads = roster_.idle_threads(),
          .queued = frontier_.queued(),
          .leased = roster_.leases(),
          .classes_found = found,
          .classes_left = std::max(0.0, expected - found),
          .searched = absl::Microseconds(ledger_.totals().search_micros)};
}

absl::Duration LedgerScheduler::RateWindow() const {
  return std::max(kShortestRateWindow, 2 * job_time_);
}

double LedgerScheduler::CurrentRate() const {
  return roster_.workers() == 0 || stuck() ? 0 : rate_.Rate();
}

absl::StatusOr<WorkerState*> LedgerScheduler::Contact(const v1::Worker& worker, int leases_named) {
  RETURN_IF_ERROR(AdmitWorker(ledger_.record(), worker, /*joining=*/false));
  if (leases_named > kMaxLeasesPerRequest) {
    return absl::InvalidArgumentError(absl::StrCat("the request names ", leases_named,
                                                   " leases; the limit is ", kMaxLeasesPerRequest));
  }
  return &roster_.Contact(worker, clock_.Monotonic());
}

absl::Status LedgerScheduler::Checked(const absl::Status& status) {
  if (status.ok()) return status;
  if (health_.error().ok()) Log(absl::StrCat(status.message(), "; taking no reports for now"));
  health_.Failed(status, clock_.Monotonic());
  return absl::UnavailableError(status.message());
}

absl::Status LedgerScheduler::EnsureHealthy() {
  if (health_.error().ok()) return absl::OkStatus();
  if (health_.fatal()) return absl::UnavailableError(health_.error().message());
  RETURN_IF_ERROR(Checked(ledger_.Recover()));
  RETURN_IF_ERROR(Checked(LoadFrontier()));
  health_.Recovered();
  Log("the database can be written again");
  return absl::OkStatus();
}

absl::StatusOr<const JobContent*> LedgerScheduler::ContentOf(FrontierJob& job) {
  if (job.content == nullptr) {
    // After a failed write, the disk may be ahead of the frontier.
    if (!health_.error().ok()) return absl::UnavailableError(health_.error().message());
    absl::StatusOr<JobRecord> record = ledger_.ReadJob(job.state.id);
    RETURN_IF_ERROR(Checked(record.status()));
    job.content = std::make_unique<JobContent>(*std::move(record));
  }
  return job.content.get();
}

bool LedgerScheduler::WantsMatches(const JobContent& job) const {
  return job.had_kept || ledger_.totals().kept_species < ledger_.run().keep_limit;
}

absl::StatusOr<v1::JoinResponse> LedgerScheduler::Join(const v1::JoinRequest& request) {
  RETURN_IF_ERROR(AdmitWorker(ledger_.record(), request.worker(), /*joining=*/true));
  roster_.Join(request.worker(), clock_.Monotonic());
  v1::JoinResponse response;
  v1::Run& run = *response.mutable_run();
  run = ToProto(ledger_.run());
  run.set_id(ledger_.record().id);
  run.set_lease_seconds(absl::ToDoubleSeconds(options_.lease_time));
  return response;
}

v1::RunStatus LedgerScheduler::LiveStatus() const {
  v1::RunStatus status;
  status.mutable_run()->set_lease_seconds(absl::ToDoubleSeconds(options_.lease_time));
  status.set_classes_per_second(CurrentRate());
  status.set_updated_unix_seconds(absl::ToDoubleSeconds(clock_.Wall() - absl::UnixEpoch()));
  roster_.CopyTo(clock_.Monotonic(), status);
  history_.CopyTo(status);
  return status;
}

v1::RunStatus LedgerScheduler::GetStatus() const {
  v1::RunStatus status = LiveStatus();
  status.set_coordinator_running(true);
  status.set_coordinator(ToString(ledger_.owner()));
  status.set_write_error(std::string(health_.error().message()));
  FillFromLedger(ledger_.record(), ledger_.totals(), frontier_.SetAside(kMaxSetAsideShown), status);
  return status;
}

absl::Status LedgerScheduler::KeepHouse() {
  const absl::Duration now = clock_.Monotonic();
  const std::vector<JobId> expired = roster_.Sweep(now);
  history_.Observe(now, clock_.Wall(), CurrentRate());
  RETURN_IF_ERROR(EnsureHealthy());
  RETURN_IF_ERROR(Expire(expired));
  if (now - status_stored_ < kBeatInterval) return absl::OkStatus();
  status_stored_ = now;
  return Checked(ledger_.StoreStatus(LiveStatus().SerializeAsString()));
}

absl::Status LedgerScheduler::Tick() {
  KeepHouse().IgnoreError();  // health_ has the failure, and says whether to go on.
  if (!health_.fatal()) return absl::OkStatus();
  if (!absl::IsUnavailable(health_.error())) return health_.error();
  return absl::UnavailableError(absl::StrCat(
      health_.error().message(), "; nothing is lost, so mend that and resume with the same --db"));
}

}  // namespace bitrade
