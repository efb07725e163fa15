// The checks that need only the database. Each adds what it finds to `report`, and returns an
// error if it could not finish. The caller supplies the transaction.

#ifndef COORDINATOR_VERIFY_AUDIT_H_
#define COORDINATOR_VERIFY_AUDIT_H_

#include "absl/status/status.h"
#include "coordinator/ledger/database.h"
#include "coordinator/ledger/records.h"
#include "coordinator/verify/check_report.h"

namespace bitrade {

absl::Status AuditPages(Database& database, CheckReport& report);

// The first job holds the roots, each job is open or finished, and the children of each hold
// exactly the nodes that it handed back.
absl::Status AuditJobTree(Database& database, const Search& search, CheckReport& report);

// The results and the other tables sum to `totals`.
absl::Status AuditTotals(Database& database, const Totals& totals, CheckReport& report);

// Each job's kept species are all there, are species, and occur once.
absl::Status AuditKept(Database& database, const RunSpec& run, const Totals& totals,
                       CheckReport& report);

}  // namespace bitrade

#endif  // COORDINATOR_VERIFY_AUDIT_H_
