#include "coordinator/scheduler/job_board.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/counting/formulas.h"
#include "common/util/status_macros.h"
#include "coordinator/scheduler/admission.h"
#include "proto/convert.h"

namespace bitrade {

JobBoard::JobBoard(Ledger& ledger, const SchedulerOptions& options, const Clock& clock)
    : ledger_(ledger),
      options_(options),
      clock_(clock),
      weights_(ledger.run().search),
      roster_(options.lease_time),
      health_(options.write_patience) {}

absl::Status JobBoard::Load() {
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

void JobBoard::Log(const std::string& event) const {
  if (options_.log) options_.log(event);
}

Pacing JobBoard::CurrentPacing() const {
  const auto found = static_cast<double>(CountClasses(ledger_.totals().found));
  const auto expected = static_cast<double>(TotalClassCount(ledger_.run().search.max_size));
  return {.job_time = *options_.job_time,
          .workers = roster_.workers(),
          .threads = roster_.threads(),
          .idle_threads = roster_.idle_threads(),
          .queued = frontier_.queued(),
          .leased = roster_.leases(),
          .classes_found = found,
          .classes_left = std::max(0.0, expected - found),
          .searched = absl::Microseconds(ledger_.totals().search_micros)};
}

absl::StatusOr<WorkerState*> JobBoard::Contact(const v1::Worker& worker, int leases_named) {
  RETURN_IF_ERROR(AdmitWorker(ledger_.record(), worker, /*joining=*/false));
  if (leases_named > kMaxLeasesPerRequest) {
    return absl::InvalidArgumentError(absl::StrCat("the request names ", leases_named,
                                                   " leases; the limit is ", kMaxLeasesPerRequest));
  }
  return &roster_.Contact(worker, Now());
}

absl::Status JobBoard::Use(absl::FunctionRef<absl::Status()> call) {
  absl::Status status = call();
  if (status.ok()) return status;
  if (health_.error().ok()) Log(absl::StrCat(status.message(), "; taking no reports for now"));
  health_.Failed(status, Now());
  return absl::UnavailableError(status.message());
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
  const LeaseState* current = roster_.Lease(job->state.id);
  if (current != nullptr && current->token != lease.token()) return nullptr;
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
