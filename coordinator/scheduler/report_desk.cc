#include "coordinator/scheduler/report_desk.h"

#include <map>

#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "coordinator/scheduler/admission.h"
#include "proto/convert.h"

namespace bitrade {

// The reports that go into one transaction.
struct ReportDesk::Batch {
  std::map<JobId, uint64_t> tokens;
  std::vector<Completion> completions;
  std::vector<WorkerState*> workers;  // One for each completion.
  size_t children = 0;
  NodeSizes checked;
};

absl::StatusOr<v1::ReportResponse::Outcome> ReportDesk::Consider(const v1::ReportRequest& request,
                                                                 Batch& batch) {
  ASSIGN_OR_RETURN(WorkerState* const worker, board_.Contact(request.worker(), 1));
  if (!request.has_lease()) return absl::InvalidArgumentError("it names no lease");
  ASSIGN_OR_RETURN(JobResult result, FromProto(request));
  const auto id = static_cast<JobId>(request.lease().job_id());
  const uint64_t token = request.lease().token();
  const auto outcome = [](bool repeated) {
    return repeated ? v1::ReportResponse::REPEATED : v1::ReportResponse::STALE;
  };

  if (const auto earlier = batch.tokens.find(id); earlier != batch.tokens.end()) {
    return outcome(earlier->second == token);
  }
  ASSIGN_OR_RETURN(const FrontierJob* job, board_.JobOpenTo(request.lease()));
  if (job == nullptr) {
    ASSIGN_OR_RETURN(const bool repeated, board_.FinishedBy(request.lease()));
    return outcome(repeated);
  }
  ASSIGN_OR_RETURN(std::vector<SizedNode> remaining,
                   AdmitResult(board_.ledger(), *job->content, result));

  const LeaseState* lease = board_.roster().Lease(id);
  if (result.kept.size() <
      CountSpecies(Matches(board_.ledger().run(), result.found, result.matched))) {
    const bool current = lease != nullptr && lease->token == token;
    if (current && lease->keep) return absl::InvalidArgumentError("it lacks its matches");
    // There was no room for matches when the job went out, but a repair has since made some.
    if (board_.WantsMatches(*job->content)) {
      if (current) board_.Requeue(id);
      return v1::ReportResponse::STALE;
    }
  }

  for (const SizedNode& node : remaining) batch.checked[node.node] = node.size;
  Pacing pacing = board_.CurrentPacing();
  pacing.classes_found += static_cast<double>(CountClasses(result.found));
  pacing.searched += result.elapsed;
  pacing.queued += batch.children;
  pacing.leased -= std::min(pacing.leased, batch.completions.size() + 1);
  std::vector<ChildJob> children = pacing.Pack(std::move(remaining), board_.weights());
  // A suspect that got through may only have stopped short of its poison.
  for (ChildJob& child : children) child.state.failures = IsSuspect(job->state) ? 1 : 0;

  batch.tokens[id] = token;
  batch.children += children.size();
  batch.workers.push_back(worker);
  batch.completions.push_back(
      {id, worker->name, worker->build, token, std::move(result), std::move(children)});
  return v1::ReportResponse::ACCEPTED;
}

std::vector<absl::StatusOr<v1::ReportResponse>> ReportDesk::Report(
    std::span<const v1::ReportRequest* const> requests) {
  using Answer = absl::StatusOr<v1::ReportResponse>;
  absl::Status stored = board_.EnsureHealthy();
  if (!stored.ok()) return std::vector<Answer>(requests.size(), stored);

  Batch batch;
  std::vector<absl::StatusOr<v1::ReportResponse::Outcome>> outcomes;
  outcomes.reserve(requests.size());
  for (const v1::ReportRequest* request : requests) outcomes.push_back(Consider(*request, batch));
  stored = board_.Available();
  if (stored.ok()) stored = board_.Finish(batch.completions, std::move(batch.checked));

  const absl::Duration now = board_.Now();
  for (size_t i = 0; stored.ok() && i < batch.completions.size(); ++i) {
    const JobResult& result = batch.completions[i].result;
    gauges_.JobFinished(*batch.workers[i], CountClasses(result.found), result.elapsed, now);
  }

  std::vector<Answer> answers;
  answers.reserve(requests.size());
  for (size_t i = 0; i < requests.size(); ++i) {
    if (absl::IsInvalidArgument(outcomes[i].status())) {
      const std::string refusal = absl::StrCat("the report on job ", requests[i]->lease().job_id(),
                                               " is refused: ", outcomes[i].status().message());
      board_.Log(refusal);
      answers.emplace_back(absl::InvalidArgumentError(refusal));
    } else if (!outcomes[i].ok() || !stored.ok()) {
      answers.emplace_back(outcomes[i].ok() ? stored : outcomes[i].status());
    } else {
      v1::ReportResponse response;
      response.set_outcome(*outcomes[i]);
      response.set_complete(board_.ledger().totals().complete());
      answers.emplace_back(std::move(response));
    }
  }
  return answers;
}

}  // namespace bitrade
