#include "coordinator/scheduler/lender.h"

#include <algorithm>
#include <set>
#include <string_view>

#include "common/util/status_macros.h"
#include "proto/convert.h"

namespace bitrade {
namespace {

// A response takes no further job past this, and so stays under kMaxMessageBytes.
constexpr size_t kFullResponseBytes = kMaxMessageBytes / 4;

// After a start, other workers have this long to appear before one may repair its own work.
constexpr absl::Duration kReconnectTime = absl::Seconds(5);

// A lease that is this old, and that its worker's heartbeats still lack, was lost on the way.
constexpr absl::Duration kDeliveryTime = absl::Seconds(10);

// A repair that is cut short is still right, but cannot say whether the old result was.
constexpr int kRepairTimeFactor = 4;
constexpr absl::Duration kShortestRepair = absl::Seconds(1);

// A suspect runs for this fraction of a worker's mean life, so that a death is seldom chance.
constexpr int kSuspectLifeDivisor = 20;

// A job is overdue at this many times its time limit, plus the overrun time.
constexpr int kOverdueFactor = 4;

enum class Distance { kSameWorker, kSameHost, kOtherHost };

Distance Between(std::string_view name, std::string_view other) {
  if (name == other) return Distance::kSameWorker;
  return name.substr(0, name.find(':')) == other.substr(0, other.find(':')) ? Distance::kSameHost
                                                                            : Distance::kOtherHost;
}

uint64_t RandomSeed() {
  std::random_device random;
  return std::uniform_int_distribution<uint64_t>()(random);
}

}  // namespace

Lender::Lender(JobBoard& board, Gauges& gauges)
    : board_(board),
      gauges_(gauges),
      start_(board.Now()),
      tokens_(board.options().seed ? *board.options().seed : RandomSeed()) {}

bool Lender::MayHave(const WorkerState& worker, const Restriction& job) {
  const auto is_suspect = [&](JobId id) { return IsSuspect(board_.frontier().Find(id)->state); };
  if (job.suspect && std::ranges::any_of(worker.jobs, is_suspect)) return false;
  if (job.distrusted.empty()) return true;

  const Distance distance = Between(worker.name, job.distrusted);
  if (distance == Distance::kOtherHost) return true;
  if (job.repair && distance == Distance::kSameWorker &&
      board_.Now() - start_ < std::min(kReconnectTime, board_.options().lease_time)) {
    return false;
  }
  return !board_.roster().AnyWorking(board_.Now(), [&](const WorkerState& other) {
    return Between(other.name, job.distrusted) > distance;
  });
}

absl::Duration Lender::TimeLimit(const FrontierJob& job, const Pacing& pacing) const {
  const absl::Duration limit =
      job.state.repair ? std::max(kShortestRepair, kRepairTimeFactor * job.content->earlier_time)
                       : pacing.TimeLimit();
  if (!IsSuspect(job.state)) return limit;
  return std::min(limit, std::max(pacing.ShortTime(), gauges_.MeanLife() / kSuspectLifeDivisor));
}

absl::Duration Lender::DueTime(absl::Duration time_limit) const {
  return board_.Now() + (kOverdueFactor * time_limit) + *board_.options().overrun_time;
}

LeaseState& Lender::Grant(WorkerState& worker, JobId job, uint64_t token) {
  const absl::Duration now = board_.Now();
  gauges_.JobStarts(board_.roster(), worker, now);
  board_.frontier().Take(job);
  board_.roster().Grant(
      job, {token, worker.id, now, now + board_.options().lease_time, absl::InfiniteDuration()});
  return *board_.roster().Lease(job);
}

v1::Job Lender::Lend(WorkerState& worker, const FrontierJob& job) {
  const OpenJob& state = job.state;
  LeaseState& lease = Grant(worker, state.id, tokens_());
  lease.keep = board_.WantsMatches(*job.content);

  const Pacing pacing = board_.CurrentPacing();
  const absl::Duration time_limit = TimeLimit(job, pacing);
  lease.due = DueTime(time_limit);
  const bool by_depth =
      !state.repair && (state.id == kRootJob || pacing.WantsDepthLimit(state.weight));
  v1::Job message =
      ToProto(Job{job.content->nodes, job.content->excluded,
                  by_depth ? board_.options().split_depth : 0, time_limit, lease.keep});
  message.mutable_lease()->set_job_id(state.id);
  message.mutable_lease()->set_token(lease.token);
  message.mutable_lease()->set_fingerprint(job.content->fingerprint);
  message.set_announce(IsSuspect(state));
  return message;
}

absl::StatusOr<v1::LeaseJobsResponse> Lender::LeaseJobs(const v1::LeaseJobsRequest& request) {
  if (request.max_jobs() == 0) return absl::InvalidArgumentError("ask for at least one job");
  ASSIGN_OR_RETURN(WorkerState* const worker, board_.Contact(request.worker(), 0));
  Roster::Asked(*worker, worker->left ? 0 : std::min<size_t>(request.max_jobs(), worker->threads),
                board_.Now());
  board_.Answered(*worker);
  RETURN_IF_ERROR(board_.Available());

  v1::LeaseJobsResponse response;
  size_t bytes = 0;
  for (; worker->wanted > 0 && bytes < kFullResponseBytes; --worker->wanted) {
    FrontierJob* job =
        board_.frontier().Next(board_.CurrentPacing().WantsHeaviest(),
                               [&](const Restriction& kind) { return MayHave(*worker, kind); });
    if (job == nullptr) break;
    if (absl::Status loaded = board_.ContentOf(*job).status(); !loaded.ok()) {
      if (response.jobs().empty()) return loaded;
      break;
    }
    *response.add_jobs() = Lend(*worker, *job);
    bytes += response.jobs().rbegin()->ByteSizeLong();
  }
  response.set_complete(board_.ledger().totals().complete());
  response.set_heartbeat_seconds(
      absl::ToDoubleSeconds(board_.CurrentPacing().HeartbeatInterval(board_.options().lease_time)));
  return response;
}

const LeaseState* Lender::Renew(WorkerState& worker, const FrontierJob& job, uint64_t token) {
  if (job.state.set_aside || worker.overdue_tokens.contains(token)) return nullptr;
  LeaseState* lease = board_.roster().Lease(job.state.id);
  if (lease == nullptr) {
    // It has lapsed, or an earlier coordinator gave it, so its time limit may be the longest.
    lease = &Grant(worker, job.state.id, token);
    lease->due =
        DueTime(std::max(*board_.options().job_time, TimeLimit(job, board_.CurrentPacing())));
  }
  if (lease->token != token) return nullptr;
  lease->deadline = board_.Now() + board_.options().lease_time;
  lease->last_named = board_.Now();
  return lease;
}

absl::StatusOr<v1::HeartbeatResponse> Lender::Heartbeat(const v1::HeartbeatRequest& request) {
  ASSIGN_OR_RETURN(WorkerState* const worker,
                   board_.Contact(request.worker(), request.leases_size()));
  const absl::Duration now = board_.Now();
  v1::HeartbeatResponse response;
  std::vector<const LeaseState*> held;
  for (const v1::Lease& named : request.leases()) {
    const absl::StatusOr<FrontierJob*> job = board_.JobOpenTo(named);
    if (!job.ok()) continue;  // The ledger cannot say just now, so the worker carries on.
    if (*job == nullptr || worker->left) {
      response.add_lost_tokens(named.token());
    } else if (const LeaseState* lease = Renew(*worker, **job, named.token()); lease == nullptr) {
      // While the job is open, what this worker has done so far is as good as anyone's.
      response.add_hand_back_tokens(named.token());
    } else if (!(*job)->state.repair) {
      held.push_back(lease);
    }
  }
  RequeueUndelivered(*worker, request);
  board_.Answered(*worker);

  const Pacing pacing = board_.CurrentPacing();
  if (pacing.ShortOfWork()) {
    for (const LeaseState* lease : held) {
      if (now - lease->start >= 2 * pacing.ShortTime()) response.add_hand_back_tokens(lease->token);
    }
  }
  response.set_complete(board_.ledger().totals().complete());
  response.set_heartbeat_seconds(
      absl::ToDoubleSeconds(pacing.HeartbeatInterval(board_.options().lease_time)));
  return response;
}

void Lender::RequeueUndelivered(const WorkerState& worker, const v1::HeartbeatRequest& request) {
  std::set<JobId> missing = worker.jobs;
  for (const v1::Lease& named : request.leases()) missing.erase(static_cast<JobId>(named.job_id()));
  for (const JobId id : missing) {
    const LeaseState& lease = *board_.roster().Lease(id);
    if (!lease.heard() && board_.Now() - lease.start >= kDeliveryTime) board_.Requeue(id);
  }
}

}  // namespace bitrade
