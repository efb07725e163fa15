// Checks a run's database, finished or not, and whether or not a coordinator has it open.
// Thread-safe.

#ifndef COORDINATOR_VERIFY_VERIFY_H_
#define COORDINATOR_VERIFY_VERIFY_H_

#include <cstdint>
#include <functional>
#include <string>

#include "absl/status/statusor.h"
#include "common/query/question.h"
#include "coordinator/verify/check_report.h"

namespace bitrade {

struct VerifyOptions {
  // How many finished jobs to search again, on the portable path.
  uint64_t recheck = 0;
  // Chooses them.
  uint64_t seed = 0;
  int threads = 1;
  // Without these, the values that a user's program gave cannot be checked.
  Programs programs{};
};

struct VerifySummary {
  int checks = 0;
  int failures = 0;
  // If not, the formulas could only be checked as upper bounds.
  bool run_complete = false;
  // If not, they are upper bounds even for a complete run.
  bool has_formula = true;
};

// Gives `show` each report as soon as it is made. An error means that the checks could not be
// made.
absl::StatusOr<VerifySummary> Verify(const std::string& path, const VerifyOptions& options,
                                     const std::function<void(const CheckReport&)>& show);

}  // namespace bitrade

#endif  // COORDINATOR_VERIFY_VERIFY_H_
