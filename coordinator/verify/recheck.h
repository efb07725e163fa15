// Searches finished jobs again, and compares. It reads in short transactions of its own.

#ifndef COORDINATOR_VERIFY_RECHECK_H_
#define COORDINATOR_VERIFY_RECHECK_H_

#include "absl/status/status.h"
#include "coordinator/ledger/database.h"
#include "coordinator/ledger/records.h"
#include "coordinator/verify/check_report.h"
#include "coordinator/verify/verify.h"

namespace bitrade {

// A build without the run's named filter checks the counts and not the matches, and says so.
absl::Status Recheck(Database& database, const RunSpec& run, const VerifyOptions& options,
                     CheckReport& report);

}  // namespace bitrade

#endif  // COORDINATOR_VERIFY_RECHECK_H_
