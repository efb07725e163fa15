// What the ledger stores. Plain values.

#ifndef COORDINATOR_LEDGER_RECORDS_H_
#define COORDINATOR_LEDGER_RECORDS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/time/time.h"
#include "common/job/job.h"

namespace bitrade {

using JobId = int64_t;

// The job that holds the roots.
inline constexpr JobId kRootJob = 1;

struct RunRecord {
  uint64_t id = 0;
  RunSpec spec;
  absl::Time created;
};

// The sums over all jobs, at one moment.
struct Totals : Result {
  // Until then no count is final.
  bool complete() const { return open_jobs == 0; }

  uint64_t kept_species = 0;
  uint64_t open_jobs = 0;  // Includes those set aside and those waiting for repair.
  uint64_t finished_jobs = 0;
  uint64_t set_aside_jobs = 0;
  uint64_t repairs_pending = 0;
  uint64_t repairs_done = 0;
  uint64_t repairs_changed = 0;
  uint64_t search_micros = 0;

  friend bool operator==(const Totals&, const Totals&) = default;
};

// A job that is waiting for a result, or for a second one.
struct OpenJob {
  JobId id = 0;
  double weight = 0;  // A guess at the classes under its nodes.
  int failures = 0;
  bool set_aside = false;
  bool repair = false;
  std::string distrusted;  // The worker whose result is in doubt, or that last failed at it.
  std::string reason;      // Of the last failure.
};

// What a finished job found.
struct ResultRecord {
  int64_t worker_id = 0;  // 0 if the coordinator split the job itself.
  std::string worker;
  std::string build;
  uint64_t token = 0;
  uint64_t search_micros = 0;
  // The number and the DigestOfSet of the nodes of its child jobs, and of its kept species.
  uint64_t handed_back = 0;
  uint64_t handed_back_digest = 0;
  uint64_t kept = 0;
  uint64_t kept_digest = 0;
  Result counts;  // As stored, its rows have no witnesses: histogram_table.h has those.
};

struct JobRecord {
  std::vector<Node> nodes;
  std::vector<Node> handed_back;  // The nodes of its child jobs.
  std::optional<ResultRecord> result;
};

// The coordinator that has the database open, or had it last.
struct OwnerRecord {
  int64_t term = 0;  // Rises with each start.
  std::string host;
  int64_t process = 0;
  bool active = false;  // False after a clean exit.
  int64_t beats = 0;    // Rises while it lives.
  absl::Time last_beat;
};

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_RECORDS_H_
