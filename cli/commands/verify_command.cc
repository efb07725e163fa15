#include <iostream>
#include <limits>
#include <optional>
#include <random>
#include <string>

#include "absl/strings/str_format.h"
#include "cli/flags/command.h"
#include "cli/flags/query_flags.h"
#include "cli/flags/shared_flags.h"
#include "common/util/status_macros.h"
#include "coordinator/verify/verify.h"

namespace bitrade {
namespace {

class VerifyCommand : public Command {
 public:
  void DeclareFlags(Flags& flags) override {
    constexpr int64_t kMost = std::numeric_limits<int64_t>::max();
    DeclareDatabaseFlag(flags, path_).Required();
    flags.Integer("--recheck", "K", options_.recheck, 0, kMost,
                  "Search K random finished jobs again, on the portable path");
    flags.Integer("--seed", "N", seed_, 0, kMost, "Choose the same jobs as an earlier recheck")
        .Default("random");
    DeclareProgramFlags(flags, options_.programs);
    DeclareThreadsFlag(flags, options_.threads);
  }

  absl::Status Run() override {
    options_.seed = seed_ ? *seed_ : std::random_device()();
    const auto show = [](const CheckReport& report) {
      std::cout << (report.passed() ? "ok      " : "FAILED  ") << report.name() << ": "
                << report.detail() << '\n'
                << std::flush;
    };
    ASSIGN_OR_RETURN(const VerifySummary summary, Verify(path_, options_, show));
    if (summary.failures != 0) {
      return absl::DataLossError(absl::StrFormat("%s fails %d of %d checks; do not use its counts",
                                                 path_, summary.failures, summary.checks));
    }
    std::cout << "All " << summary.checks << " checks pass"
              << (summary.run_complete
                      ? ", and the run is complete.\n"
                      : " so far. The run is unfinished, and no count is final.\n");
    if (!summary.has_formula) {
      std::cout << "No formula gives this run's counts, so only --recheck can find a wrong one.\n";
    }
    return absl::OkStatus();
  }

 private:
  std::string path_;
  std::optional<uint64_t> seed_;
  VerifyOptions options_;
};

const CommandRegistration kVerify = Register<VerifyCommand>(
    "verify", "Check a run's database against itself, the formulas and published counts",
    "Prints one line for each check, and exits 1 if any fails. It works on a run that is\n"
    "unfinished or still going; the database is first copied to $TMPDIR.\n");

}  // namespace
}  // namespace bitrade
