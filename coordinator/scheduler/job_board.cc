#include "coordinator/scheduler/job_board.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "coordinator/scheduler/admission.h"
#include "proto/convert.h"

namespace bitrade {
namespace {

// Ticks come ten times a second. Whatever a gap between them has beyond this is a stall.
absl::Duration LongestUsualGap(absl::Duration lease_time) {
  return std::clamp(lease_time / 4, absl::Milliseconds(250), absl::Seconds(1));
}

}  // namespace

JobBoard::JobBoard(Ledger& ledger, const SchedulerOptions& options, const Clock& clock,
                   size_t awaited_threads)
    : ledger_(ledger),
      options_(options),
      clock_(clock),
      weights_(ledger.run().search, ledger.expected()),
      roster_(options.lease_time),
      roll_call_(awaited_threads, options.lease_time, Now()),
      health_(options.write_patience),
      awake_(Now()) {}

absl::Status JobBoard::Start() {
  ASSIGN_OR_RETURN(const std::vector<OpenJob> jobs, ledger_.ReadOpenJobs());
  for (const OpenJob& job : jobs) {
    frontier_.Add(job);
    if (!job.set_aside) frontier_.Reserve(job.id);
  }
  CloseRollCall();
  return absl::OkStatus();
}

absl::Status JobBoard::Load() {
  ASSIGN_OR_RETURN(const std::vector<OpenJob> jobs, ledger_.ReadOpenJobs());
  const Frontier before = std::exchange(frontier_, {});
  for (const OpenJob& job : jobs) {
    frontier_.Add(job);
    if (!job.set_aside && before.reserved().contains(job.id)) frontier_.Reserve(job.id);
  }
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

void JobBoard::NoteAwake() {
  const absl::Duration now = Now();
  const absl::Duration stall =
      now - std::exchange(awake_, now) - LongestUsualGap(options_.lease_time);
  if (stall <= absl::ZeroDuration()) return;
  roster_.ExcuseSilence(stall);
  roster_.ExcuseLateness(stall);
  // No answer could be taken in any of the gap, and a roll call has only seconds.
  roll_call_.Excuse(stall + LongestUsualGap(options_.lease_time));
  failing_since_ += stall;
}

absl::StatusOr<std::vector<JobId>> JobBoard::Sweep() {
  NoteAwake();
  roster_.Sweep(awake_);
  RETURN_IF_ERROR(EnsureHealthy());
  CloseRollCall();
  return roster_.Lapsed(awake_);
}

void JobBoard::CloseRollCall() {
  if (!roll_call_.open() || !health_.error().ok() ||
      !roll_call_.Settled(awake_, roster_.idle_threads() > 0)) {
    return;
  }
  if (roll_call_.absent_threads() > 0 && !frontier_.reserved().empty()) {
    Log(absl::StrCat("workers with ", Plural(roll_call_.absent_threads(), "thread"),
                     " have not come back since the restart; their jobs go to others"));
  }
  roll_call_.End();
  while (!frontier_.reserved().empty()) Requeue(*frontier_.reserved().begin());
}

void JobBoard::Log(const std::string& event) const {
  if (options_.log) options_.log(event);
}

Pacing JobBoard::CurrentPacing() const {
  const auto found = static_cast<double>(CountClasses(ledger_.totals().found));
  const auto expected = static_cast<double>(ledger_.expected().TotalClasses());
  return {.job_time = *options_.job_time,
          .workers = roster_.workers(),
          .threads = roster_.threads(),
          .idle_threads = roster_.idle_threads(),
          .queued = frontier_.unrestricted(),
          .leased = roster_.leases(),
          .classes_found = found,
          .classes_left = std::max(0.0, expected - found),
          .searched = absl::Microseconds(ledger_.totals().search_micros)};
}

absl::Status JobBoard::Join(const v1::Worker& worker) {
  RETURN_IF_ERROR(AdmitWorker(ledger_.record(), worker, /*joining=*/true));
  NoteAwake();
  roster_.Join(worker, awake_);
  roll_call_.Joined(worker.id());
  return absl::OkStatus();
}

absl::StatusOr<WorkerState*> JobBoard::Contact(const v1::Worker& worker, int leases_named) {
  RETURN_IF_ERROR(AdmitWorker(ledger_.record(), worker, /*joining=*/false));
  if (leases_named > kMaxLeasesPerRequest) {
    return absl::InvalidArgumentError(absl::StrCat("the request names ", leases_named,
                                                   " leases; the limit is ", kMaxLeasesPerRequest));
  }
  NoteAwake();
  WorkerState& state = roster_.Contact(worker, awake_);
  roll_call_.Heard(state, awake_);
  return &state;
}

void JobBoard::Answered(const WorkerState& worker) {
  roll_call_.Heard(worker, awake_);
  CloseRollCall();
}

void JobBoard::CopyTo(v1::RunStatus& status) const {
  status.set_awaited_threads(roll_call_.absent_threads());
  roster_.CopyTo(Now(), status);
}

absl::Status JobBoard::Use(absl::FunctionRef<absl::Status()> call) {
  const absl::Duration start = Now();
  absl::Status status = call();
  NoteAwake();
  if (!status.ok() && health_.error().ok()) {
    Log(absl::StrCat(status.message(), "; taking no reports for now"));
    failing_since_ = awake_;
  }
  health_.Record(status, start, awake_);
  return status.ok() ? status : Available();
}

absl::Status JobBoard::Available() const {
  return health_.error().ok() ? absl::OkStatus()
                              : absl::UnavailableError(health_.error().message());
}

absl::Status JobBoard::EnsureHealthy() {
  if (health_.error().ok() || health_.fatal()) return Available();
  RETURN_IF_ERROR(Use([&] { return ledger_.Recover(); }));
  RETURN_IF_ERROR(Use([&] { return Load(); }));
  health_.Recovered();
  roster_.ExcuseLateness(awake_ - failing_since_);
  roll_call_.Excuse(awake_ - failing_since_);
  Log("the database can be written again");
  return absl::OkStatus();
}

absl::StatusOr<const JobContent*> JobBoard::ContentOf(FrontierJob& job) {
  if (job.content == nullptr) {
    // After a failed write, the disk may be ahead of the frontier.
    RETURN_IF_ERROR(Available());
    absl::StatusOr<JobRecord> record;
    RETURN_IF_ERROR(Use([&] {
      record = ledger_.ReadJob(job.state.id);
      return record.status();
    }));
    job.content = std::make_unique<JobContent>(*std::move(record));
  }
  return job.content.get();
}

bool JobBoard::WantsMatches(const JobContent& job) const {
  return job.had_kept || ledger_.totals().kept_species < ledger_.run().keep_limit;
}

absl::StatusOr<FrontierJob*> JobBoard::JobOpenTo(const v1::Lease& lease) {
  FrontierJob* job = frontier_.Find(static_cast<JobId>(lease.job_id()));
  if (job == nullptr) return nullptr;
  ASSIGN_OR_RETURN(const JobContent* content, ContentOf(*job));
  return content->fingerprint == lease.fingerprint() ? job : nullptr;
}

absl::StatusOr<bool> JobBoard::FinishedBy(const v1::Lease& lease) {
  absl::StatusOr<bool> finished;
  RETURN_IF_ERROR(Use([&] {
    finished = ledger_.FinishedBy(static_cast<JobId>(lease.job_id()), lease.token());
    return finished.status();
  }));
  return finished;
}

absl::StatusOr<std::vector<SizedNode>> JobBoard::SizedNodesOf(const FrontierJob& job) {
  absl::StatusOr<std::vector<SizedNode>> nodes =
      WithSizes(ledger_.search(), job.content->nodes, job.content->checked);
  if (nodes.ok()) return nodes;
  return Use([&] {
    return absl::DataLossError(absl::StrCat(
        "job ", job.state.id, " in the database is damaged: ", nodes.status().message()));
  });
}

void JobBoard::Requeue(JobId job) {
  roster_.Revoke(job);
  frontier_.Put(frontier_.Find(job)->state);
}

absl::Status JobBoard::Finish(std::vector<Completion>& completions, NodeSizes checked) {
  if (completions.empty()) return absl::OkStatus();
  RETURN_IF_ERROR(Use([&] { return ledger_.Finish(completions); }));
  health_.StoredReport();
  for (Completion& completion : completions) {
    if (completion.changed) {
      Log(absl::StrCat("job ", completion.job, " is repaired; the result by ", completion.worker,
                       " does not confirm that by ",
                       frontier_.Find(completion.job)->state.distrusted));
    }
    roster_.Revoke(completion.job);
    frontier_.Remove(completion.job);
    for (ChildJob& child : completion.children) {
      auto content =
          std::make_unique<JobContent>(JobRecord{std::move(child.nodes), {}, std::nullopt});
      for (const Node& node : content->nodes) content->checked.insert(checked.extract(node));
      frontier_.Add(child.state).content = std::move(content);
    }
  }
  return absl::OkStatus();
}

absl::Status JobBoard::Store(const std::vector<OpenJob>& jobs) {
  if (jobs.empty()) return absl::OkStatus();
  RETURN_IF_ERROR(Use([&] { return ledger_.Update(jobs); }));
  for (const OpenJob& job : jobs) {
    roster_.Revoke(job.id);
    frontier_.Put(job);
  }
  return absl::OkStatus();
}

absl::StatusOr<size_t> JobBoard::QueueRepairs(const RepairSelection& selection) {
  absl::StatusOr<std::vector<OpenJob>> jobs;
  RETURN_IF_ERROR(Use([&] {
    jobs = ledger_.QueueRepairs(selection);
    return absl::IsInvalidArgument(jobs.status()) ? absl::OkStatus() : jobs.status();
  }));
  RETURN_IF_ERROR(jobs.status());
  for (const OpenJob& job : *jobs) frontier_.Add(job);
  return jobs->size();
}

absl::Status JobBoard::StoreStatus(const v1::RunStatus& status) {
  return Use([&] { return ledger_.StoreStatus(status.SerializeAsString()); });
}

}  // namespace bitrade
