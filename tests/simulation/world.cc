#include "tests/simulation/world.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "coordinator/ledger/tables.h"
#include "coordinator/verify/audit.h"
#include "coordinator/verify/differences.h"

namespace bitrade {
namespace {

constexpr const char* kPath = "run.db";

}  // namespace

std::vector<Scenario> ScenariosOf(std::initializer_list<RunSpec> runs) {
  static const ManualClock kStopped;  // Workers stop when the seed says, never by the time.
  std::vector<Scenario> scenarios;
  for (const RunSpec& run : runs) {
    scenarios.push_back({run, SearchDirectly(run),
                         Must(JobRunner::Create(run, InstructionSet::kPortable, kStopped))});
  }
  return scenarios;
}

World::World(uint64_t seed, std::span<const Scenario> scenarios, SimulationResult& result)
    : result_(result),
      random_(seed),
      scenario_(scenarios[random_() % scenarios.size()]),
      disk_(random_()) {
  disk_.OnSync([this] {
    if (hang_ == absl::ZeroDuration()) return;
    clock_.elapsed += std::exchange(hang_, {});
    Note("disk hangs");
  });
}

void World::Start(SchedulerOptions options, bool may_fail) {
  options_ = std::move(options);
  options_.log = [this](const std::string& line) {
    log_.push_back(line);
    for (const char* event : {"expired", "taken back", "have not come back", "set aside",
                              "does not confirm", "written again"}) {
      if (line.find(event) != std::string::npos) Note(event);
    }
  };
  if (may_fail) disk_.Schedule(static_cast<FaultDisk::Fault>(Below(3)), Below(30), 1);
  for (Revive(); scheduler() == nullptr; Revive()) disk_.CutPower();
}

void World::Note(const std::string& event, int64_t detail) {
  ++result_.events[event];
  result_.trace.push_back(
      absl::StrCat(absl::ToInt64Milliseconds(clock_.elapsed), " ms: ", event, " ", detail));
}

void World::Require(bool condition, const std::string& promise) {
  if (!condition) throw std::runtime_error(promise);
}

Scheduler* World::scheduler() {
  if (current_ && current_->life != disk_.life()) {
    Note("coordinator killed in a write");
    if (OneIn(2)) disk_.CutPower();
    StopAll();
  }
  return current_ ? current_->scheduler.get() : nullptr;
}

Scheduler* World::AnyScheduler() {
  Scheduler* current = scheduler();
  return replaced_ && replaced_->life == disk_.life() && OneIn(3) ? replaced_->scheduler.get()
                                                                  : current;
}

void World::StopAll() {
  current_.reset();
  replaced_.reset();
}

void World::Revive() {
  if (scheduler() != nullptr) return;
  const int64_t faults = disk_.faults();
  auto ledger = Ledger::Open(kPath, RequestFor(scenario_.run), On(disk_));
  if (!ledger.ok()) {
    Require(disk_.faults() > faults, absl::StrCat("the run resumes: ", ledger.status().message()));
    return Note("start failed");
  }
  options_.seed = random_();
  auto started = Must(Scheduler::Create(**ledger, options_, clock_));
  record_ = (*ledger)->record();
  current_.emplace(Coordinator{*std::move(ledger), std::move(started), disk_.life()});
  Note("start");
  CheckNothingIsLost();
}

void World::CheckNothingIsLost() {
  Ledger& ledger = *current_->ledger;
  for (const auto& [job, token] : acknowledged_) {
    const auto id = static_cast<JobId>(job);
    Require(Must(ledger.FinishedBy(id, token)) || (repairs_ && Must(ledger.ReadJob(id)).result),
            absl::StrCat("the acknowledged report on job ", job, " is not lost"));
  }
}

void World::PassTime(absl::Duration time) {
  clock_.elapsed += time;
  for (std::optional<Coordinator>* coordinator : {&current_, &replaced_}) {
    scheduler();
    if (!*coordinator) continue;
    const absl::Status status = (*coordinator)->scheduler->Tick();
    if (status.ok()) continue;
    Require(!absl::IsDataLoss(status), status.ToString());
    Note(absl::IsFailedPrecondition(status) ? "replaced coordinator stops"
                                            : "coordinator gives up");
    coordinator->reset();
  }
}

void World::KillCoordinator() {
  Note("coordinator killed");
  disk_.Kill();
  StopAll();
}

void World::InjectFault() {
  switch (Below(13)) {
    case 0:
      return KillCoordinator();
    case 1:
      Note("power cut");
      disk_.CutPower();
      return StopAll();
    case 2:
      Note("clean stop");
      return StopAll();
    case 3:
      if (scheduler() == nullptr) return;
      Note("takeover");
      replaced_.reset();
      replaced_.swap(current_);
      return Revive();
    case 4:
      Note("wall clock steps");
      clock_.wall_at_start += absl::Hours(Below(200) - 100);
      return;
    case 5:
      if (!backup_) {
        backup_ = disk_.Save();
        return;
      }
      Note("backup restored");
      disk_.Restore(*backup_);
      acknowledged_.clear();
      return StopAll();
    case 6:
    case 7:
      return disk_.Schedule(FaultDisk::Fault::kKill, Below(60), 1);
    case 8:
      Note("disk fills");
      return disk_.Schedule(FaultDisk::Fault::kFull, Below(60), 1 + Below(8));
    case 9:
      return HangDisk();
    default:
      Note("disk fails");
      return disk_.Schedule(FaultDisk::Fault::kError, Below(60), OneIn(2) ? 1 : 1 + Below(8));
  }
}

void World::ReopenAFinishedJob() {
  StopAll();
  Must(Must(Database::Open(kPath, disk_.vfs()))->Script(R"sql(
      INSERT INTO open_jobs SELECT max(job), 1, 0, 0, 0, '', '' FROM results
        WHERE handed_back = 0 AND worker != 0;
      DELETE FROM results WHERE job IN (SELECT job FROM open_jobs);
      UPDATE totals SET open_jobs = 1)sql"));
  acknowledged_.clear();
}

void World::CheckEnd() {
  disk_.CutPower();
  StopAll();
  Revive();
  const Totals totals = current_->ledger->totals();
  Require(totals.complete(), "a run that is called complete stays complete");
  for (const std::string& difference :
       Differences(totals, scenario_.truth.counts(), "the truth is")) {
    Require(false, "the result is exact: " + difference);
  }

  const std::unique_ptr<Database> database = Must(Database::Open(kPath, disk_.vfs()));
  CheckReport audit("audit");
  Must(AuditPages(*database, audit));
  Must(AuditJobTree(*database, current_->ledger->search(), audit));
  Must(AuditTotals(*database, totals, audit));
  Must(AuditKept(*database, scenario_.run, totals, audit));
  Require(audit.passed(), "verify passes: " + audit.detail());
  Must(database->Query("SELECT code FROM kept", {}, [&](Row& row) {
    return std::ranges::binary_search(scenario_.truth.kept, row.Bytes())
               ? absl::OkStatus()
               : absl::InternalError("only matches are kept");
  }));
  if (scenario_.run.keep_limit >= scenario_.truth.kept.size()) {
    Require(totals.kept_species == scenario_.truth.kept.size(), "every match is kept");
  }
}

}  // namespace bitrade
