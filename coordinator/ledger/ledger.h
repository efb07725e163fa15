// A run's durable state, in one SQLite file: the tree of jobs, their results, and the totals. One
// Ledger at a time owns a file; others may read it through LedgerReader. Not thread-safe.

#ifndef COORDINATOR_LEDGER_LEDGER_H_
#define COORDINATOR_LEDGER_LEDGER_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "common/counting/expectation.h"
#include "common/job/job.h"
#include "coordinator/ledger/records.h"

namespace bitrade {

class Database;
class OwnerLock;

// What the user asked for. A new run needs `max_size`. An existing one must agree with all that is
// given, and supplies the rest.
struct RunRequest {
  std::optional<int> max_size;
  std::optional<Engine> engine;
  std::optional<Query> query;
  std::optional<uint64_t> keep_limit;
};

// How often an owner should call StoreStatus.
inline constexpr absl::Duration kBeatInterval = absl::Seconds(1);

struct LedgerOptions {
  // The name of a registered SQLite VFS that stands in for the disk, for tests of faults.
  std::string vfs;
  // This host's name, if not the system's.
  std::string host;
  // Some file systems do not share locks between hosts. So if the owner is on another host and did
  // not exit cleanly, Open watches this long for signs of life.
  absl::Duration takeover_wait = 3 * kBeatInterval;
  // How long a write waits for readers.
  absl::Duration lock_timeout = absl::Seconds(2);
  // The most rows that the histogram may have. Each takes memory here, and space in every result.
  size_t max_rows = 200'000;
  // If set, Open waits for readers without limit. It calls this between its attempts, and ends with
  // any error that it returns.
  std::function<absl::Status()> while_locked;
};

// A job made of nodes that another handed back.
struct ChildJob {
  std::vector<Node> nodes;
  OpenJob state;
};

// The end of one job.
struct Completion {
  JobId job = 0;
  std::string worker;  // Empty if the coordinator split the job itself.
  std::string build;
  uint64_t token = 0;
  JobResult result;
  std::vector<ChildJob> children;  // They share out result.remaining.

  // Set by Finish, like the children's ids: this was a repair, and did not confirm the old result.
  bool changed = false;
};

// The union of three sets of finished jobs.
struct RepairSelection {
  std::vector<JobId> jobs;
  std::string worker;  // A whole name, or its part before a colon.
  std::string build;
};

class Ledger {
 public:
  // Opens the run at `path`, or makes it. An empty path makes a run in memory. A failure changes
  // nothing, and its message is one line for the user:
  //   InvalidArgument     another run, not our file, no such run, or a place that is not writable
  //   FailedPrecondition  another coordinator owns it, or a later release wrote it
  //   DataLoss            it is truncated or damaged
  static absl::StatusOr<std::unique_ptr<Ledger>> Open(const std::string& path,
                                                      const RunRequest& request,
                                                      const LedgerOptions& options = {});
  ~Ledger();

  // Says what Open would refuse, without making or owning anything.
  static absl::Status Check(const std::string& path, const RunRequest& request);

  const RunSpec& run() const { return run_.spec; }
  const RunRecord& record() const { return run_; }
  const OwnerRecord& owner() const { return owner_; }
  const Search& search() const { return *search_; }
  const Expectation& expected() const { return *expected_; }
  // Whether the run existed before Open.
  bool resumed() const { return resumed_; }
  // As of the last write that is known to be durable.
  const Totals& totals() const { return totals_; }

  absl::StatusOr<std::vector<OpenJob>> ReadOpenJobs();
  absl::StatusOr<JobRecord> ReadJob(JobId job);
  // Whether `token` is that of the attempt that finished `job`.
  absl::StatusOr<bool> FinishedBy(JobId job, uint64_t token);
  // What StoreStatus last stored, in this term or an earlier one.
  absl::StatusOr<std::string> ReadStatus();

  // Each of the rest is one transaction, durable on success. A failure may or may not have taken
  // effect: call Recover until it succeeds before trusting a read. The errors are those of
  // database.h, and FailedPrecondition once another coordinator has taken the database over.

  // Closes each job, adds its tallies, keeps its matches while there is room, and opens its
  // children. For a repair, first takes the old result out. Requires distinct open jobs.
  // FailedPrecondition, and no change, if the histogram would outgrow LedgerOptions::max_rows.
  absl::Status Finish(std::span<Completion> completions);

  // Stores new failure counts, and sets jobs aside or takes them back. Requires open jobs.
  absl::Status Update(std::span<const OpenJob> jobs);

  // Opens finished jobs again, and returns those that were not already waiting for repair. Their
  // old results stand until the new ones come. InvalidArgument, and no change, if a job, worker or
  // build is not among the finished jobs.
  absl::StatusOr<std::vector<OpenJob>> QueueRepairs(const RepairSelection& selection);

  // Stores a serialised RunStatus for readers, which also shows that the owner is alive.
  absl::Status StoreStatus(const std::string& status);

  // Makes the state on disk durable, whichever it is, and reloads the totals.
  absl::Status Recover();

 private:
  Ledger();

  absl::Status Connect(const std::string& path, const RunRequest& request,
                       const LedgerOptions& options);
  absl::Status Claim(const RunRequest& request, const LedgerOptions& options);
  absl::Status Create();

  // One transaction, which first checks that this is still the owner.
  absl::Status Write(absl::FunctionRef<absl::Status()> body);
  // The same, for a body that changes the totals. It is given them without their histogram.
  absl::Status WriteWithTotals(absl::FunctionRef<absl::Status(Totals&)> body);

  // Outlives the connection: closing any descriptor of the file drops SQLite's locks on it.
  std::unique_ptr<OwnerLock> lock_;
  std::unique_ptr<Database> database_;
  std::unique_ptr<Search> search_;
  std::optional<Expectation> expected_;
  RunRecord run_;
  OwnerRecord owner_;
  Totals totals_;
  size_t max_rows_ = 0;
  bool resumed_ = false;
  bool claimed_ = false;
};

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_LEDGER_H_
