#include "coordinator/verify/recheck.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <random>
#include <set>
#include <system_error>
#include <thread>

#include "absl/strings/str_cat.h"
#include "common/job/job_runner.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "coordinator/ledger/tables.h"
#include "coordinator/verify/differences.h"

namespace bitrade {
namespace {

// A job that lost a node may cover years of search, so the count is compared this often.
constexpr absl::Duration kSlice = absl::Seconds(5);

struct StoredJob {
  JobRecord record;
  std::vector<std::string> kept;
};

absl::StatusOr<std::vector<JobId>> ChooseJobs(Database& database, const VerifyOptions& options) {
  std::vector<JobId> finished;
  RETURN_IF_ERROR(database.Query("SELECT job FROM results WHERE worker != 0", {}, [&](Row& row) {
    finished.push_back(row.Integer());
    return absl::OkStatus();
  }));
  std::ranges::sort(finished);
  std::vector<JobId> chosen;
  std::sample(finished.begin(), finished.end(), std::back_inserter(chosen), options.recheck,
              std::mt19937_64(options.seed));
  return chosen;
}

absl::StatusOr<StoredJob> Load(Database& database, JobId id) {
  StoredJob job;
  RETURN_IF_ERROR(database.Read([&] {
    ASSIGN_OR_RETURN(job.record, tables::ReadJob(database, id));
    ASSIGN_OR_RETURN(job.kept, tables::ReadKept(database, id));
    return job.record.result ? absl::OkStatus() : database.Damaged("a result has vanished");
  }));
  return job;
}

// OK if a second search gives the stored result.
absl::Status SearchAgain(const JobRunner& runner, const StoredJob& stored, bool check_matches) {
  const Result& expected = stored.record.result->counts;
  Job job{stored.record.nodes, stored.record.handed_back, 0, kSlice,
          check_matches && !stored.kept.empty()};
  Result counts;
  std::set<std::string> unconfirmed;
  if (job.keep) unconfirmed.insert(stored.kept.begin(), stored.kept.end());
  while (!job.nodes.empty()) {
    ASSIGN_OR_RETURN(JobResult part, runner.Run(job, {}));
    Add(part.counts(), counts);
    for (const std::string& code : part.kept) unconfirmed.erase(code);
    job.nodes = std::move(part.remaining);
    job.excluded.clear();
    if (!job.nodes.empty() && CountClasses(counts.found) > CountClasses(expected.found)) {
      return absl::DataLossError(absl::StrCat(CountClasses(expected.found),
                                              " classes in all, but a second search gives more"));
    }
  }

  const std::string source = "a second search gives";
  const std::vector<std::string> differences =
      check_matches ? Differences(expected, counts, source)
                    : Differences(expected.found, counts.found, source);
  if (!differences.empty()) return absl::DataLossError(differences.front());
  return unconfirmed.empty()
             ? absl::OkStatus()
             : absl::DataLossError("it keeps a species that is not one of its matches");
}

}  // namespace

absl::Status Recheck(Database& database, const RunSpec& run, const VerifyOptions& options,
                     CheckReport& report) {
  auto runner = JobRunner::Create(run, options.programs, InstructionSet::kPortable);
  const absl::Status can_answer = runner.status();
  const bool check_matches = can_answer.ok();
  // Without the query, the totals can still be checked, unless it prunes.
  if (!check_matches && !run.query().only_matches && options.programs.commands.empty()) {
    runner = JobRunner::Create({run.search, {}, 0}, InstructionSet::kPortable);
  }
  RETURN_IF_ERROR(runner.status());
  ASSIGN_OR_RETURN(const std::vector<JobId> jobs, ChooseJobs(database, options));

  std::vector<std::string> faults(jobs.size());
  std::mutex database_mutex;
  const auto load = [&](JobId id) {
    const std::scoped_lock lock(database_mutex);
    return Load(database, id);
  };
  std::atomic<size_t> next = 0;
  const auto work = [&] {
    for (size_t i = next++; i < jobs.size(); i = next++) {
      const absl::StatusOr<StoredJob> job = load(jobs[i]);
      const absl::Status status =
          job.ok() ? SearchAgain(**runner, *job, check_matches) : job.status();
      if (status.ok()) continue;
      faults[i] = absl::StrCat("job ", jobs[i],
                               job.ok() ? " by " + Printable(job->record.result->worker) : "", " (",
                               status.message(), ")");
    }
  };
  std::vector<std::jthread> threads(std::min<size_t>(options.threads, jobs.size()));
  try {
    for (std::jthread& thread : threads) thread = std::jthread(work);
  } catch (const std::system_error& error) {
    next = jobs.size();
    return absl::ResourceExhaustedError(absl::StrCat(
        "cannot start ", threads.size(), " threads: ", error.what(), "; give a lower --threads"));
  }
  threads.clear();

  for (const std::string& fault : faults) {
    if (!fault.empty()) report.AddFault(fault);
  }
  report.set_advice(
      absl::StrCat("the seed was ", options.seed,
                   "; `bitrade repair` with --job or --worker corrects a worker's results"));
  report.set_success(absl::StrCat(
      "the portable path confirms ", Plural(jobs.size(), "job"), " (seed ", options.seed, ")",
      check_matches ? ""
                    : absl::StrCat("; matches were not checked, since ", can_answer.message())));
  return absl::OkStatus();
}

}  // namespace bitrade
