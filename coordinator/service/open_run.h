// A run that this process coordinates: its ledger, with the scheduler at work on it. What is left
// to add is a way for workers to call. Not thread-safe, though the dispatcher is.

#ifndef COORDINATOR_SERVICE_OPEN_RUN_H_
#define COORDINATOR_SERVICE_OPEN_RUN_H_

#include <functional>
#include <memory>
#include <stop_token>
#include <string>

#include "absl/status/statusor.h"
#include "coordinator/ledger/ledger.h"
#include "coordinator/scheduler/scheduler.h"
#include "coordinator/service/dispatcher.h"
#include "coordinator/service/status_board.h"

namespace bitrade {

class StatusServer;

struct RunOptions {
  std::string database;  // Empty for a run in memory.
  RunRequest request;
  LedgerOptions ledger;
  SchedulerOptions scheduler;
  std::string http;  // Where to serve the status page; empty for nowhere.
};

class OpenRun {
 public:
  // Fails as Ledger::Open does, or if a new run's page cannot be served; a resumed run does
  // without. A failure changes nothing. While a reader holds the database, calls `while_waiting`
  // about once a second, and gives Cancelled if `stop` is set.
  static absl::StatusOr<std::unique_ptr<OpenRun>> Open(
      const RunOptions& options, const std::stop_token& stop = {},
      const std::function<void()>& while_waiting = [] {});

  // The same checks, as far as they can be made while changing and taking nothing.
  static absl::Status Check(const RunOptions& options);

  ~OpenRun();

  const RunSpec& spec() const { return spec_; }
  bool resumed() const { return resumed_; }
  Dispatcher& dispatcher() { return *dispatcher_; }
  StatusBoard& board() { return board_; }
  const StatusBoard& board() const { return board_; }
  // Empty if no page is served.
  std::string page_url() const;

 private:
  OpenRun();

  RunSpec spec_;
  bool resumed_ = false;
  StatusBoard board_;
  std::unique_ptr<StatusServer> page_;
  std::unique_ptr<Ledger> ledger_;
  std::unique_ptr<Scheduler> scheduler_;
  std::unique_ptr<Dispatcher> dispatcher_;
};

}  // namespace bitrade

#endif  // COORDINATOR_SERVICE_OPEN_RUN_H_
