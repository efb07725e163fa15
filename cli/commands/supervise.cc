#include "cli/commands/supervise.h"

#include <unistd.h>

#include <algorithm>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "cli/view/results.h"
#include "cli/view/status.h"
#include "common/util/duration.h"
#include "common/util/host_limits.h"
#include "common/util/log.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

using SteadyClock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kRedrawInterval(100);

std::string StuckText(const v1::RunStatus& status) {
  const std::string example = status.set_aside().empty()
                                  ? ""
                                  : absl::StrCat(" (job ", status.set_aside(0).job_id(), ": ",
                                                 status.set_aside(0).reason(), ")");
  return absl::StrCat("the run cannot finish, with ", Plural(status.jobs().set_aside(), "job"),
                      " set aside", example, "; mend the cause and use 'bitrade retry'");
}

std::string ProgressLine(const v1::RunStatus& status) {
  const uint64_t set_aside = status.jobs().set_aside();
  return absl::StrCat(ProgressText(status), "; ", Plural(status.connected_workers(), "worker"),
                      ", ", Plural(status.connected_threads(), "thread"),
                      set_aside == 0 ? "" : "; " + Plural(set_aside, "job") + " set aside");
}

// Logs a stall and its end, and bounds one in which the scheduler hangs.
class StallWatch {
 public:
  StallWatch(OpenRun& run, std::chrono::nanoseconds limit) : run_(run), limit_(limit) {}

  void Look(const v1::RunStatus& status) {
    const bool stalled = status.stall_seconds() > 0;
    if (stalled != std::exchange(was_stalled_, stalled)) {
      stalled ? LogError("stalled for " + StallText(status)) : LogInfo("the stall is over");
    }
    const SteadyClock::time_point now = SteadyClock::now();
    // Time for which this whole process was suspended is not the disk's fault.
    const auto step =
        std::min<SteadyClock::duration>(now - std::exchange(last_look_, now), 10 * kRedrawInterval);
    if (!run_.board().hung()) {
      hung_for_ = StatusBoard::kStallAfter;
      return;
    }
    run_.dispatcher().StandIn();
    hung_for_ += step;
    if (stalled && hung_for_ >= limit_) {
      SetStatusLine("");
      ExitAtOnce(absl::StrCat("gave up after a stall of ", Printable(StallText(status)),
                              "; nothing is lost, so mend that and resume with the same --db"));
    }
  }

 private:
  OpenRun& run_;
  const std::chrono::nanoseconds limit_;
  bool was_stalled_ = false;
  SteadyClock::time_point last_look_ = SteadyClock::now();
  SteadyClock::duration hung_for_ = StatusBoard::kStallAfter;
};

}  // namespace

void Announce(const OpenRun& run, const std::string& detail) {
  const auto status = run.board().Read();
  if (status->complete()) {
    LogInfo(absl::StrCat("the run to ", Describe(run.spec()), ", is complete already"));
  } else {
    LogInfo(absl::StrCat(run.resumed() ? "resuming the run to " : "starting a run to ",
                         Describe(run.spec()), "; ", detail));
  }
  if (!run.page_url().empty()) LogInfo("status page at " + run.page_url());
}

absl::StatusOr<Totals> Supervise(OpenRun& run, const Supervision& supervision) {
  const absl::Cleanup remove_bar = [] { SetStatusLine(""); };
  SteadyClock::time_point next_line = SteadyClock::now() + supervision.progress_interval;
  SteadyClock::time_point last_unstuck = SteadyClock::now();
  bool was_stuck = false;
  StallWatch stall_watch(run, supervision.stall_limit);
  while (true) {
    if (auto end = run.dispatcher().AwaitEnd(kRedrawInterval, supervision.stop)) return *end;
    if (supervision.stop.stop_requested()) return absl::CancelledError("stopped");

    const bool stuck = run.dispatcher().stuck();
    const auto status = run.board().Read();
    stall_watch.Look(*status);
    const SteadyClock::time_point now = SteadyClock::now();
    if (!stuck) {
      last_unstuck = now;
    } else if (now - last_unstuck >= supervision.stuck_patience) {
      return absl::FailedPreconditionError(StuckText(*status));
    } else if (!was_stuck) {
      LogError(absl::StrCat(StuckText(*status), "; waiting ",
                            FormatDuration(supervision.stuck_patience), " for that"));
    }
    was_stuck = stuck;

    if (const int width = TerminalWidth(STDERR_FILENO); width > 0) {
      SetStatusLine(ProgressBar(*status, width));
    } else if (now >= next_line) {
      LogInfo(ProgressLine(*status));
      next_line = now + supervision.progress_interval;
    }
  }
}

void LogStopped(OpenRun& run, const std::string& database) {
  run.dispatcher().Stop();
  v1::RunStatus status = *run.board().Read();
  status.set_coordinator_running(false);
  LogInfo(absl::StrCat("stopped at ", ProgressText(status), "; ",
                       database.empty() ? "nothing was saved, since there was no --db"
                                        : "--db " + database + " resumes the run"));
}

}  // namespace bitrade
