// Lending jobs, and keeping leases alive.

#include <algorithm>
#include <set>
#include <string_view>

#include "common/util/status_macros.h"
#include "coordinator/scheduler/ledger_scheduler.h"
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

enum class Distance { kSameWorker, kSameHost, kOtherHost };

Distance Between(std::string_view name, std::string_view other) {
  if (name == other) return Distance::kSameWorker;
  return name.substr(0, name.find(':')) == other.substr(0, other.find(':')) ? Distance::kSameHost
                                                                            : Distance::kOtherHost;
}

}  // namespace

bool LedgerScheduler::MayHave(const WorkerState& worker, const OpenJob& job) {
  const auto is_suspect = [&](JobId id) {
    return frontier_.Find(id)->state.failures >= kSuspectAfter;
  };
  if (job.failures >= kSuspectAfter && std::ranges::any_of(worker.jobs, is_suspect)) return false;
  if (job.distrusted.empty()) return true;

  const Distance distance = Between(worker.name, job.distrusted);
  if (distance == Distance::kOtherHost) return true;
  if (job.repair && distance == Distance::kSameWorker &&
      clock_.Monotonic() - start_ < std::min(kReconnectTime, options_.lease_time)) {
    return false;
  }
  return !roster_.AnyConnected(
      [&](const WorkerState& other) { return Between(other.name, job.distrusted) > distance; });
}

absl::Duration LedgerScheduler::TimeLimit(const FrontierJob& job, const Pacing& pacing) const {
  const absl::Duration limit =
      job.state.repair ? std::max(kShortestRepair, kRepairTimeFactor * job.content->earlier_time)
                       : pacing.TimeLimit();
  if (job.state.failures < kSuspectAfter) return limit;
  const absl::Duration mean_life = searched_ / (leases_expired_ + 1);
  return std::min(limit, std::max(pacing.ShortTime(), mean_life / kSuspectLifeDivisor));
}

LeaseState& LedgerScheduler::Grant(WorkerState& worker, JobId job, uint64_t token) {
  const absl::Duration now = clock_.Monotonic();
  if (roster_.leases() == 0) rate_.Resume(now, RateWindow());
  if (worker.jobs.empty()) worker.rate.Resume(now, RateWindow());
  frontier_.Take(job);
  roster_.Grant(job, {token, worker.id, now, now + options_.lease_time});
  return *roster_.Lease(job);
}

v1::Job LedgerScheduler::Lend(WorkerState& worker, const FrontierJob& job) {
  const OpenJob& state = job.state;
  LeaseState& lease = Grant(worker, state.id, tokens_());
  lease.keep = WantsMatches(*job.content);

  const Pacing pacing = CurrentPacing();
  const bool by_depth =
      !state.repair && (state.id == kRootJob || pacing.WantsDepthLimit(state.weight));
  v1::Job message =
      ToProto(Job{job.content->nodes, job.content->excluded, by_depth ? options_.split_depth : 0,
                  TimeLimit(job, pacing), lease.keep});
  message.mutable_lease()->set_job_id(state.id);
  message.mutable_lease()->set_token(lease.token);
  message.mutable_lease()->set_fingerprint(job.content->fingerprint);
  message.set_announce(state.failures >= kSuspectAfter);
  return message;
}

absl::StatusOr<v1::LeaseJobsResponse> LedgerScheduler::LeaseJobs(
    const v1::LeaseJobsRequest& request) {
  if (request.max_jobs() == 0) return absl::InvalidArgumentError("ask for at least one job");
  ASSIGN_OR_RETURN(WorkerState* const worker, Contact(request.worker(), 0));
  if (!health_.error().ok()) return absl::UnavailableError(health_.error().message());

  v1::LeaseJobsResponse response;
  size_t bytes = 0;
  for (size_t wanted = worker->left ? 0 : std::min<size_t>(request.max_jobs(), worker->threads);
       wanted > 0 && bytes < kFullResponseBytes; --wanted) {
    FrontierJob* job = frontier_.Next(CurrentPacing().WantsHeaviest(),
                                      [&](const OpenJob& open) { return MayHave(*worker, open); });
    if (job == nullptr) break;
    if (absl::Status loaded = ContentOf(*job).status(); !loaded.ok()) {
      if (response.jobs().empty()) return loaded;
      break;
    }
    *response.add_jobs() = Lend(*worker, *job);
    bytes += response.jobs().rbegin()->ByteSizeLong();
  }
  response.set_complete(complete());
  response.set_heartbeat_seconds(
      absl::ToDoubleSeconds(CurrentPacing().HeartbeatInterval(options_.lease_time)));
  return response;
}

absl::StatusOr<FrontierJob*> LedgerScheduler::JobOpenTo(const v1::Lease& lease) {
  FrontierJob* job = frontier_.Find(static_cast<JobId>(lease.job_id()));
  if (job == nullptr) return nullptr;
  const LeaseState* current = roster_.Lease(job->state.id);
  if (current != nullptr && current->token != lease.token()) return nullptr;
  ASSIGN_OR_RETURN(const JobContent* content, ContentOf(*job));
  return content->fingerprint == lease.fingerprint() ? job : nullptr;
}

absl::StatusOr<v1::HeartbeatResponse> LedgerScheduler::Heartbeat(
    const v1::HeartbeatRequest& request) {
  ASSIGN_OR_RETURN(WorkerState* const worker, Contact(request.worker(), request.leases_size()));
  const absl::Duration now = clock_.Monotonic();
  v1::HeartbeatResponse response;
  std::vector<JobId> held;
  for (const v1::Lease& named : request.leases()) {
    const absl::StatusOr<FrontierJob*> job = JobOpenTo(named);
    if (!job.ok()) continue;  // The ledger cannot say just now, so the worker carries on.
    if (*job == nullptr || (*job)->state.set_aside || worker->left) {
      response.add_lost_tokens(named.token());
      continue;
    }
    const JobId id = (*job)->state.id;
    // A lease that has lapsed, or that an earlier coordinator gave, is taken up again.
    LeaseState* lease = roster_.Lease(id);
    if (lease == nullptr) lease = &Grant(*worker, id, named.token());
    lease->deadline = now + options_.lease_time;
    lease->heard = true;
    if (!(*job)->state.repair) held.push_back(id);
  }
  RequeueUndelivered(*worker, request);

  const Pacing pacing = CurrentPacing();
  if (pacing.ShortOfWork()) {
    for (const JobId id : held) {
      const LeaseState& lease = *roster_.Lease(id);
      if (now - lease.start >= 2 * pacing.ShortTime()) response.add_hand_back_tokens(lease.token);
    }
  }
  response.set_complete(complete());
  response.set_heartbeat_seconds(
      absl::ToDoubleSeconds(pacing.HeartbeatInterval(options_.lease_time)));
  return response;
}

void LedgerScheduler::RequeueUndelivered(const WorkerState& worker,
                                         const v1::HeartbeatRequest& request) {
  std::set<JobId> missing = worker.jobs;
  for (const v1::Lease& named : request.leases()) missing.erase(static_cast<JobId>(named.job_id()));
  for (const JobId id : missing) {
    const LeaseState& lease = *roster_.Lease(id);
    if (!lease.heard && clock_.Monotonic() - lease.start >= kDeliveryTime) Requeue(id);
  }
}

void LedgerScheduler::Requeue(JobId job) {
  roster_.Revoke(job);
  frontier_.Put(frontier_.Find(job)->state);
}

}  // namespace bitrade
