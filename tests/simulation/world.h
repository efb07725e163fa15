// The coordinator's side of a simulation: its disk, its clock, its deaths, and the promises that it
// must keep. A broken promise is thrown as a std::runtime_error.

#ifndef TESTS_SIMULATION_WORLD_H_
#define TESTS_SIMULATION_WORLD_H_

#include <initializer_list>
#include <map>
#include <memory>
#include <optional>
#include <random>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "tests/simulation/simulation.h"
#include "tests/support/queue/fault_disk.h"
#include "tests/support/queue/test_queue.h"

namespace bitrade {

// A run and its true result.
struct Scenario {
  RunSpec run;
  JobResult truth;
  std::unique_ptr<JobRunner> runner;
};

std::vector<Scenario> ScenariosOf(std::initializer_list<RunSpec> runs);

class World {
 public:
  // Runs one of `scenarios`.
  World(uint64_t seed, std::span<const Scenario> scenarios, SimulationResult& result);

  // Makes the run, perhaps after a failure of its very first transaction.
  void Start(SchedulerOptions options, bool may_fail);

  // The standard distributions differ between libraries, so they are not used.
  int Below(int bound) { return static_cast<int>(random_() % bound); }
  bool OneIn(int n) { return Below(n) == 0; }

  void Note(const std::string& event, int64_t detail = 0);
  static void Require(bool condition, const std::string& promise);

  const Scenario& scenario() const { return scenario_; }
  const RunRecord& record() const { return record_; }
  absl::Duration now() const { return clock_.elapsed; }
  // What coordinators have logged since the last call.
  std::vector<std::string> TakeLog() { return std::exchange(log_, {}); }
  // Requires that the coordinator is up.
  Ledger& ledger() { return *current_->ledger; }
  // Null while the coordinator is down.
  Scheduler* scheduler();
  // The same, but sometimes a coordinator that has been replaced and does not know it.
  Scheduler* AnyScheduler();

  // Tries to start the coordinator if it is down.
  void Revive();
  // Moves the clock, and ticks once.
  void PassTime(absl::Duration time);
  void KillCoordinator();
  // The next sync lasts for many leases.
  void HangDisk() { hang_ = absl::Minutes(1 + Below(60)); }
  void InjectFault();
  void EndFaults() { disk_.Heal(); }
  void Acknowledged(const v1::Lease& lease) { acknowledged_[lease.job_id()] = lease.token(); }
  // A repair may have been queued, so any job's result may be replaced.
  void ExpectRepairs() { repairs_ = true; }
  void ReopenAFinishedJob();

  // Cuts the power, and checks that what is left is the complete and exact run.
  void CheckEnd();

 private:
  struct Coordinator {
    std::unique_ptr<Ledger> ledger;
    std::unique_ptr<Scheduler> scheduler;
    int64_t life = 0;
  };

  void StopAll();
  void CheckNothingIsLost();

  SimulationResult& result_;
  std::mt19937_64 random_;
  const Scenario& scenario_;
  ManualClock clock_;
  absl::Duration hang_;
  FaultDisk disk_;
  std::vector<std::string> log_;
  SchedulerOptions options_;
  RunRecord record_;
  std::optional<Coordinator> current_;
  std::optional<Coordinator> replaced_;
  std::optional<FaultDisk::Image> backup_;
  std::map<uint64_t, uint64_t> acknowledged_;  // Tokens by job.
  bool repairs_ = false;
};

}  // namespace bitrade

#endif  // TESTS_SIMULATION_WORLD_H_
