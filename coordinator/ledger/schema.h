// The tables of a run's database, and the way from each version of them to the next. Thread-safe.

#ifndef COORDINATOR_LEDGER_SCHEMA_H_
#define COORDINATOR_LEDGER_SCHEMA_H_

#include <memory>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "coordinator/ledger/database.h"
#include "coordinator/ledger/migrations.h"

namespace bitrade {

// Looks at the first bytes of `path`, so that SQLite, which may write even when asked only to read,
// never opens a stranger's file. An empty file passes. NotFound if there is none.
absl::Status CheckFileHeader(const std::string& path);

// The version of an open database, 0 if it is empty. Fails if it is not a run's, is cut short, or
// is later than `migrations` reach. Requires a transaction.
absl::StatusOr<int> ReadSchemaVersion(Database& database,
                                      Migrations migrations = ReleasedMigrations());

// Brings the database to the latest version. Requires a write transaction.
absl::Status Migrate(Database& database, Migrations migrations = ReleasedMigrations());

// Opens an existing run at the latest version. An older file stays as it is, since an older
// coordinator may be using it: the result is then a migrated copy.
absl::StatusOr<std::unique_ptr<Database>> OpenForReading(
    const std::string& path, Migrations migrations = ReleasedMigrations());

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_SCHEMA_H_
