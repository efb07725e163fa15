#include <chrono>
#include <iostream>
#include <limits>
#include <optional>
#include <random>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "cli/flags/command.h"
#include "cli/flags/query_flags.h"
#include "cli/flags/shared_flags.h"
#include "cli/view/results.h"
#include "common/estimate/estimate.h"
#include "common/util/duration.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

constexpr double kSecondsPerHour = 3600;

std::string Hours(double seconds) {
  const double hours = seconds / kSecondsPerHour;
  return absl::StrFormat("%.*f", hours >= 100 ? 0 : hours >= 1 ? 1 : 4, hours);
}

std::string EstimateText(const RunSpec& run, const Estimate& estimate, InstructionSet path) {
  std::string text;
  const auto line = [&text](const char* label, const std::string& value) {
    absl::StrAppendFormat(&text, "%-13s%s\n", label, value);
  };
  line("Run", Describe(run));
  line("Core-hours", absl::StrCat(Hours(estimate.seconds), " (from ", Hours(estimate.least_seconds),
                                  " to ", Hours(estimate.most_seconds), ")"));
  line("On one core", absl::StrCat(FormatDuration(std::chrono::duration<double>(estimate.seconds)),
                                   ", if it is like this one (", ToString(path), ")"));
  line("Classes", absl::StrCat(Abbreviated(estimate.classes),
                               estimate.classes_are_exact ? ", by the formula" : ", by sampling"));
  if (run.query().selects()) {
    line("Matches", estimate.matches == 0
                        ? "none in the sample"
                        : absl::StrCat("about ", Abbreviated(estimate.matches),
                                       run.query().dissections ? " dissections" : " species"));
  }
  line("Sample", Abbreviated(static_cast<double>(estimate.species_sampled)) + " species");
  return text;
}

std::string EstimateJson(const RunSpec& run, const Estimate& estimate) {
  JsonObject json;
  json.Integer("max_size", run.search.max_size)
      .Real("core_hours", estimate.seconds / kSecondsPerHour)
      .Real("core_hours_low", estimate.least_seconds / kSecondsPerHour)
      .Real("core_hours_high", estimate.most_seconds / kSecondsPerHour)
      .Real("classes", estimate.classes)
      .Boolean("classes_are_exact", estimate.classes_are_exact)
      .Count("species_sampled", estimate.species_sampled);
  if (run.query().selects()) json.Real("matches", estimate.matches);
  return json.ToString() + "\n";
}

class EstimateCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    flags.Integer("--max-size", "N", search_.max_size, kMinSize, kMaxSize, "The run's largest size")
        .Required();
    flags.Parsed("--engine", "species|paper", search_.engine, ParseEngine, "The run's engine")
        .Default("species");
    DeclareQueryFlags(flags, query_);
    DeclareProgramFlags(flags, programs_);
    flags.Time("--sample-time", time_, std::chrono::milliseconds(100), "How long to sample");
    flags
        .Integer("--seed", "N", seed_, 0, std::numeric_limits<int64_t>::max(),
                 "Fix the random choices")
        .Default("random");
    flags.Choice("--format", {"table", "json"}, format_, "How to print the estimate");
    instruction_set_.Declare(flags);
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(const InstructionSet path, instruction_set_.Get());
    const auto question = Question::Compile(query_, search_.max_size, programs_, path);
    if (!question.ok()) return AsWrongCall(question.status());
    search_.rule = LatestRule(search_.engine);
    const RunSpec run{search_, (*question)->query()};
    const EstimateOptions options{path, absl::FromChrono(time_),
                                  seed_ ? *seed_ : std::random_device()()};
    ASSIGN_OR_RETURN(const Estimate estimate, EstimateRun(search_, **question, options));
    std::cout << (format_ == "json" ? EstimateJson(run, estimate)
                                    : EstimateText(run, estimate, path));
    return absl::OkStatus();
  }

  SearchSpec search_;
  Query query_;
  Programs programs_;
  std::chrono::nanoseconds time_ = absl::ToChronoNanoseconds(EstimateOptions().time);
  std::optional<uint64_t> seed_;
  std::string format_ = "table";
  InstructionSetFlag instruction_set_;
};

const CommandRegistration kEstimate = Register<EstimateCommand>(
    "estimate", "Say how many core-hours a run would take, by timing a sample of it",
    R"(It takes the question as 'run' does. Call it on the kind of machine that will do the work.

Examples:
  bitrade estimate --max-size 34
  bitrade estimate --max-size 30 --count-by group
)");

}  // namespace
}  // namespace bitrade
