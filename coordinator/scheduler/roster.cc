#include "coordinator/scheduler/roster.h"

#include <algorithm>
#include <tuple>

namespace bitrade {
namespace {

// Three of the longest gaps between heartbeats.
constexpr absl::Duration kSilentAfter = absl::Seconds(15);
constexpr absl::Duration kForgottenAfter = absl::Minutes(10);
// Three of the longest gaps between an idle worker's requests.
constexpr absl::Duration kStuckAfter = absl::Seconds(15);
constexpr size_t kMaxWorkersShown = 5000;

size_t IdleThreads(const WorkerState& worker) {
  return worker.threads - std::min(worker.threads, worker.jobs.size());
}

}  // namespace

void Roster::Change(WorkerState& worker, absl::FunctionRef<void()> change) {
  if (worker.connected) {
    --connected_;
    threads_ -= worker.threads;
    idle_threads_ -= IdleThreads(worker);
  }
  change();
  if (worker.connected) {
    ++connected_;
    threads_ += worker.threads;
    idle_threads_ += IdleThreads(worker);
  }
}

WorkerState& Roster::Contact(const v1::Worker& worker, absl::Duration now) {
  WorkerState& state = workers_[worker.id()];
  if (!state.connected) state.stuck_at = now + kStuckAfter;
  Change(state, [&] {
    state.id = worker.id();
    state.name = worker.name();
    state.build = worker.build();
    state.threads = worker.threads();
    state.connected = !state.left;
    state.last_contact = now;
    state.silent_at = now + std::min(kSilentAfter, lease_time_);
  });
  return state;
}

void Roster::Leave(uint64_t id) {
  WorkerState& worker = Worker(id);
  worker.left = true;
  Change(worker, [&] { worker.connected = false; });
}

void Roster::Join(const v1::Worker& worker, absl::Duration now) {
  workers_[worker.id()].left = false;
  Contact(worker, now);
}

void Roster::Asked(WorkerState& worker, size_t jobs, absl::Duration now) {
  worker.wanted = jobs;
  worker.stuck_at = now + kStuckAfter;
}

void Roster::Grant(JobId job, const LeaseState& lease) {
  WorkerState& worker = Worker(lease.worker);
  Change(worker, [&] { worker.jobs.insert(job); });
  leases_.emplace(job, lease);
}

LeaseState* Roster::Lease(JobId job) {
  const auto lease = leases_.find(job);
  return lease == leases_.end() ? nullptr : &lease->second;
}

void Roster::Revoke(JobId job) {
  const LeaseState* lease = Lease(job);
  if (lease == nullptr) return;
  WorkerState& worker = Worker(lease->worker);
  Change(worker, [&] { worker.jobs.erase(job); });
  leases_.erase(job);
}

std::vector<JobId> Roster::LeasedJobs() const {
  std::vector<JobId> jobs;
  jobs.reserve(leases_.size());
  for (const auto& [job, lease] : leases_) jobs.push_back(job);
  return jobs;
}

void Roster::Sweep(absl::Duration now) {
  for (auto& entry : workers_) {
    WorkerState& worker = entry.second;
    if (!worker.jobs.empty()) worker.stuck_at = now + kStuckAfter;
    if (worker.connected && now >= worker.silent_at) {
      Change(worker, [&] { worker.connected = false; });
    }
  }
  std::erase_if(workers_, [now](const auto& entry) {
    return entry.second.jobs.empty() && now >= entry.second.silent_at + kForgottenAfter;
  });
}

std::vector<JobId> Roster::Lapsed(absl::Duration now) const {
  std::vector<JobId> jobs;
  for (const auto& [job, lease] : leases_) {
    if (now >= lease.deadline || lease.overdue()) jobs.push_back(job);
  }
  return jobs;
}

void Roster::ExcuseSilence(absl::Duration time) {
  for (auto& [job, lease] : leases_) {
    lease.start += time;
    lease.deadline += time;
    lease.last_named += time;
  }
  for (auto& [id, worker] : workers_) {
    worker.silent_at += time;
    worker.stuck_at += time;
  }
}

void Roster::ExcuseLateness(absl::Duration time) {
  for (auto& [job, lease] : leases_) lease.due += time;
}

bool Roster::AnyWorking(absl::Duration now,
                        absl::FunctionRef<bool(const WorkerState&)> test) const {
  return std::ranges::any_of(workers_, [&](const auto& entry) {
    return entry.second.connected && now < entry.second.stuck_at && test(entry.second);
  });
}

void Roster::CopyTo(absl::Duration now, v1::RunStatus& status) const {
  status.set_connected_workers(connected_);
  status.set_connected_threads(threads_);
  status.mutable_jobs()->set_leased(leases_.size());

  std::vector<const WorkerState*> shown;
  shown.reserve(workers_.size());
  for (const auto& [id, worker] : workers_) {
    if (!worker.left) shown.push_back(&worker);
    if (!worker.connected && !worker.jobs.empty()) {
      status.set_awaited_threads(status.awaited_threads() + worker.threads);
    }
  }
  std::ranges::sort(shown, {},
                    [](const WorkerState* worker) { return std::tie(worker->name, worker->id); });
  shown.resize(std::min(shown.size(), kMaxWorkersShown));
  for (const WorkerState* worker : shown) {
    v1::RunStatus::WorkerStatus& entry = *status.add_workers();
    entry.set_id(worker->id);
    entry.set_name(worker->name);
    entry.set_build(worker->build);
    entry.set_threads(worker->threads);
    entry.set_leases(worker->jobs.size());
    entry.set_jobs_finished(worker->jobs_finished);
    entry.set_classes_per_second(worker->connected ? worker->rate.Rate() : 0);
    entry.set_seconds_since_contact(absl::ToDoubleSeconds(now - worker->last_contact));
    entry.set_connected(worker->connected);
  }
}

}  // namespace bitrade
