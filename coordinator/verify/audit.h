// The checks that need only the database. Each adds what it finds to `finding`, and returns an
// error if it could not finish. The caller supplies the transaction.

#ifndef COORDINATOR_VERIFY_AUDIT_H_
#define COORDINATOR_VERIFY_AUDIT_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "coordinator/ledger/database.h"
#include "coordinator/ledger/records.h"
#include "coordinator/verify/finding.h"

namespace bitrade {

absl::Status AuditPages(Database& database, Finding& finding);

// The first job holds the roots, each job is open or finished, and the children of each hold
// exactly the nodes that it handed back.
absl::Status AuditJobTree(Database& database, const Search& search, Finding& finding);

// The results and the other tables sum to `totals`.
absl::Status AuditTotals(Database& database, const Totals& totals, Finding& finding);

// Each job's kept species are all there, are species, and occur once.
absl::Status AuditKept(Database& database, const RunSpec& run, const Totals& totals,
                       Finding& finding);

// For each size at which the tallies differ, a line such as "size 9: 8 classes, but `source` 9".
std::vector<std::string> Differences(const Tally& stored, const Tally& actual,
                                     const std::string& source);

}  // namespace bitrade

#endif  // COORDINATOR_VERIFY_AUDIT_H_
