// Reads a run's database, from any host, whether or not a coordinator has it open. No method holds
// the coordinator up for longer than a moment, unless it says so. Not thread-safe.

#ifndef COORDINATOR_LEDGER_LEDGER_READER_H_
#define COORDINATOR_LEDGER_LEDGER_READER_H_

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/job/job.h"
#include "coordinator/ledger/records.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

class Database;

// How many of the results in the ledger are one worker's.
struct WorkerShare {
  std::string name;
  std::string build;
  uint64_t jobs = 0;
};

class LedgerReader {
 public:
  // InvalidArgument if there is no such file or it is not a run's, DataLoss if it is damaged, and
  // FailedPrecondition if a later release wrote it.
  static absl::StatusOr<std::unique_ptr<LedgerReader>> Open(const std::string& path);
  ~LedgerReader();

  const RunSpec& run() const { return run_.spec; }

  absl::StatusOr<Totals> ReadTotals();

  // The counts are exact; the rates and workers are as the coordinator last stored them.
  absl::StatusOr<v1::RunStatus> ReadStatus();

  // Gives `visit` the species::Encode code of each kept species, in the order in which they were
  // stored, until it returns false. `visit` may be as slow as it likes.
  absl::Status ForEachKept(const std::function<bool(const std::string&)>& visit);

  // By name. Reads every result.
  absl::StatusOr<std::vector<WorkerShare>> ReadWorkerShares();

 private:
  LedgerReader(std::unique_ptr<Database> database, RunRecord run);

  std::unique_ptr<Database> database_;
  RunRecord run_;
};

// Writes a consistent copy of the database at `path` to the new file `destination`, which appears
// only once it is whole and durable. A coordinator's reports wait while the pages are copied.
absl::Status BackUp(const std::string& path, const std::string& destination);

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_LEDGER_READER_H_
