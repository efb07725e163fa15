// Rescues a database whose locks belong to a dead host. An NFSv3 server keeps those until that host
// reboots, and they stay with the file, so the run goes on in a copy. Thread-safe.

#ifndef COORDINATOR_LEDGER_ABANDONED_COPY_H_
#define COORDINATOR_LEDGER_ABANDONED_COPY_H_

#include <string>

#include "absl/status/status.h"
#include "absl/time/time.h"

namespace bitrade {

// As BackUp, but takes no lock on `path` and never writes to it. A commit that was cut short is
// undone in the copy. FailedPrecondition if the database changes within `watch`, since its
// coordinator is then alive.
absl::Status BackUpAbandoned(const std::string& path, const std::string& destination,
                             absl::Duration watch = absl::Seconds(3));

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_ABANDONED_COPY_H_
