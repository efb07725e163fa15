// The part of a run's status that comes from its ledger, whoever reads it. Thread-safe.

#ifndef COORDINATOR_LEDGER_RUN_STATUS_H_
#define COORDINATOR_LEDGER_RUN_STATUS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "common/counting/expectation.h"
#include "coordinator/ledger/records.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

inline constexpr size_t kMaxSetAsideShown = 100;
inline constexpr size_t kMaxRowsShown = 200;

inline absl::StatusOr<Expectation> ExpectationOf(const RunSpec& run) {
  return Expectation::For(run.query(), run.search.max_size);
}

// Completes `status`, which comes with what only a live coordinator knows: the rate and its
// history, the workers, the number of leases and the lease time.
void FillFromLedger(const RunRecord& run, const Expectation& expected, const Totals& totals,
                    std::span<const OpenJob> set_aside, v1::RunStatus& status);

// Says that nothing has been stored for `seconds`, and takes back what that makes untrue: the
// rates, the time left, and the connection of each worker whose `seconds_since_contact` is now too
// long.
void MarkStalled(double seconds, const std::string& cause, v1::RunStatus& status);

// Whether the run keeps matches, and some did not fit under its limit.
bool KeptIsTruncated(const RunSpec& run, const Totals& totals);

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_RUN_STATUS_H_
