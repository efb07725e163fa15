#include <iostream>
#include <limits>
#include <optional>
#include <random>
#include <string>

#include "absl/strings/str_format.h"
#include "cli/flags/command.h"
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
    DeclareThreadsFlag(flags, options_.threads);
  }

  absl::Status Run() override {
    options_.seed = seed_ ? *seed_ : std::random_device()();
    const auto show = [](const Finding& finding) {
      std::cout << (finding.passed() ? "ok      " : "FAILED  ") << finding.name() << ": "
                << finding.detail() << '\n'
                << std::flush;
    };
    ASSIGN_OR_RETURN(const Verdict verdict, Verify(path_, options_, show));
    if (verdict.failures != 0) {
      return absl::DataLossError(absl::StrFormat("%s fails %d of %d checks; do not use its counts",
                                                 path_, verdict.failures, verdict.checks));
    }
    std::cout << "All " << verdict.checks << " checks pass"
              << (verdict.run_complete
                      ? ", and the run is complete.\n"
                      : " so far. The run is unfinished, and no count is final.\n");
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
    "unfinished or still going; a live database is first copied to $TMPDIR.\n");

}  // namespace
}  // namespace bitrade
