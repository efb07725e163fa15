// Reads and writes single records of the schema. The caller supplies the transaction.

#ifndef COORDINATOR_LEDGER_TABLES_H_
#define COORDINATOR_LEDGER_TABLES_H_

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "coordinator/ledger/database.h"
#include "coordinator/ledger/records.h"

namespace bitrade::tables {

// Fills the tables that have one row, for a run with no jobs yet.
absl::Status InsertRun(Database& database, const RunRecord& run);
absl::StatusOr<RunRecord> ReadRun(Database& database);

absl::StatusOr<OwnerRecord> ReadOwner(Database& database);
absl::Status WriteOwner(Database& database, const OwnerRecord& owner);

absl::StatusOr<std::string> ReadStatus(Database& database);

// The totals less their histogram, which has a table of its own: see histogram_table.h.
absl::StatusOr<Totals> ReadTotals(Database& database);
absl::Status WriteTotals(Database& database, const Totals& totals);

// Adds a job, and returns its id. It is not open until WriteOpenJob says so.
absl::StatusOr<JobId> InsertJob(Database& database, JobId parent, std::span<const Node> nodes);
absl::StatusOr<JobRecord> ReadJob(Database& database, JobId job);

absl::Status WriteOpenJob(Database& database, const OpenJob& job);
// Nothing if the job is not open.
absl::StatusOr<std::optional<OpenJob>> ReadOpenJob(Database& database, JobId job);
absl::StatusOr<std::vector<OpenJob>> ReadOpenJobs(Database& database);
absl::StatusOr<std::vector<OpenJob>> ReadSetAsideJobs(Database& database, size_t most);

// Sets result.worker_id, and adds the worker if it is new.
absl::Status InsertResult(Database& database, JobId job, ResultRecord& result);
absl::StatusOr<std::optional<ResultRecord>> ReadResult(Database& database, JobId job);

absl::StatusOr<std::vector<std::string>> ReadKept(Database& database, JobId job);

}  // namespace bitrade::tables

#endif  // COORDINATOR_LEDGER_TABLES_H_
