// The run's histogram. It has a table of its own, so that a report writes only the rows that it
// changes. The caller supplies the transaction. Not thread-safe.
//
// Counts can be subtracted when a job is repaired, but a witness cannot. So each witness is stored
// with its job and leaves with that job's result, and a row keeps spares from other jobs.

#ifndef COORDINATOR_LEDGER_HISTOGRAM_TABLE_H_
#define COORDINATOR_LEDGER_HISTOGRAM_TABLE_H_

#include <cstddef>
#include <limits>
#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "common/result/histogram.h"
#include "coordinator/ledger/database.h"
#include "coordinator/ledger/records.h"

namespace bitrade {

// The rows of the largest sizes, each with the oldest of its witnesses, or "" if it has none.
absl::StatusOr<Histogram> ReadHistogram(Database& database,
                                        size_t most = std::numeric_limits<int64_t>::max());

// The totals with all of their histogram.
absl::StatusOr<Totals> ReadWholeTotals(Database& database);

absl::Status ForEachWitness(
    Database& database,
    absl::FunctionRef<absl::Status(const RowKey&, JobId, const std::string& line)> visit);

// What one transaction does to the histogram.
class HistogramChange {
 public:
  // `before` is what the table holds. Both outlive this.
  HistogramChange(Database& database, const Histogram& before)
      : database_(database), before_(before) {}

  absl::Status Enter(JobId job, const Histogram& rows);
  absl::Status Withdraw(JobId job, const Histogram& rows);

  // Writes the rows that have changed, and returns how many the histogram then has.
  absl::StatusOr<size_t> Write();

  // The rows that have changed, as they now are. Those that are gone are empty.
  Histogram& changed() { return changed_; }

 private:
  RowCounts& Changed(const RowKey& key);

  Database& database_;
  const Histogram& before_;
  Histogram changed_;
};

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_HISTOGRAM_TABLE_H_
