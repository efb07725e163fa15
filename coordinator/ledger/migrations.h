// The steps that build each version of the schema from the one before. A released step never
// changes. The caller supplies the transaction.

#ifndef COORDINATOR_LEDGER_MIGRATIONS_H_
#define COORDINATOR_LEDGER_MIGRATIONS_H_

#include <span>

#include "absl/status/statusor.h"
#include "common/query/query.h"
#include "coordinator/ledger/database.h"

namespace bitrade {

using Migration = absl::Status (*)(Database& database);

// Step i turns version i into version i + 1, and version 0 is an empty file.
using Migrations = std::span<const Migration>;
Migrations ReleasedMigrations();

// The query of a run that is still at version 1, which gave each condition a column.
absl::StatusOr<Query> ReadVersion1Query(Database& database);

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_MIGRATIONS_H_
