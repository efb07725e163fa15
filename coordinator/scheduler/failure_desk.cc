#include "coordinator/scheduler/failure_desk.h"

#include <algorithm>
#include <limits>
#include <set>

#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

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

absl::Status FailureDesk::Expire(const std::vector<JobId>& jobs) {
  std::vector<Failure> failures;
  for (const JobId id : jobs) {
    const LeaseState& lease = *board_.roster().Lease(id);
    WorkerState& worker = board_.roster().Worker(lease.worker);
    if (lease.overdue()) {
      worker.overdue_tokens.insert(lease.token);
      failures.push_back(
          {id, absl::StrCat("it ran far past its time limit on worker ", worker.name)});
      board_.Log(absl::StrCat("job ", id, " is taken back from ", worker.name,
                              ", where it has run far past its time limit; if its search is slow "
                              "rather than hung, give a longer --lease-time"));
      continue;
    }
    gauges_.LeaseExpired();
    board_.Log(absl::StrCat("the lease on job ", id, " held by ", worker.name, " has expired"));
    if (lease.heard() || !IsSuspect(board_.frontier().Find(id)->state)) {
      failures.push_back({id, absl::StrCat("worker ", worker.name, " fell silent")});
    } else {
      board_.Requeue(id);
    }
  }
  return Fail(failures);
}

absl::StatusOr<Completion> FailureDesk::Divide(const FrontierJob& job) {
  ASSIGN_OR_RETURN(const std::vector<SizedNode> nodes, board_.SizedNodesOf(job));
  Completion completion;
  completion.job = job.state.id;
  completion.children.resize(std::min(kPartsOfASuspect, nodes.size()));
  for (size_t i = 0; i < nodes.size(); ++i) {
    ChildJob& child = completion.children[i % completion.children.size()];
    child.nodes.push_back(nodes[i].node);
    child.state.weight += board_.weights().Of(nodes[i].size);
    child.state.failures = std::min(kSuspectAfter, board_.options().max_attempts - 1);
  }
  return completion;
}

absl::Status FailureDesk::Fail(const std::vector<Failure>& failures) {
  std::vector<OpenJob> updated;
  std::vector<Completion> divided;
  for (const Failure& failure : failures) {
    FrontierJob& job = *board_.frontier().Find(failure.job);
    ASSIGN_OR_RETURN(const JobContent* content, board_.ContentOf(job));
    OpenJob state = job.state;
    ++state.failures;
    // The innocent nodes of a batch must not be set aside with a poisonous one.
    if (!state.repair && content->nodes.size() > 1 &&
        state.failures >= std::min(kSuspectAfter, board_.options().max_attempts)) {
      ASSIGN_OR_RETURN(divided.emplace_back(), Divide(job));
      continue;
    }
    state.set_aside = state.failures >= board_.options().max_attempts;
    state.reason = failure.reason;
    if (!state.repair)
      state.distrusted = board_.roster().Worker(board_.roster().Lease(state.id)->worker).name;
    updated.push_back(std::move(state));
  }
  RETURN_IF_ERROR(board_.Store(updated));
  for (const OpenJob& job : updated) {
    if (!job.set_aside) continue;
    board_.Log(absl::StrCat("job ", job.id, " is set aside after ",
                            Plural(job.failures, "failed attempt"), " (", job.reason,
                            "); `bitrade retry` queues it again"));
  }
  return board_.Finish(divided, {});
}

absl::StatusOr<v1::ReleaseResponse> FailureDesk::Release(const v1::ReleaseRequest& request) {
  ASSIGN_OR_RETURN(const WorkerState* worker,
                   board_.Contact(request.worker(), request.leases_size()));
  if (!request.error().empty()) RETURN_IF_ERROR(board_.EnsureHealthy());
  std::set<JobId> released;
  for (const v1::Lease& named : request.leases()) {
    const auto id = static_cast<JobId>(named.job_id());
    const LeaseState* lease = board_.roster().Lease(id);
    if (lease != nullptr && lease->token == named.token()) released.insert(id);
  }

  std::vector<Failure> failures;
  for (const JobId id : released) {
    if (request.error().empty()) {
      board_.Requeue(id);
    } else {
      failures.push_back(
          {id, absl::StrCat(worker->name, ": ", Printable(Shortened(request.error())))});
      board_.Log(absl::StrCat("job ", id, " failed on ", failures.back().reason));
    }
  }
  RETURN_IF_ERROR(Fail(failures));

  if (request.leaving()) {
    while (!worker->jobs.empty()) board_.Requeue(*worker->jobs.begin());
    board_.roster().Leave(worker->id);
    board_.Answered(*worker);
  }
  return v1::ReleaseResponse();
}

absl::StatusOr<v1::RetryResponse> FailureDesk::Retry(const v1::RetryRequest& request) {
  RETURN_IF_ERROR(board_.EnsureHealthy());
  std::vector<OpenJob> jobs;
  if (request.job_ids().empty())
    jobs = board_.frontier().SetAside(std::numeric_limits<size_t>::max());
  for (const uint64_t id : std::set(request.job_ids().begin(), request.job_ids().end())) {
    const FrontierJob* job = board_.frontier().Find(static_cast<JobId>(id));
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
  RETURN_IF_ERROR(board_.Store(jobs));
  if (!jobs.empty()) board_.Log(absl::StrCat("retrying ", Plural(jobs.size(), "job")));
  v1::RetryResponse response;
  response.set_queued(jobs.size());
  return response;
}

}  // namespace bitrade
