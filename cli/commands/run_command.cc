#include <iostream>
#include <thread>

#include "absl/strings/str_cat.h"
#include "cli/commands/local_link.h"
#include "cli/commands/supervise.h"
#include "cli/flags/command.h"
#include "cli/flags/run_flags.h"
#include "cli/flags/shared_flags.h"
#include "cli/view/results.h"
#include "common/util/status_macros.h"
#include "common/util/stop_signal.h"
#include "common/util/text.h"
#include "worker/worker.h"

namespace bitrade {
namespace {

// Shorter than a cluster's, so that the bar moves and a kill loses little.
constexpr std::chrono::seconds kDefaultJobTime(2);
constexpr std::chrono::seconds kTimeToStopRun(10);

class RunCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    run_flags_.Declare(flags).Default("none, and nothing is saved");
    DeclareThreadsFlag(flags, worker_.threads);
    instruction_set_.Declare(flags);
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(worker_.instruction_set, instruction_set_.Get());
    ASSIGN_OR_RETURN(RunOptions options, run_flags_.Options());
    options.scheduler.await_workers = false;  // The last process took its threads with it.
    worker_.programs = run_flags_.programs();
    const StopSignal signal(kTimeToStopRun);
    ASSIGN_OR_RETURN(const auto run, OpenRun::Open(options, signal.token()));
    Announce(*run, absl::StrCat(Plural(worker_.threads, "thread"), ", ",
                                ToString(worker_.instruction_set)));
    const auto totals = Search(*run, signal.token());
    if (absl::IsCancelled(totals.status())) LogStopped(*run, options.database);
    if (!totals.ok()) return AsFailure(totals.status());
    return PrintResults(run->spec(), *totals, run_flags_.format(), std::cout);
  }

  absl::StatusOr<Totals> Search(OpenRun& run, const std::stop_token& signal) const {
    if (auto end = run.dispatcher().AwaitEnd({}, {})) return *end;

    // The worker and the supervision each end the other, and a signal ends both.
    std::stop_source stop;
    const std::stop_callback on_signal(signal, [&stop] { stop.request_stop(); });
    LocalLink link(run.dispatcher());
    absl::Status worked;
    std::thread worker([&] {
      worked = RunWorker(link, worker_, stop.get_token());
      if (!worked.ok()) stop.request_stop();
    });
    auto totals = Supervise(run, {.progress_interval = run_flags_.progress_interval(),
                                  .stuck_patience = {},
                                  .stop = stop.get_token()});
    stop.request_stop();
    worker.join();
    if (absl::IsCancelled(totals.status()) && !worked.ok()) return worked;
    return totals;
  }

  RunFlags run_flags_{kDefaultJobTime};
  WorkerOptions worker_{.quiet = true};
  InstructionSetFlag instruction_set_;
};

const CommandRegistration kRun = Register<RunCommand>(
    "run", "Count the bitrades of every size up to N, on this machine",
    R"(With --db, a run that is stopped or killed resumes by the same command, or by --db alone.

Examples:
  bitrade run --max-size 24
  bitrade run --max-size 30 --db run.db --four-connected
  bitrade run --db run.db
  bitrade run --max-size 22 --where 'rows <= 5' --count-by group
)");

}  // namespace
}  // namespace bitrade
