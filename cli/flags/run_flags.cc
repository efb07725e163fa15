#include "cli/flags/run_flags.h"

#include "cli/flags/command.h"
#include "cli/flags/query_flags.h"
#include "cli/flags/shared_flags.h"
#include "cli/view/results.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/ledger_reader.h"

namespace bitrade {
namespace {

using std::chrono::milliseconds;

constexpr int64_t kDefaultKeepLimit = 1'000'000;
constexpr int64_t kMaxKeepLimit = 1'000'000'000'000;
constexpr int64_t kMaxMaxRows = 100'000'000;
constexpr int kMaxAttempts = 1000;

// Asked before the search, so that the refusal does not come at its end.
absl::Status CheckFormatSuitsRun(const RunOptions& options, const CountsFormat& format) {
  if (format.column.empty() && format.by != "least-size") return absl::OkStatus();
  RunSpec run{.search = {}, .filter = options.request.query.value_or(Query{})};
  if (!options.request.query) {
    const auto reader = LedgerReader::Open(options.database);
    if (!reader.ok() && !absl::IsInvalidArgument(reader.status())) return reader.status();
    if (reader.ok()) run = (*reader)->run();
  }
  return CheckAvailable(CountsOf(run, {}, Standing::kFinal), format);
}

}  // namespace

void DeclareResultFlags(Flags& flags, CountsFormat& format) {
  flags.Choice("--format", {"table", "json", "csv", "bfile", "latex"}, format.format,
               "How to print the results");
  flags.Choice(
      "--by", {"shape", "automorphisms", "size", "least-size"}, format.by,
      "Break the classes down by shape, or by the order of the tau-automorphism group. With "
      "--count-by, show only the totals by size, or each value at the least size that has it");
  flags
      .Choice("--column",
              {"classes", "species", "matching-classes", "matching-species", "dissections",
               "separated-dissections", "perfect-dissections", "matching-dissections"},
              format.column, "What a b-file holds")
      .Default("classes");
}

Flag& RunFlags::Declare(Flags& flags) {
  RunRequest& request = options_.request;
  SchedulerOptions& scheduler = options_.scheduler;
  flags.Integer("--max-size", "N", request.max_size, kMinSize, kMaxSize,
                "Count every size from 4 to N, at most 40. Not needed to resume");
  Flag& database = DeclareDatabaseFlag(flags, options_.database);
  flags
      .Parsed("--engine", "species|paper", request.engine, ParseEngine,
              "The fast search, or the paper's own as an independent check")
      .Default("species");
  DeclareQueryFlags(flags, query_);
  DeclareProgramFlags(flags, programs_);
  flags
      .Integer("--max-rows", "N", options_.ledger.max_rows, 1, kMaxMaxRows,
               "Stop the run, losing nothing, if --count-by gives more than N rows")
      .Default(std::to_string(options_.ledger.max_rows));
  flags.Switch("--keep", keep_, "Store the matching species, for 'bitrade list --db'");
  flags
      .Integer("--keep-limit", "N", request.keep_limit, 1, kMaxKeepLimit,
               "Store at most N species; implies --keep")
      .Default(std::to_string(kDefaultKeepLimit));
  DeclareResultFlags(flags, format_);
  flags.Text("--http", "HOST:PORT", options_.http,
             "Serve a status page, and metrics at /metrics. A bare PORT means loopback");
  flags.Time("--progress-interval", progress_interval_, milliseconds(100),
             "The time between progress lines, when there is no terminal for a bar");
  flags
      .Integer("--split-depth", "D", scheduler.split_depth, 1, kMaxSize,
               "How many levels down a job is cut while workers are short of work")
      .Default(std::to_string(scheduler.split_depth));
  Flag& job_time = flags.Time("--job-time", job_time_, milliseconds(1),
                              "The longest that a job runs before it is saved");
  if (job_time_.count() == 0) job_time.Default("30s; more above size 35");
  flags.Time("--lease-time", lease_time_, milliseconds(100),
             "How long a silent worker keeps its jobs");
  flags
      .Integer("--max-attempts", "K", scheduler.max_attempts, 1, kMaxAttempts,
               "Set a job aside after it has failed K times")
      .Default(std::to_string(scheduler.max_attempts));
  return database;
}

absl::StatusOr<RunOptions> RunFlags::Options() const {
  RunOptions options = options_;
  RunRequest& request = options.request;
  RETURN_IF_ERROR(CheckFormat(format_));
  if (options.database.empty() && !request.max_size) {
    return absl::InvalidArgumentError(
        "give --max-size N to start a run, or --db FILE to resume one");
  }
  if (keep_ && !request.keep_limit) request.keep_limit = kDefaultKeepLimit;
  if (request.keep_limit && options.database.empty()) {
    return absl::InvalidArgumentError("--keep needs somewhere to store the matches; add --db FILE");
  }
  if (!query_.empty()) {
    const auto question = Question::Compile(query_, request.max_size.value_or(kMaxSize), programs_);
    if (!question.ok()) return AsWrongCall(question.status());
    request.query = (*question)->query();
  }
  RETURN_IF_ERROR(CheckFormatSuitsRun(options, format_));
  if (job_time_.count() > 0) options.scheduler.job_time = absl::FromChrono(job_time_);
  options.scheduler.lease_time = absl::FromChrono(lease_time_);
  options.scheduler.log = LogWarning;
  return options;
}

}  // namespace bitrade
