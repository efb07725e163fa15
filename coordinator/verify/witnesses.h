// Checks the examples in a run's histogram. The caller supplies the transaction.

#ifndef COORDINATOR_VERIFY_WITNESSES_H_
#define COORDINATOR_VERIFY_WITNESSES_H_

#include "absl/status/status.h"
#include "common/job/job.h"
#include "common/query/question.h"
#include "coordinator/ledger/database.h"
#include "coordinator/verify/check_report.h"

namespace bitrade {

// Each row has a witness, which matches the query and has the row's size and values. Without the
// run's programs and compiled properties, only the first can be checked.
absl::Status AuditWitnesses(Database& database, const RunSpec& run, const Programs& programs,
                            const Histogram& histogram, CheckReport& report);

}  // namespace bitrade

#endif  // COORDINATOR_VERIFY_WITNESSES_H_
