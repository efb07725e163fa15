// Attempts that fail, jobs that are set aside, and results that are in doubt.

#include <algorithm>
#include <limits>
#include <set>

#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "coordinator/scheduler/admission.h"
#include "coordinator/scheduler/ledger_scheduler.h"

namespace bitrade {
namespace {

constexpr size_t kPartsOfASuspect = 16;
constexpr size_t kMaxReasonBytes = 400;

// Cuts between characters, since a message may hold only whole UTF-8.
std::string Shortened(const std::string& text) {
  if (text.size() <= kMaxReasonBytes) return text;
  size_t length = kMaxReasonBytes;
  while (length > 0 && (text[length] & 0xc0) == 0x80) --length;
  return text.substr(0, length) + "...";
}

}  // namespace

absl::Status LedgerScheduler::Expire(const std::vector<JobId>& jobs) {
  std::vector<Failure> failures;
  for (const JobId id : jobs) {
    const LeaseState* lease = roster_.Lease(id);
    if (lease == nullptr) continue;
    ++leases_expired_;
    const std::string& worker = roster_.Worker(lease->worker).name;
    Log(absl::StrCat("the lease on job ", id, " held by ", worker, " has expired"));
    if (lease->heard || frontier_.Find(id)->state.failures < kSuspectAfter) {
      failures.push_back({id, absl::StrCat("worker ", worker, " fell silent")});
    } else {
      Requeue(id);
    }
  }
  return Fail(failures);
}

absl::StatusOr<Completion> LedgerScheduler::Divide(const FrontierJob& job) {
  absl::StatusOr<std::vector<SizedNode>> nodes =
      WithSizes(ledger_.search(), job.content->nodes, job.content->checked);
  if (!nodes.ok()) {
    return Checked(absl::DataLossError(absl::StrCat(
        "job ", job.state.id, " in the database is damaged: ", nodes.status().message())));
  }
  Completion completion;
  completion.job = job.state.id;
  completion.children.resize(std::min(kPartsOfASuspect, nodes->size()));
  for (size_t i = 0; i < nodes->size(); ++i) {
    ChildJob& child = completion.children[i % completion.children.size()];
    child.nodes.push_back((*nodes)[i].node);
    child.state.weight += weights_.Of((*nodes)[i].size);
    child.state.failures = std::min(kSuspectAfter, options_.max_attempts - 1);
  }
  return completion;
}

absl::Status LedgerScheduler::Fail(const std::vector<Failure>& failures) {
  std::vector<OpenJob> updated;
  std::vector<Completion> divided;
  for (const Failure& failure : failures) {
    FrontierJob& job = *frontier_.Find(failure.job);
    ASSIGN_OR_RETURN(const JobContent* content, ContentOf(job));
    OpenJob state = job.state;
    ++state.failures;
    // The innocent nodes of a batch must not be set aside with a poisonous one.
    if (!state.repair && content->nodes.size() > 1 &&
        state.failures >= std::min(kSuspectAfter, options_.max_attempts)) {
      ASSIGN_OR_RETURN(divided.emplace_back(), Divide(job));
      continue;
    }
    state.set_aside = state.failures >= options_.max_attempts;
    state.reason = failure.reason;
    if (!state.repair) state.distrusted = roster_.Worker(roster_.Lease(state.id)->worker).name;
    updated.push_back(std::move(state));
  }
  RETURN_IF_ERROR(Store(updated));
  for (const OpenJob& job : updated) {
    if (!job.set_aside) continue;
    Log(absl::StrCat("job ", job.id, " is set aside after ", Plural(job.failures, "failed attempt"),
                     " (", job.reason, "); `bitrade retry` queues it again"));
  }
  return Finish(divided, {});
}

absl::Status LedgerScheduler::Store(const std::vector<OpenJob>& jobs) {
  if (jobs.empty()) return absl::OkStatus();
  RETURN_IF_ERROR(Checked(ledger_.Update(jobs)));
  for (const OpenJob& job : jobs) {
    roster_.Revoke(job.id);
    frontier_.Put(job);
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::ReleaseResponse> LedgerScheduler::Release(const v1::ReleaseRequest& request) {
  ASSIGN_OR_RETURN(const WorkerState* worker, Contact(request.worker(), request.leases_size()));
  if (!request.error().empty()) RETURN_IF_ERROR(EnsureHealthy());
  std::set<JobId> released;
  for (const v1::Lease& named : request.leases()) {
    const auto id = static_cast<JobId>(named.job_id());
    const LeaseState* lease = roster_.Lease(id);
    if (lease != nullptr && lease->token == named.token()) released.insert(id);
  }

  std::vector<Failure> failures;
  for (const JobId id : released) {
    if (request.error().empty()) {
      Requeue(id);
    } else {
      failures.push_back(
          {id, absl::StrCat(worker->name, ": ", Printable(Shortened(request.error())))});
      Log(absl::StrCat("job ", id, " failed on ", failures.back().reason));
    }
  }
  RETURN_IF_ERROR(Fail(failures));

  if (request.leaving()) {
    while (!worker->jobs.empty()) Requeue(*worker->jobs.begin());
    roster_.Leave(worker->id);
  }
  return v1::ReleaseResponse();
}

absl::StatusOr<v1::RetryResponse> LedgerScheduler::Retry(const v1::RetryRequest& request) {
  RETURN_IF_ERROR(EnsureHealthy());
  std::vector<OpenJob> jobs;
  if (request.job_ids().empty()) jobs = frontier_.SetAside(std::numeric_limits<size_t>::max());
  for (const uint64_t id : std::set(request.job_ids().begin(), request.job_ids().end())) {
    const FrontierJob* job = frontier_.Find(static_cast<JobId>(id));
    if (job == nullptr || !job->state.set_aside) {
      return absl::InvalidArgumentError(
          absl::StrCat("job ", id, " is not set aside; `bitrade status` lists those that are"));
    }
    jobs.push_back(job->state);
  }
  for (OpenJob& job : jobs) {
    job.set_aside = false;
    job.failures = 0;
  }
  RETURN_IF_ERROR(Store(jobs));
  if (!jobs.empty()) Log(absl::StrCat("retrying ", Plural(jobs.size(), "job")));
  v1::RetryResponse response;
  response.set_queued(jobs.size());
  return response;
}

absl::StatusOr<v1::RepairResponse> LedgerScheduler::Repair(const v1::RepairRequest& request) {
  if (request.job_ids().empty() && request.worker().empty() && request.build().empty()) {
    return absl::InvalidArgumentError("name a job, a worker or a build to repair");
  }
  RETURN_IF_ERROR(EnsureHealthy());
  absl::StatusOr<std::vector<OpenJob>> jobs = ledger_.QueueRepairs(
      {{request.job_ids().begin(), request.job_ids().end()}, request.worker(), request.build()});
  if (absl::IsInvalidArgument(jobs.status())) return jobs.status();
  RETURN_IF_ERROR(Checked(jobs.status()));
  for (const OpenJob& job : *jobs) frontier_.Add(job);
  if (!jobs->empty()) Log(absl::StrCat("repairing ", Plural(jobs->size(), "job")));
  v1::RepairResponse response;
  response.set_queued(jobs->size());
  return response;
}

}  // namespace bitrade
