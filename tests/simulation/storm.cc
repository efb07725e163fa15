#include "tests/simulation/storm.h"

#include <algorithm>
#include <list>

#include "absl/strings/str_cat.h"
#include "tests/simulation/world.h"

namespace bitrade {
namespace {

constexpr int kMostStormySteps = 80;
constexpr int kMostCalmSteps = 20'000;
constexpr const char* kLiar = "liar";

struct Task {
  v1::Job job;
  bool may_start = false;
  bool hung = false;
  std::optional<v1::ReportRequest> report;
};

struct SimulatedWorker {
  v1::Worker identity;
  std::list<Task> tasks;
  int paused_steps = 0;
  bool lies = false;
};

const std::vector<Scenario>& Scenarios() {
  static const std::vector<Scenario> kScenarios = [] {
    RunSpec keep_everything = PlainRun(10);
    keep_everything.keep_limit = 1000;
    return ScenariosOf({PlainRun(11), PlainRun(13), PlainRun(9, Engine::kPaper),
                        KeepingRun(12, 1000), KeepingRun(11, 6),
                        KeepingRun(9, 1000, Engine::kPaper), keep_everything,
                        AskingRun(11, {.count_by = {"rows", "max_degree"}}),
                        AskingRun(14, {.where = "rows <= 3", .only_matches = true})});
  }();
  return kScenarios;
}

class Storm {
 public:
  Storm(uint64_t seed, Plant plant, SimulationResult& result)
      : world_(seed, Scenarios(), result), plant_(plant), workers_(1 + world_.Below(3)) {
    SchedulerOptions options;
    options.split_depth = 1 + world_.Below(3);
    options.job_time = absl::Milliseconds(world_.OneIn(2) ? 5 : 100);
    options.lease_time = absl::Milliseconds(200 + world_.Below(600));
    options.max_attempts = 1 + world_.Below(4);
    options.write_patience = absl::Milliseconds(world_.Below(500));
    options.overrun_time = absl::Milliseconds(200 + world_.Below(2000));
    world_.Start(options, /*may_fail=*/world_.OneIn(8));
    const bool all_lie = plant == Plant::kWorkersHandBackWhatTheyCounted;
    for (SimulatedWorker& worker : workers_) Replace(worker, all_lie || world_.OneIn(8));
  }

  void Run() {
    for (int steps = world_.Below(kMostStormySteps); steps > 0; --steps) Step();
    stormy_ = false;
    world_.EndFaults();
    RunToTheEnd();
    if (lied_ && plant_ != Plant::kWorkersHandBackWhatTheyCounted) {
      late_reports_.clear();
      for (SimulatedWorker& worker : workers_) Replace(worker, /*lies=*/false);
      v1::RepairRequest request;
      request.set_worker(kLiar);
      Repair(request);
      RunToTheEnd();
    }
    if (plant_ == Plant::kLedgerReopensAFinishedJob) {
      world_.ReopenAFinishedJob();
      RunToTheEnd();
    }
    world_.CheckEnd();
  }

 private:
  bool Mishap(int one_in) { return stormy_ && world_.OneIn(one_in); }

  // The coordinator that a call reaches, or null if it reaches none.
  Scheduler* Reach() {
    if (!Mishap(12)) return world_.AnyScheduler();
    world_.Note("request lost");
    return nullptr;
  }

  template <typename Response>
  bool Arrives(const absl::StatusOr<Response>& response) {
    World::Require(response.ok() || absl::IsUnavailable(response.status()),
                   "a sound call is not refused: " + response.status().ToString());
    if (!response.ok() || !Mishap(8)) return response.ok();
    world_.Note("response lost");
    return false;
  }

  void RunToTheEnd() {
    for (int steps = 0;; ++steps) {
      World::Require(steps < kMostCalmSteps, "the run ends once the faults do");
      world_.Revive();
      Scheduler& scheduler = *world_.scheduler();
      // A write that failed may yet have queued a repair.
      if (scheduler.complete() && scheduler.GetStatus().write_error().empty()) return;
      if (scheduler.stuck()) Arrives(scheduler.Retry({}));
      Step();
    }
  }

  void Step() {
    if (world_.OneIn(3)) world_.Revive();
    if (Mishap(12)) world_.InjectFault();
    if (world_.OneIn(4)) {
      world_.PassTime(absl::Milliseconds(world_.OneIn(20) ? 1200 : world_.Below(150)));
    }
    if (Mishap(60)) {
      v1::RepairRequest request;
      request.add_job_ids(1 + world_.Below(6));
      Repair(request);
    }
    SimulatedWorker& worker = workers_[world_.Below(static_cast<int>(workers_.size()))];
    if (worker.paused_steps > 0) {
      --worker.paused_steps;
    } else if (Mishap(12)) {
      Disturb(worker);
    } else {
      Heartbeat(worker);
      if (world_.OneIn(2)) Work(worker);
      if (world_.OneIn(2)) Report();
      Lease(worker);
    }
  }

  void Replace(SimulatedWorker& worker, bool lies) {
    ++processes_;
    const std::string host = lies ? kLiar : absl::StrCat("host", world_.Below(2));
    const int threads = world_.OneIn(8) ? 16 : 1 + world_.Below(3);
    worker = {
        MakeWorker(world_.record(), absl::StrCat(host, ":", processes_), threads), {}, 0, lies};
  }

  void Disturb(SimulatedWorker& worker) {
    const int kind = world_.Below(4);
    if (kind == 0) {
      worker.paused_steps = world_.Below(20);
      return world_.Note("worker paused");
    }
    world_.Note(kind == 1 ? "worker killed" : "worker leaves");
    if (Scheduler* scheduler = kind == 1 ? nullptr : Reach()) {
      v1::ReleaseRequest request;
      *request.mutable_worker() = worker.identity;
      request.set_leaving(true);
      if (kind == 2 && !worker.tasks.empty()) {
        *request.add_leases() = worker.tasks.front().job.lease();
        request.set_error("it crashed");
      }
      Arrives(scheduler->Release(request));
    }
    Replace(worker, worker.lies);
  }

  void Lease(SimulatedWorker& worker) {
    Scheduler* scheduler = Reach();
    if (scheduler == nullptr || worker.tasks.size() >= worker.identity.threads()) return;
    v1::LeaseJobsRequest request;
    *request.mutable_worker() = worker.identity;
    request.set_max_jobs(worker.identity.threads() - worker.tasks.size());
    const auto response = scheduler->LeaseJobs(request);
    if (!Arrives(response)) return;
    for (const v1::Job& job : response->jobs()) {
      world_.Note("lease", static_cast<int64_t>(job.lease().job_id()));
      worker.tasks.push_back({job, !job.announce(), /*hung=*/Mishap(20), std::nullopt});
    }
  }

  void Heartbeat(SimulatedWorker& worker) {
    Scheduler* scheduler = Reach();
    if (scheduler == nullptr) return;
    v1::HeartbeatRequest request;
    *request.mutable_worker() = worker.identity;
    for (const Task& task : worker.tasks) *request.add_leases() = task.job.lease();
    const auto response = scheduler->Heartbeat(request);
    if (!Arrives(response)) return;
    for (Task& task : worker.tasks) task.may_start = true;
    // A report may already be on its way when the news comes.
    if (Mishap(2)) return;
    worker.tasks.remove_if([&](const Task& task) {
      return std::ranges::count(response->lost_tokens(), task.job.lease().token()) != 0;
    });
  }

  void Work(SimulatedWorker& worker) {
    for (Task& task : worker.tasks) {
      if (task.hung && world_.OneIn(16)) task.hung = false;
      if (task.report || !task.may_start || task.hung) continue;
      JobResult result = DoJob(*world_.scenario().runner, task.job,
                               stormy_ ? world_.Below(6) : TestQueue::kWholeJob);
      result.elapsed = absl::Milliseconds(world_.Below(50));
      if (worker.lies && world_.OneIn(2)) Falsify(task.job, result);
      task.report = MakeReport(worker.identity, task.job, result);
    }
  }

  // Hands back a node that was counted, or drops one that was not. No report's checks can tell.
  void Falsify(const v1::Job& job, JobResult& result) {
    lied_ = true;
    if (result.remaining.empty()) {
      if (job.excluded().empty()) result.remaining.push_back(job.nodes(0));
    } else if (plant_ == Plant::kNothing &&
               std::ranges::count(job.nodes(), result.remaining.back()) == 0) {
      result.remaining.pop_back();
    }
  }

  // Sends every waiting report in one batch, with some that were sent long ago.
  void Report() {
    Scheduler* scheduler = Reach();
    if (scheduler == nullptr) return;
    std::vector<v1::ReportRequest> batch;
    for (const SimulatedWorker& worker : workers_) {
      for (const Task& task : worker.tasks) {
        if (!task.report || worker.paused_steps > 0) continue;
        if (Mishap(4)) late_reports_.push_back(*task.report);
        if (!Mishap(6)) batch.push_back(*task.report);
      }
    }
    while (!late_reports_.empty() && world_.OneIn(4)) {
      batch.push_back(late_reports_[world_.Below(static_cast<int>(late_reports_.size()))]);
    }
    const size_t sound = batch.size();
    if (sound > 0 && Mishap(10))
      batch.emplace_back(v1::ReportRequest(batch[0])).add_remaining("no node");

    std::vector<const v1::ReportRequest*> requests;
    requests.reserve(batch.size());
    for (const v1::ReportRequest& report : batch) requests.push_back(&report);
    const auto answers = scheduler->Report(requests);
    for (size_t i = 0; i < sound; ++i) Settle(batch[i].lease(), answers[i]);
    World::Require(sound == batch.size() || !answers.back().ok() ||
                       answers.back()->outcome() != v1::ReportResponse::ACCEPTED,
                   "an impossible report is refused");
  }

  void Settle(const v1::Lease& lease, const absl::StatusOr<v1::ReportResponse>& answer) {
    const auto job = static_cast<int64_t>(lease.job_id());
    world_.Note(answer.ok() ? v1::ReportResponse::Outcome_Name(answer->outcome()) : "not stored",
                job);
    if (answer.ok() && answer->outcome() != v1::ReportResponse::STALE) world_.Acknowledged(lease);
    if (!Arrives(answer)) return;
    for (SimulatedWorker& worker : workers_) {
      worker.tasks.remove_if(
          [&](const Task& task) { return task.job.lease().token() == lease.token(); });
    }
  }

  void Repair(const v1::RepairRequest& request) {
    Scheduler* scheduler = world_.scheduler();
    if (scheduler == nullptr) return;
    world_.ExpectRepairs();
    const auto response = scheduler->Repair(request);
    if (response.ok()) world_.Note("repair", static_cast<int64_t>(response->queued()));
  }

  World world_;
  const Plant plant_;
  int processes_ = 0;
  std::vector<SimulatedWorker> workers_;
  std::vector<v1::ReportRequest> late_reports_;
  bool stormy_ = true;
  bool lied_ = false;
};

}  // namespace

void SimulateStorm(uint64_t seed, Plant plant, SimulationResult& result) {
  Storm(seed, plant, result).Run();
}

}  // namespace bitrade
