#include "worker/patient_link.h"

#include <algorithm>
#include <optional>
#include <random>

#include "absl/strings/str_cat.h"
#include "common/util/duration.h"
#include "common/util/log.h"
#include "common/util/stop_signal.h"

namespace bitrade {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;
using SteadyClock = std::chrono::steady_clock;

// Long enough for a slow disk. A dead connection is noticed much sooner, by keep-alive pings.
constexpr seconds kCallTimeout(120);
constexpr milliseconds kFirstPause(20);
constexpr milliseconds kLongestPause(1000);
// A coordinator that is just starting has not yet replaced the access file of an earlier run.
constexpr seconds kStaleFileGrace(2);

// So that a thousand workers do not all come back in the same instant.
milliseconds Jittered(milliseconds pause) {
  std::random_device random;
  return milliseconds(
      std::uniform_int_distribution<int64_t>(pause.count() / 2, pause.count())(random));
}

}  // namespace

absl::Status PatientLink::Repeat(const std::stop_token& cancel,
                                 const std::function<absl::Status(const CallLimits&)>& attempt) {
  // Counted from the first failure, not the last success: this process may have been paused.
  std::optional<SteadyClock::time_point> failing_since;
  std::optional<SteadyClock::time_point> refused_since;
  for (milliseconds pause = kFirstPause;; pause = std::min(2 * pause, kLongestPause)) {
    absl::Status status = attempt({.timeout = kCallTimeout, .cancel = cancel});
    const bool refused = absl::IsUnauthenticated(status);
    if (!IsTransient(status) && !refused) {
      if (status.ok() && away_.exchange(false)) LogInfo("reached the coordinator");
      ever_answered_ = true;
      return status;
    }
    if (cancel.stop_requested()) break;

    const SteadyClock::time_point now = SteadyClock::now();
    if (!failing_since) failing_since = now;
    if (!refused || !refused_since) refused_since = refused ? std::optional(now) : std::nullopt;
    if (link_.LastNotice() == Notice::kComplete) {
      if (ever_answered_ || now - *failing_since >=
                                std::min<SteadyClock::duration>(kStaleFileGrace, give_up_after_)) {
        return absl::AlreadyExistsError("the run is complete");
      }
      pause = kFirstPause * 4;
    } else if (refused) {
      if (now - *refused_since >= kStaleFileGrace) return status;
    } else if (now - *failing_since >= give_up_after_) {
      return absl::UnavailableError(
          absl::StrCat("gave up after ", FormatDuration(give_up_after_), ": ", status.message()));
    } else if (!away_.exchange(true)) {
      LogWarning(absl::StrCat(status.message(), "; trying for ", FormatDuration(give_up_after_)));
    }
    if (!SleepUnlessStopped(Jittered(pause), cancel)) break;
  }
  return absl::CancelledError("stopped");
}

}  // namespace bitrade
