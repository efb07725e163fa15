#include "worker/worker.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <random>
#include <system_error>
#include <thread>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "common/job/job_runner.h"
#include "common/search/filter/named_filter.h"
#include "common/util/address.h"
#include "common/util/build_info.h"
#include "common/util/duration.h"
#include "common/util/host_limits.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"
#include "common/util/stop_signal.h"
#include "common/util/text.h"
#include "proto/convert.h"
#include "worker/crash_watch.h"
#include "worker/patient_link.h"

namespace bitrade {
namespace {

using std::chrono::milliseconds;
using SteadyClock = std::chrono::steady_clock;

constexpr double kLeaseWaitSeconds = 5;
// However long leases last, a worker must notice soon that its coordinator has restarted.
constexpr double kMinHeartbeatSeconds = 0.01;
constexpr double kMaxHeartbeatSeconds = 3;
// A worker that is told to stop has two seconds in all.
constexpr milliseconds kTimeToReport(1200);
constexpr milliseconds kTimeToTakeLeave(300);
constexpr milliseconds kTimeToReportCrash(4000);
// Keeps a worker from spinning on a coordinator that offers nothing that it can use.
constexpr milliseconds kPauseAfterFault(100);

constexpr milliseconds kHangCheckInterval(500);
constexpr double kShortestHangSeconds = 3;
// Enough for one worker alone to see a job that hangs through all its attempts.
constexpr size_t kSpareHungSearches = 16;

absl::StatusOr<v1::Worker> Identify(const WorkerOptions& options) {
  std::random_device random;
  v1::Worker worker;
  worker.set_id(std::uniform_int_distribution<uint64_t>(1)(random));
  worker.set_name(options.name.empty() ? absl::StrCat(ThisHost(), ":", getpid()) : options.name);
  worker.set_build(absl::StrCat(BuildName(), " ", ToString(options.instruction_set)));
  worker.set_threads(options.threads);
  AddEngines(worker);
  ASSIGN_OR_RETURN(const Features features, OfferedFeatures(options.programs));
  ToProto(features, *worker.mutable_features());
  for (const NamedFilter& filter : NamedFilters()) {
    v1::Worker::Capability& capability = *worker.add_filters();
    capability.set_name(std::string(filter.name));
    capability.set_version(filter.version);
  }
  return worker;
}

// A job that is waiting for a thread, being searched, or being reported.
struct HeldJob {
  // A search that is abandoned must never return to its worker, which may be gone.
  enum class Search { kNotRunning, kRunning, kAbandoned };

  v1::Job job;
  std::atomic<bool> stop = false;
  std::atomic<bool> lost = false;  // Gone to another worker, or given up.
  std::atomic<Search> search = Search::kNotRunning;

  // Guarded by the worker's mutex.
  std::thread* searcher = nullptr;
  pid_t searcher_id = 0;
  milliseconds stop_ignored_for{};
  bool hung = false;  // Its thread has been replaced.
};

// A worker that has joined a run. One thread leases, one sends heartbeats, and the rest search.
class Worker {
 public:
  // A search has hung once it has ignored a request to stop for `hang_time`.
  Worker(CoordinatorLink& link, PatientLink& patient, v1::Worker identity,
         std::shared_ptr<const JobRunner> runner, std::chrono::duration<double> hang_time)
      : link_(link),
        patient_(patient),
        identity_(std::move(identity)),
        runner_(std::move(runner)),
        hang_time_(hang_time) {}

  absl::Status Run(const std::stop_token& stop) {
    const CrashWatch crash_watch(std::bind_front(&Worker::ReportCrash, this));
    patient_.SetProbeRequester([this] {
      const std::scoped_lock lock(mutex_);
      BeatWithin(kMinHeartbeatSeconds);
    });
    std::vector<std::jthread> callers;
    try {
      AddSearchers(identity_.threads());
      // No job is taken that a limit of this host would then cut short.
      if (const absl::Status room = CheckRoomForThreads(2); !room.ok()) End(room);
      callers.emplace_back([this] { KeepBeating(); });
      callers.emplace_back([this] { KeepLeasing(); });
      while (!AwaitEnd(stop)) ReplaceHungSearchers();
    } catch (const std::system_error&) {
      End(NoMoreThreadsError());
    }
    End(absl::CancelledError("stopped"));
    callers.clear();
    patient_.SetProbeRequester(nullptr);

    // Reports are still wanted only if the reason for leaving is this worker's own.
    std::unique_lock lock(mutex_);
    if (!absl::IsCancelled(*outcome_) && !absl::IsResourceExhausted(*outcome_))
      stop_reporting_.request_stop();
    thread_freed_.wait_for(lock, kTimeToReport, [this] { return held_.size() == hung_; });
    AbandonSearches();
    lock.unlock();
    stop_reporting_.request_stop();
    link_.Call(Farewell(), {.timeout = kTimeToTakeLeave}).IgnoreError();
    for (std::thread& searcher : searchers_) {
      if (searcher.joinable()) searcher.join();
    }
    return *outcome_;
  }

  uint64_t jobs_reported() const { return jobs_reported_; }

 private:
  template <typename Request>
  Request NewRequest() const {
    Request request;
    *request.mutable_worker() = identity_;
    return request;
  }

  v1::ReleaseRequest Farewell() const {
    auto request = NewRequest<v1::ReleaseRequest>();
    request.set_leaving(true);
    return request;
  }

  // Stops leasing and searching. The first outcome stands.
  void End(const absl::Status& outcome) {
    {
      const std::scoped_lock lock(mutex_);
      if (outcome_) return;
      outcome_ = PatientLink::IsComplete(outcome) ? absl::OkStatus() : outcome;
      for (const auto& held : ready_) held_.erase(held->job.lease().token());
      ready_.clear();
      for (const auto& [token, held] : held_) held->stop = true;
    }
    stop_working_.request_stop();
    ended_.notify_all();
  }

  // Whether to carry on after this answer.
  template <typename Response>
  bool Proceed(const absl::StatusOr<Response>& response) {
    if (response.ok() && !response->complete()) return true;
    if (!absl::IsCancelled(response.status())) End(response.status());
    return false;
  }

  // Requires `mutex_`.
  size_t FreeThreads() const { return identity_.threads() + hung_ - held_.size(); }

  void KeepLeasing() {
    const std::stop_token stop = stop_working_.get_token();
    bool wait = false;
    while (true) {
      auto request = NewRequest<v1::LeaseJobsRequest>();
      {
        std::unique_lock lock(mutex_);
        thread_freed_.wait(lock, stop, [this] { return FreeThreads() > 0; });
        if (stop.stop_requested()) return;
        request.set_max_jobs(FreeThreads());
      }
      request.set_wait_seconds(wait ? kLeaseWaitSeconds : 0);
      const SteadyClock::time_point asked = SteadyClock::now();
      auto response = patient_.Call(request, stop);
      if (!Proceed(response)) return;
      const bool took_any = Take(*response);
      if (wait && !took_any)
        SleepUnlessStopped(asked + kPauseAfterFault - SteadyClock::now(), stop);
      wait = !took_any;
    }
  }

  // Returns whether there was a new job. Any beyond what was asked for are left to expire.
  bool Take(v1::LeaseJobsResponse& response) {
    const std::scoped_lock lock(mutex_);
    const size_t held_before = held_.size();
    for (v1::Job& job : *response.mutable_jobs()) {
      if (outcome_ || FreeThreads() == 0) break;
      const auto [entry, added] = held_.emplace(job.lease().token(), std::make_shared<HeldJob>());
      if (!added) continue;
      entry->second->job = std::move(job);
      ready_.push_back(entry->second);
      job_ready_.notify_one();
    }
    const bool took_any = held_.size() > held_before;
    // With one thread idle and another busy, ask at once whether the busy one should hand back.
    const bool uneven = !took_any && !held_.empty();
    BeatWithin(uneven ? kMinHeartbeatSeconds : response.heartbeat_seconds());
    return took_any;
  }

  // Requires `mutex_`.
  void BeatWithin(double seconds) {
    const std::chrono::duration<double> wait(
        seconds > 0 ? std::clamp(seconds, kMinHeartbeatSeconds, kMaxHeartbeatSeconds) : 1);
    const auto due = SteadyClock::now() + std::chrono::duration_cast<SteadyClock::duration>(wait);
    if (due >= next_beat_) return;
    next_beat_ = due;
    beat_moved_.notify_one();
  }

  void KeepBeating() {
    const std::stop_token stop = stop_working_.get_token();
    do {
      std::unique_lock lock(mutex_);
      BeatWithin(kMaxHeartbeatSeconds);
      for (auto due = next_beat_; SteadyClock::now() < due && !stop.stop_requested();
           due = next_beat_) {
        beat_moved_.wait_until(lock, stop, due, [&] { return next_beat_ < due; });
      }
      next_beat_ = SteadyClock::time_point::max();
    } while (!stop.stop_requested() && Beat());
  }

  bool Beat() {
    const std::scoped_lock in_turn(beating_);
    auto request = NewRequest<v1::HeartbeatRequest>();
    {
      const std::scoped_lock lock(mutex_);
      for (const auto& [token, held] : held_) {
        if (!held->lost) *request.add_leases() = held->job.lease();
      }
    }
    const auto response = patient_.Probe(request, stop_working_.get_token());
    if (!Proceed(response)) return false;
    patient_.set_reconnect_time(ReconnectTime(*response));
    const std::scoped_lock lock(mutex_);
    for (const uint64_t token : response->hand_back_tokens()) {
      if (held_.contains(token)) held_[token]->stop = true;
    }
    for (const uint64_t token : response->lost_tokens()) {
      if (held_.contains(token)) held_[token]->stop = held_[token]->lost = true;
    }
    BeatWithin(response->heartbeat_seconds());
    return true;
  }

  void AddSearchers(size_t count) {
    const FullSizedStacks stacks;
    const std::scoped_lock lock(mutex_);
    for (; count > 0; --count) {
      std::thread& searcher = searchers_.emplace_back();
      searcher = std::thread([this, &searcher] { Search(searcher); });
    }
  }

  // Waits for one step of the watch for hung searches.
  bool AwaitEnd(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    return ended_.wait_for(lock, stop, kHangCheckInterval, [this] {
      return outcome_.has_value();
    }) || stop.stop_requested();
  }

  // A thread cannot be killed, so one that hangs is left with the least priority.
  void ReplaceHungSearchers() {
    std::unique_lock lock(mutex_);
    const size_t hung_before = hung_;
    for (const auto& [token, held] : held_) {
      if (held->hung || !held->stop || held->search != HeldJob::Search::kRunning) continue;
      // Counted in steps, so that time for which the process was suspended is left out.
      held->stop_ignored_for += kHangCheckInterval;
      if (held->stop_ignored_for < hang_time_) continue;
      held->hung = true;
      ++hung_;
      setpriority(PRIO_PROCESS, held->searcher_id, PRIO_MAX);
      LogError(absl::StrCat(
          "the search of job ", held->job.lease().job_id(), " has hung: it was told to stop ",
          FormatDuration(held->stop_ignored_for), " ago; starting another thread"));
    }
    const size_t hung = hung_;
    lock.unlock();
    if (hung == hung_before) return;
    if (hung > identity_.threads() + kSpareHungSearches) {
      return End(absl::ResourceExhaustedError(
          absl::StrCat(hung, " searches have hung; look for a loop in the filter")));
    }
    AddSearchers(hung - hung_before);
    thread_freed_.notify_all();
  }

  // Requires `mutex_`.
  void AbandonSearches() {
    for (const auto& [token, held] : held_) {
      auto running = HeldJob::Search::kRunning;
      if (!held->search.compare_exchange_strong(running, HeldJob::Search::kAbandoned)) continue;
      held->searcher->detach();
      SkipDestructorsAtExit();
    }
  }

  void Search(std::thread& self) {
    std::unique_lock lock(mutex_);
    while (job_ready_.wait(lock, stop_working_.get_token(), [this] { return !ready_.empty(); })) {
      const std::shared_ptr<HeldJob> held = std::move(ready_.front());
      ready_.pop_front();
      held->searcher = &self;
      held->searcher_id = gettid();
      lock.unlock();
      try {
        if (const absl::Status fault = Do(*held); !fault.ok()) GiveUp(*held, fault);
      } catch (const std::bad_alloc&) {
        End(OutOfMemoryError());  // The farewell gives the job back, without blame.
      }
      lock.lock();
      held_.erase(held->job.lease().token());
      thread_freed_.notify_all();
      if (held->hung) {
        --hung_;
        return;
      }
    }
  }

  // Uses nothing of the worker, which may end while the search hangs.
  // NOLINTNEXTLINE(performance-unnecessary-value-param): the copy keeps the runner alive.
  static absl::StatusOr<JobResult> RunJob(std::shared_ptr<const JobRunner> runner, const Job& job,
                                          HeldJob& held) {
    held.search = HeldJob::Search::kRunning;
    const absl::Cleanup finished = [&held] {
      if (held.search.exchange(HeldJob::Search::kNotRunning) != HeldJob::Search::kAbandoned) return;
      while (true) pause();
    };
    const CrashWatch::Scope scope(held.job.lease().token());
    return runner->Run(job, [&held] { return held.stop.load(std::memory_order_relaxed); });
  }

  // An error is the job's own: it is malformed, or its result was refused.
  absl::Status Do(HeldJob& held) {
    const auto job = FromProto(held.job);
    if (!job.ok()) return job.status();
    if (held.job.announce() && !Beat()) return absl::OkStatus();
    const auto result = RunJob(runner_, *job, held);
    if (!result.ok()) return result.status();
    const std::string name = absl::StrCat("job ", held.job.lease().job_id());
    if (held.lost) {
      LogWarning(name + " has gone to another worker; dropping it");
      return absl::OkStatus();
    }

    v1::ReportRequest report = ToProto(*result);
    *report.mutable_worker() = identity_;
    *report.mutable_lease() = held.job.lease();
    const auto response = patient_.Call(report, stop_reporting_.get_token());
    if (absl::IsInvalidArgument(response.status()) ||
        absl::IsResourceExhausted(response.status())) {
      return response.status();
    }
    if (response.ok() && response->outcome() == v1::ReportResponse::STALE) {
      LogWarning(name + " has gone to another worker; this report was not counted");
    } else if (response.ok()) {
      ++jobs_reported_;
    }
    Proceed(response);
    return absl::OkStatus();
  }

  void GiveUp(HeldJob& held, const absl::Status& fault) {
    {
      // A heartbeat that named the lease after its release would take it up again.
      const std::scoped_lock in_turn(beating_);
      held.lost = true;
    }
    const v1::Lease& lease = held.job.lease();
    LogWarning(absl::StrCat("giving up job ", lease.job_id(), ": ", fault.message()));
    auto request = NewRequest<v1::ReleaseRequest>();
    *request.add_leases() = lease;
    request.set_error(fault.ToString());
    patient_.Call(request, stop_reporting_.get_token()).IgnoreError();  // Else the lease expires.
    SleepUnlessStopped(kPauseAfterFault, stop_working_.get_token());
  }

  void ReportCrash(uint64_t token, const std::string& signal_name) {
    stop_working_.request_stop();
    v1::ReleaseRequest request = Farewell();
    {
      const std::scoped_lock lock(mutex_);
      *request.add_leases() = held_.at(token)->job.lease();
    }
    request.set_error("it crashed its worker with " + signal_name);
    LogError(absl::StrCat("job ", request.leases(0).job_id(), " crashed with ", signal_name));
    link_.Call(request, {.timeout = kTimeToReportCrash}).IgnoreError();
  }

  CoordinatorLink& link_;
  PatientLink& patient_;
  const v1::Worker identity_;
  const std::shared_ptr<const JobRunner> runner_;
  const std::chrono::duration<double> hang_time_;
  std::deque<std::thread> searchers_;  // Changed only by the thread in Run.
  std::stop_source stop_working_;
  std::stop_source stop_reporting_;
  std::atomic<uint64_t> jobs_reported_ = 0;
  std::mutex beating_;  // Held for the whole of a heartbeat. Taken before `mutex_`.

  std::mutex mutex_;  // Guards all below.
  std::condition_variable_any ended_;
  std::condition_variable_any job_ready_;
  std::condition_variable_any thread_freed_;
  std::condition_variable_any beat_moved_;
  std::optional<absl::Status> outcome_;
  std::map<uint64_t, std::shared_ptr<HeldJob>> held_;  // By token; at most one for each thread.
  size_t hung_ = 0;                                    // How many of those have hung.
  std::deque<std::shared_ptr<HeldJob>> ready_;
  SteadyClock::time_point next_beat_ = SteadyClock::time_point::max();
};

absl::Status JoinAndWork(CoordinatorLink& link, const WorkerOptions& options,
                         const std::stop_token& stop) {
  v1::JoinRequest request;
  v1::Worker& identity = *request.mutable_worker();
  ASSIGN_OR_RETURN(identity, Identify(options));
  if (absl::Status status = CheckWorker(identity); !status.ok()) return status;

  PatientLink patient(link, options.give_up_after);
  const auto joined = patient.Probe(request, stop);
  if (PatientLink::IsComplete(joined.status())) return absl::OkStatus();
  if (!joined.ok()) return joined.status();
  const auto run = FromProto(joined->run());
  auto runner =
      run.ok() ? JobRunner::Create(*run, options.programs, options.instruction_set) : run.status();
  if (!runner.ok()) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot serve the coordinator's run: ", runner.status().message()));
  }
  identity.set_run_id(joined->run().id());
  if (!options.quiet) {
    LogInfo(absl::StrCat(identity.name(), " (", identity.build(), ") joined a run to size ",
                         run->search.max_size, " with ", Plural(options.threads, "thread")));
  }
  Worker worker(
      link, patient, identity, *std::move(runner),
      std::chrono::duration<double>(std::max(kShortestHangSeconds, joined->run().lease_seconds())));
  absl::Status outcome = worker.Run(stop);
  if (!options.quiet) LogInfo("leaving after " + Plural(worker.jobs_reported(), "report"));
  return outcome;
}

}  // namespace

absl::Status RunWorker(CoordinatorLink& link, const WorkerOptions& options,
                       const std::stop_token& stop) {
  absl::Status outcome = JoinAndWork(link, options, stop);
  if (outcome.ok() && !options.quiet) LogInfo("the run is complete");
  return outcome;
}

}  // namespace bitrade
