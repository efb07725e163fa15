#include "coordinator/ledger/run_status.h"

#include <algorithm>

#include "proto/convert.h"

namespace bitrade {
namespace {

void FillSizes(const RunSpec& run, const Expectation& expected, const Totals& totals,
               v1::RunStatus& status) {
  for (int size = kMinSize; size <= run.search.max_size; ++size) {
    v1::RunStatus::Size& entry = *status.add_sizes();
    entry.set_size(size);
    entry.set_expected_classes(expected.Classes(size));
    // What a pruned run finds is no total, and a released client would show it as one.
    if (const auto found = totals.found.find(size);
        found != totals.found.end() && !run.query().only_matches) {
      entry.set_classes(found->second.classes);
      entry.set_species(found->second.species);
    }
    if (const auto matched = totals.matched.find(size); matched != totals.matched.end()) {
      entry.set_matching_classes(matched->second.classes);
      entry.set_matching_species(matched->second.species);
    }
  }
}

void FillAnswers(const Totals& totals, v1::RunStatus& status) {
  ToProto(totals.dissections, *status.mutable_dissections());
  const Histogram& rows = totals.histogram;
  const auto shown = static_cast<ptrdiff_t>(std::min(rows.size(), kMaxRowsShown));
  ToProto(Histogram(std::prev(rows.end(), shown), rows.end()), *status.mutable_histogram());
  status.set_histogram_rows(rows.size());
}

void FillProgress(const Expectation& expectation, const Totals& totals, v1::RunStatus& status) {
  const uint64_t found = CountClasses(totals.found);
  const uint64_t expected = expectation.TotalClasses();
  status.set_complete(totals.complete());
  status.set_classes_found(found);
  status.set_classes_expected(expected);
  status.set_progress(expectation.FractionDone(totals, totals.complete()).value_or(0));
  status.set_progress_unknown(!expectation.exact());
  status.set_search_seconds(static_cast<double>(totals.search_micros) / 1e6);
  if (totals.complete()) {
    status.set_seconds_left(0);
  } else if (status.classes_per_second() > 0 && expectation.exact()) {
    status.set_seconds_left(static_cast<double>(expected - std::min(found, expected)) /
                            status.classes_per_second());
  }
}

void FillJobs(const Totals& totals, v1::RunStatus::Jobs& jobs) {
  const uint64_t in_play = totals.open_jobs - totals.set_aside_jobs;
  jobs.set_leased(std::min(jobs.leased(), in_play));
  jobs.set_queued(in_play - jobs.leased());
  jobs.set_finished(totals.finished_jobs);
  jobs.set_set_aside(totals.set_aside_jobs);
  jobs.set_repairs_pending(totals.repairs_pending);
  jobs.set_repairs_done(totals.repairs_done);
  jobs.set_repairs_changed(totals.repairs_changed);
}

}  // namespace

bool KeptIsTruncated(const RunSpec& run, const Totals& totals) {
  return run.keep_limit > 0 &&
         totals.kept_species < CountSpecies(Matches(run, totals.found, totals.matched));
}

void MarkStalled(double seconds, const std::string& cause, v1::RunStatus& status) {
  constexpr double kSilentAfterSeconds = 10;
  status.set_stall_seconds(seconds);
  status.set_stall_cause(cause);
  status.set_classes_per_second(0);
  status.clear_seconds_left();
  for (v1::RunStatus::WorkerStatus& worker : *status.mutable_workers()) {
    worker.set_classes_per_second(0);
    if (!worker.connected() || worker.seconds_since_contact() < kSilentAfterSeconds) continue;
    worker.set_connected(false);
    status.set_connected_workers(status.connected_workers() - 1);
    status.set_connected_threads(status.connected_threads() - worker.threads());
  }
}

void FillFromLedger(const RunRecord& run, const Expectation& expected, const Totals& totals,
                    std::span<const OpenJob> set_aside, v1::RunStatus& status) {
  status.mutable_run()->MergeFrom(ToProto(run.spec));
  status.mutable_run()->set_id(run.id);
  status.set_created_unix_seconds(static_cast<double>(absl::ToUnixSeconds(run.created)));
  FillSizes(run.spec, expected, totals, status);
  FillAnswers(totals, status);
  FillProgress(expected, totals, status);
  FillJobs(totals, *status.mutable_jobs());
  for (const OpenJob& job : set_aside) {
    v1::RunStatus::SetAsideJob& entry = *status.add_set_aside();
    entry.set_job_id(job.id);
    entry.set_attempts(job.failures);
    entry.set_reason(job.reason);
  }
  status.set_kept_species(totals.kept_species);
  status.set_kept_truncated(KeptIsTruncated(run.spec, totals));
}

}  // namespace bitrade
