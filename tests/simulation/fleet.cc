#include "tests/simulation/fleet.h"

#include <algorithm>
#include <array>
#include <list>
#include <map>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "tests/simulation/world.h"

namespace bitrade {
namespace {

// Times are counted in steps, so the time for which the disk hangs counts against no promise.
constexpr int kStepsPerSecond = 4;
constexpr absl::Duration kStep = absl::Milliseconds(1000 / kStepsPerSecond);
constexpr int kJobSteps = 2;
constexpr int kLongestSearch = 6;
constexpr int kOverrunSteps = 16;
constexpr int kOverdueSteps = (4 * kJobSteps) + kOverrunSteps;
constexpr int kLongestReconnection = 16;
constexpr int kStepsBetweenTroubles = 4;
constexpr int kMostTroubledSteps = 32;
constexpr int kMostSteps = 400;

// As many as the deaths of two large workers leave.
constexpr size_t kPileOfSuspects = 70;

const std::vector<Scenario>& Scenarios(bool large) {
  static const std::vector<Scenario> kSmall =
      ScenariosOf({PlainRun(10, Engine::kPaper), KeepingRun(10, 1000, Engine::kPaper)});
  static const std::vector<Scenario> kLarge = ScenariosOf({PlainRun(12, Engine::kPaper)});
  return large ? kLarge : kSmall;
}

struct Task {
  JobId id() const { return static_cast<JobId>(job.lease().job_id()); }

  v1::Job job;
  int lent = 0;  // The step.
  absl::Duration ends;
  bool hung = false;
  bool lost = false;  // A hung search keeps its thread, but is no longer named.
};

// It behaves as a worker of the first release does, which does the least to help.
struct FleetWorker {
  v1::Worker identity;
  std::list<Task> tasks;
  bool joined = false;
  int away_until = 0;
  int steps_known = 0;  // After a second of these, the stored status has it.
};

class Fleet {
 public:
  Fleet(uint64_t seed, SimulationResult& result)
      : piled_(seed % 32 == 0),
        world_(seed, Scenarios(piled_), result),
        lease_steps_(world_.OneIn(3) ? 32 : 12),
        workers_(2 + world_.Below(3)) {
    SchedulerOptions options;
    options.split_depth = 1 + world_.Below(2);
    options.job_time = kJobSteps * kStep;
    options.lease_time = lease_steps_ * kStep;
    options.overrun_time = kOverrunSteps * kStep;
    world_.Start(options, /*may_fail=*/false);
    if (piled_) PileUpSuspects();
    for (FleetWorker& worker : workers_) Replace(worker);
  }

  void Run() {
    for (; step_ < down_until_ || !Up().complete(); ++step_) {
      World::Require(step_ < kMostSteps, "the run ends although searches hang");
      const absl::Duration start = world_.now();
      if (step_ >= down_until_) Serve();
      world_.PassTime(kStep);
      if (world_.now() - start > kStep) {
        // This step does not count against a roll call. The workers' calls have timed out, and they
        // pause before the next.
        if (step_ <= reserved_until_) ++reserved_until_;
        Disconnect(step_ + 1, 2);
      }
      CheckBlame();
      if (troubled() && step_ >= next_trouble_ && world_.OneIn(3)) MakeTrouble();
    }
    world_.CheckEnd();
  }

 private:
  bool troubled() const { return step_ < kMostTroubledSteps; }

  Scheduler& Up() {
    world_.Revive();
    return *world_.scheduler();
  }

  // Cuts the run into single nodes that have all failed: suspects first, and a few others behind.
  void PileUpSuspects() {
    static const JobResult kCut = [this] {
      Job job;
      job.nodes = world_.ledger().search().Roots();
      JobResult cut;
      while (cut.remaining.size() <= kPileOfSuspects) {
        World::Require(++job.depth_limit < kMaxSize, "the run is wide enough for a pile");
        cut = Must(world_.scenario().runner->Run(job, {}));
      }
      return cut;
    }();
    Completion completion;
    completion.job = kRootJob;
    completion.worker = "cutter";
    completion.result = kCut;
    for (const Node& node : kCut.remaining) {
      ChildJob& child = completion.children.emplace_back();
      child.nodes = {node};
      child.state.failures = completion.children.size() <= kPileOfSuspects ? 2 : 1;
    }
    Must(world_.ledger().Finish({&completion, 1}));
    world_.KillCoordinator();
    world_.Note("suspects pile up");
  }

  void Replace(FleetWorker& worker) {
    constexpr std::array kThreads = {1, 1, 2, 4, 32};
    const std::string name = absl::StrCat("host", world_.Below(2), ":", ++processes_);
    worker = {};
    worker.identity = MakeWorker(world_.record(), name, kThreads[world_.Below(kThreads.size())]);
  }

  // Troubles

  void MakeTrouble() {
    next_trouble_ = step_ + kStepsBetweenTroubles;
    const int chosen = world_.Below(static_cast<int>(workers_.size()));
    switch (world_.Below(5)) {
      case 0:
        return Kill(workers_[chosen]);
      case 1:
        // The first worker never hangs, so that somebody can finish the run.
        return Hang(workers_[std::max(chosen, 1)]);
      case 2:
        return world_.HangDisk();
      default:
        return Restart();
    }
  }

  // From now on a roll call may wait in vain for some thread.
  void MayNotAnswer() {
    whole_ = false;
    if (step_ <= reserved_until_) reserved_until_ = down_until_ + lease_steps_;
  }

  void Kill(FleetWorker& worker) {
    world_.Note("worker killed");
    for (const Task& task : worker.tasks) stranded_[task.id()] = step_;
    MayNotAnswer();
    Replace(worker);
  }

  void Hang(FleetWorker& worker) {
    if (worker.tasks.empty() || !hung_.insert(worker.tasks.back().id()).second) return;
    Task& task = worker.tasks.back();
    world_.Note("search hangs", task.id());
    task.hung = true;
    stranded_[task.id()] = step_;
    contested_.insert(task.id());
    MayNotAnswer();
  }

  void Restart() {
    world_.KillCoordinator();
    down_until_ = step_ + 1 + world_.Below(8);
    next_trouble_ = down_until_;
    Disconnect(down_until_, std::min(kLongestReconnection, lease_steps_ - kStepsPerSecond));
    // A worker that joined in the last second is not awaited, so one round of jobs is at risk.
    const bool all_known = std::ranges::all_of(workers_, [](const FleetWorker& worker) {
      return !worker.joined || worker.steps_known > kStepsPerSecond;
    });
    int all_back = 0;
    for (FleetWorker& worker : workers_) {
      all_back = std::max(all_back, worker.away_until);
      if (all_known) continue;
      worker.steps_known = 0;
      for (const Task& task : worker.tasks) contested_.insert(task.id());
    }
    whole_ = whole_ && all_known;
    reserved_until_ = whole_ ? all_back : down_until_ + lease_steps_;
  }

  void Disconnect(int from, int most_steps) {
    if (step_ <= reserved_until_) reserved_until_ = std::max(reserved_until_, from + most_steps);
    for (FleetWorker& worker : workers_) {
      worker.away_until =
          std::max(std::min(worker.away_until, from + most_steps), from + world_.Below(most_steps));
    }
  }

  // Workers' calls

  void Serve() {
    if (Up().stuck()) {
      Must(Up().Retry({}));
      for (auto& [job, since] : stranded_) since = step_;
    }
    std::vector<FleetWorker*> present;
    for (FleetWorker& worker : workers_) {
      if (step_ >= worker.away_until) present.push_back(&worker);
    }
    Report(present);
    for (FleetWorker* worker : present) {
      if (!std::exchange(worker->joined, true)) {
        v1::JoinRequest request;
        *request.mutable_worker() = worker->identity;
        Must(Up().Join(request));
      }
      ++worker->steps_known;
      const bool fed = Lease(*worker);
      if (!fed) CheckIdleness(*worker);
      Heartbeat(*worker, fed);
    }
  }

  void Report(const std::vector<FleetWorker*>& present) {
    std::list<v1::ReportRequest> reports;
    std::vector<const v1::ReportRequest*> requests;
    for (FleetWorker* worker : present) {
      worker->tasks.remove_if([&](const Task& task) {
        if (task.hung || task.ends > world_.now()) return false;
        JobResult result = DoJob(*world_.scenario().runner, task.job,
                                 troubled() && !piled_ ? world_.Below(3) : TestQueue::kWholeJob);
        result.elapsed = kStep;
        requests.push_back(&reports.emplace_back(MakeReport(worker->identity, task.job, result)));
        if (task.lent < down_until_) world_.Note("work outlives a restart", task.id());
        return true;
      });
    }
    const auto answers = Up().Report(requests);
    for (size_t i = 0; i < requests.size(); ++i) {
      const v1::Lease& lease = requests[i]->lease();
      if (Must(answers[i]).outcome() == v1::ReportResponse::ACCEPTED) {
        world_.Note("ACCEPTED", static_cast<JobId>(lease.job_id()));
        world_.Acknowledged(lease);
      } else {
        CheckWaste(static_cast<JobId>(lease.job_id()));
      }
    }
  }

  // Returns whether each thread now has a job.
  bool Lease(FleetWorker& worker) {
    if (worker.tasks.size() == worker.identity.threads()) return true;
    v1::LeaseJobsRequest request;
    *request.mutable_worker() = worker.identity;
    request.set_max_jobs(worker.identity.threads() - worker.tasks.size());
    const v1::LeaseJobsResponse response = Must(Up().LeaseJobs(request));
    for (const v1::Job& job : response.jobs()) {
      const int steps = troubled() ? 1 + world_.Below(kLongestSearch) : 1;
      Task task{job, step_, world_.now() + (steps * kStep)};
      world_.Note("lease", task.id());
      if (InHand(task.id())) CheckWaste(task.id());
      worker.tasks.push_back(std::move(task));
    }
    return worker.tasks.size() == worker.identity.threads();
  }

  void Heartbeat(FleetWorker& worker, bool fed) {
    v1::HeartbeatRequest request;
    *request.mutable_worker() = worker.identity;
    for (const Task& task : worker.tasks) {
      if (!task.lost) *request.add_leases() = task.job.lease();
    }
    const v1::HeartbeatResponse response = Must(Up().Heartbeat(request));
    for (Task& task : worker.tasks) {
      const uint64_t token = task.job.lease().token();
      const bool hand_back = std::ranges::count(response.hand_back_tokens(), token) != 0;
      if (std::ranges::count(response.lost_tokens(), token) != 0) {
        CheckWaste(task.id());
        task.lost = true;
      }
      if (!fed && !task.lost && step_ > reserved_until_ && task.lent > down_until_ &&
          task.lent < step_) {
        world_.Note("hand-back checked", task.id());
        World::Require(hand_back, "a job is cut short to feed an idle thread");
      }
      // Some searches are slow to notice.
      if (hand_back && world_.OneIn(2)) task.ends = world_.now();
    }
    worker.tasks.remove_if([](const Task& task) { return task.lost && !task.hung; });
  }

  // Promises

  bool InHand(JobId job) const {
    return std::ranges::any_of(workers_, [job](const FleetWorker& worker) {
      return std::ranges::any_of(
          worker.tasks, [job](const Task& task) { return task.id() == job && !task.hung; });
    });
  }

  // `job` is searched twice, or some work on it is thrown away.
  void CheckWaste(JobId job) {
    world_.Note("work wasted", job);
    World::Require(contested_.contains(job),
                   absl::StrCat("no work of a live worker is wasted: job ", job));
  }

  void CheckBlame() {
    for (const std::string& line : world_.TakeLog()) {
      const bool of_the_living = std::ranges::any_of(workers_, [&](const FleetWorker& worker) {
        return absl::StrContains(line, worker.identity.name() + " has expired");
      });
      const bool of_a_hung_job = std::ranges::any_of(
          hung_, [&](JobId job) { return line.starts_with(absl::StrCat("job ", job, " ")); });
      World::Require(!of_the_living && (of_a_hung_job || !absl::StrContains(line, "taken back")),
                     "only the dead and the hung are blamed: " + line);
    }
  }

  // Whether a job of a dead worker, or of a hung search, may not yet have been taken back.
  bool Stranded(JobId job) const {
    const auto since = stranded_.find(job);
    const int patience = lease_steps_ + (hung_.contains(job) ? kOverdueSteps : 0) + kStepsPerSecond;
    return since != stranded_.end() && step_ <= std::max(since->second, down_until_) + patience;
  }

  // `worker` has asked for a job in vain.
  void CheckIdleness(const FleetWorker& worker) {
    if (step_ <= reserved_until_) return;
    world_.Note("idleness checked");
    const std::vector<OpenJob> jobs = Must(world_.ledger().ReadOpenJobs());
    const auto suspect = [](const OpenJob& job) { return job.failures >= 2; };
    const bool has_suspect = std::ranges::any_of(jobs, [&](const OpenJob& job) {
      return suspect(job) && std::ranges::count(worker.tasks, job.id, &Task::id) != 0;
    });
    const std::string host = worker.identity.name().substr(0, worker.identity.name().find(':'));
    for (const OpenJob& job : jobs) {
      if (job.set_aside || (has_suspect && suspect(job)) || job.distrusted.starts_with(host) ||
          InHand(job.id) || Stranded(job.id)) {
        continue;
      }
      World::Require(false, absl::StrCat(hung_.contains(job.id)
                                             ? "a hung job is taken back"
                                             : "no thread idles while there is a job for it",
                                         ": job ", job.id));
    }
  }

  const bool piled_;
  World world_;
  const int lease_steps_;
  std::vector<FleetWorker> workers_;
  int processes_ = 0;
  int step_ = 0;
  int next_trouble_ = kStepsPerSecond;
  int down_until_ = 0;      // The step at which the coordinator last started, or next will.
  int reserved_until_ = 0;  // It may keep jobs for the last coordinator's workers until this step.
  bool whole_ = true;       // Every thread is sure to answer a roll call.
  std::map<JobId, int> stranded_;  // The step at which its worker died or its search hung.
  std::set<JobId> hung_;
  std::set<JobId> contested_;  // These may fairly be searched twice.
};

}  // namespace

void SimulateFleet(uint64_t seed, SimulationResult& result) { Fleet(seed, result).Run(); }

}  // namespace bitrade
