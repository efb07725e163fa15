#include "coordinator/service/open_run.h"

#include "common/util/status_macros.h"
#include "coordinator/web/status_server.h"

namespace bitrade {

OpenRun::OpenRun() = default;
OpenRun::~OpenRun() = default;

absl::StatusOr<std::unique_ptr<OpenRun>> OpenRun::Open(const RunOptions& options) {
  std::unique_ptr<OpenRun> run(new OpenRun);
  // The page comes first, so that a port in use leaves no new database behind.
  if (!options.http.empty()) {
    const auto source = [&board = run->board_]() -> absl::StatusOr<v1::RunStatus> {
      if (const auto status = board.Read()) return *status;
      return absl::UnavailableError("the coordinator is starting");
    };
    ASSIGN_OR_RETURN(run->page_, StatusServer::Start(options.http, source));
  }
  ASSIGN_OR_RETURN(run->ledger_, Ledger::Open(options.database, options.request, options.ledger));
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
