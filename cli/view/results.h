// A run's results, checked against the formulas and printed. Not thread-safe.

#ifndef CLI_VIEW_RESULTS_H_
#define CLI_VIEW_RESULTS_H_

#include <ostream>
#include <string>

#include "absl/status/status.h"
#include "cli/view/counts.h"
#include "common/job/job.h"
#include "coordinator/ledger/records.h"

namespace bitrade {

// If the run is complete, also logs how each check went, and returns DataLoss if one failed.
absl::Status PrintResults(const RunSpec& run, const Totals& totals, const CountsFormat& format,
                          std::ostream& out);

// What there is to show of `result`, which outlives the value returned.
Counts CountsOf(const RunSpec& run, const Result& result, Standing standing);

// Adds the members "engine" and "rule", and "filter", "count_by", "only_matches" and "kept" if the
// run has them.
void AddRunToJson(const RunSpec& run, uint64_t kept_species, bool kept_truncated, JsonObject& json);

// As in "size 24, species engine, matching --four-connected".
std::string Describe(const RunSpec& run);

// One sentence on what a run with --keep has stored.
std::string DescribeKept(const RunSpec& run, uint64_t kept_species, bool truncated);

}  // namespace bitrade

#endif  // CLI_VIEW_RESULTS_H_
