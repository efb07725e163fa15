// A run's durable state, in one SQLite file: the tree of jobs, their results, and the totals. One
// Ledger at a time owns a file; others may read it through LedgerReader. Not thread-safe.

#ifndef COORDINATOR_LEDGER_LEDGER_H_
#define COORDINATOR_LEDGER_LEDGER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "common/job/job.h"
#include "coordinator/ledger/records.h"

namespace bitrade {

// What the user asked for. A new run needs `max_size`. An existing one must agree with all that is
// given, and supplies the rest.
struct RunRequest {
  std::optional<int> max_size;
  std::optional<Engine> engine;
  std::optional<FilterSpec> filter;
  std::optional<uint64_t> keep_limit;
};

struct LedgerOptions {
  // The name of a registered SQLite VFS that stands in for the disk, for tests of faults.
  std::string vfs;
};

class Ledger {
 public:
  // Opens the run at `path`, or makes it. An empty path makes a run in memory. A failure changes
  // nothing, and its message is one line for the user:
  //   InvalidArgument     another run, not our file, no such run, or a place that is not writable
  //   FailedPrecondition  another coordinator owns it, or a later release wrote it
  //   DataLoss            it is truncated or damaged
  static absl::StatusOr<std::unique_ptr<Ledger>> Open(const std::string& path,
                                                      const RunRequest& request,
                                                      const LedgerOptions& options = {});
  ~Ledger();

  const RunSpec& run() const;
  // Whether the run existed before Open.
  bool resumed() const;
  const Totals& totals() const;
};

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_LEDGER_H_
