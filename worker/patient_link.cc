#include "worker/patient_link.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/util/duration.h"
#include "common/util/log.h"
#include "common/util/stop_signal.h"
#include "worker/backoff.h"

namespace bitrade {
namespace {

using SteadyClock = std::chrono::steady_clock;

// A coordinator that is just starting has not yet replaced the access file of an earlier run.
constexpr std::chrono::nanoseconds kStaleFileGrace = std::chrono::seconds(2);

bool MayPass(const absl::Status& status) {
  return IsTransient(status) || absl::IsUnauthenticated(status);
}

absl::Status Stopped() { return absl::CancelledError("stopped"); }

}  // namespace

absl::Status PatientLink::RepeatProbe(const Attempt& attempt, const std::stop_token& cancel) {
  Backoff backoff(reconnect_time_);
  if (in_doubt_ && !SleepUnlessStopped(backoff.Next(), cancel)) return Stopped();
  // Counted from the first failure, not the last success: this process may have been paused.
  std::optional<SteadyClock::time_point> failing_since;
  std::optional<SteadyClock::time_point> refused_since;
  bool warned = false;
  while (true) {
    absl::Status status = attempt();
    if (!MayPass(status)) {
      if (status.ok() && warned) LogInfo("reached the coordinator");
      ever_answered_ = true;
      SetInDoubt(false);
      return status;
    }
    if (cancel.stop_requested()) return Stopped();
    SetInDoubt(true);

    const SteadyClock::time_point now = SteadyClock::now();
    const Notice notice = link_.LastNotice();
    const bool refused = absl::IsUnauthenticated(status);
    // The first failure may be that of an old connection, with the access file still unread.
    const bool first = !failing_since;
    if (first || notice == Notice::kStarting) failing_since = now;
    if (!refused || !refused_since) refused_since = refused ? std::optional(now) : std::nullopt;

    std::chrono::nanoseconds time_left = *failing_since + give_up_after_ - now;
    if (notice == Notice::kComplete) {
      time_left =
          std::min<std::chrono::nanoseconds>(time_left, *failing_since + kStaleFileGrace - now);
      if (ever_answered_ || time_left.count() <= 0)
        return absl::AlreadyExistsError("the run is complete");
    } else if (refused) {
      time_left = *refused_since + kStaleFileGrace - now;
      if (time_left.count() <= 0) return status;
    } else if (!first && time_left.count() <= 0) {
      return absl::UnavailableError(
          absl::StrCat("gave up after ", FormatDuration(give_up_after_), ": ", status.message()));
    } else if (time_left.count() > 0 && !std::exchange(warned, true)) {
      LogWarning(absl::StrCat(status.message(), "; trying for ", FormatDuration(give_up_after_)));
    }
    if (!SleepUnlessStopped(std::min<std::chrono::nanoseconds>(backoff.Next(), time_left), cancel))
      return Stopped();
  }
}

absl::Status PatientLink::RepeatCall(const Attempt& attempt, const std::stop_token& cancel) {
  Backoff backoff;
  for (int failures = 0; AwaitProbe(cancel); ++failures) {
    absl::Status status = attempt();
    if (!MayPass(status)) {
      if (failures > 0) delay_logged_ = false;
      return status;
    }
    if (cancel.stop_requested()) break;
    // A probe has been answered since the last failure, so the coordinator is there.
    if (failures > 0 && !delay_logged_.exchange(true)) {
      LogWarning(absl::StrCat(status.message(), "; waiting for as long as it answers heartbeats"));
    }
    SetInDoubt(true);
    {
      const std::scoped_lock lock(mutex_);
      if (request_probe_) request_probe_();
    }
    if (!SleepUnlessStopped(backoff.Next(), cancel)) break;
  }
  return Stopped();
}

bool PatientLink::AwaitProbe(const std::stop_token& cancel) {
  std::unique_lock lock(mutex_);
  return doubt_ended_.wait(lock, cancel, [this] { return !in_doubt_ || !request_probe_; });
}

void PatientLink::SetInDoubt(bool in_doubt) {
  const std::scoped_lock lock(mutex_);
  in_doubt_ = in_doubt;
  if (!in_doubt) doubt_ended_.notify_all();
}

void PatientLink::SetProbeRequester(std::function<void()> request_probe) {
  const std::scoped_lock lock(mutex_);
  request_probe_ = std::move(request_probe);
  doubt_ended_.notify_all();
}

}  // namespace bitrade
