#include "coordinator/service/open_run.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"
#include "common/util/stop_signal.h"
#include "coordinator/web/status_server.h"

namespace bitrade {

OpenRun::OpenRun() = default;
OpenRun::~OpenRun() = default;

absl::StatusOr<std::unique_ptr<OpenRun>> OpenRun::Open(const RunOptions& options,
                                                       const std::stop_token& stop,
                                                       const std::function<void()>& while_waiting) {
  std::unique_ptr<OpenRun> run(new OpenRun);
  // The page comes first, so that a port in use leaves no new database behind.
  if (!options.http.empty()) {
    const auto source = [&board = run->board_]() -> absl::StatusOr<v1::RunStatus> {
      if (const auto status = board.Read()) return *status;
      return absl::UnavailableError("the coordinator is starting");
    };
    auto page = StatusServer::Start(options.http, source);
    if (page.ok()) {
      run->page_ = *std::move(page);
    } else if (absl::IsUnavailable(page.status()) && Ledger::Check(options.database, {}).ok()) {
      // Nobody may be watching when a run resumes, perhaps on another host.
      LogWarning(absl::StrCat(page.status().message(), "; going on without the page"));
    } else {
      return page.status();
    }
  }
  LedgerOptions patient = options.ledger;
  patient.while_locked = [&, warned = false]() mutable {
    if (!std::exchange(warned, true)) {
      LogWarning(absl::StrCat("another process is reading ", options.database,
                              "; waiting until it has finished"));
    }
    while_waiting();
    // Other readers are shut out during each attempt, and get their turn now.
    return SleepUnlessStopped(std::chrono::milliseconds(200), stop)
               ? absl::OkStatus()
               : absl::CancelledError("stopped");
  };
  ASSIGN_OR_RETURN(run->ledger_, Ledger::Open(options.database, options.request, patient));
  run->spec_ = run->ledger_->run();
  run->resumed_ = run->ledger_->resumed();
  ASSIGN_OR_RETURN(run->scheduler_, Scheduler::Create(*run->ledger_, options.scheduler));
  run->dispatcher_ = std::make_unique<Dispatcher>(*run->scheduler_, *run->ledger_, run->board_);
  return run;
}

absl::Status OpenRun::Check(const RunOptions& options) {
  if (!options.http.empty()) RETURN_IF_ERROR(StatusServer::CheckAddress(options.http));
  return Ledger::Check(options.database, options.request);
}

std::string OpenRun::page_url() const { return page_ == nullptr ? "" : page_->url(); }

}  // namespace bitrade
