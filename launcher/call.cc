#include "launcher/call.h"

#include <algorithm>
#include <span>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "common/util/duration.h"
#include "common/util/status_macros.h"
#include "launcher/sbatch_options.h"

namespace bitrade::launcher {
namespace {

constexpr int kMaxCount = 999999;

template <typename... Parts>
absl::Status WrongCall(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

bool IsOneOf(const std::string& word, std::initializer_list<const char*> choices) {
  return std::ranges::find(choices, word) != choices.end();
}

absl::StatusOr<int> ParseCount(const std::string& option, const std::string& value) {
  int count = 0;
  if (absl::SimpleAtoi(value, &count) && count >= 1 && count <= kMaxCount) return count;
  return WrongCall(option, " must be a whole number from 1 to ", kMaxCount, ", not '", value, "'");
}

bool TakesOption(const std::string& command, const std::string& option) {
  if (command == "status") return option == "--format";
  if (command == "cancel") return false;
  return IsOneOf(option, {"--workers", "--cpus", "--partition", "--account", "--time", "--sbatch",
                          "--give-up-after"}) ||
         (command == "submit" &&
          IsOneOf(option, {"--max-size", "--where", "--count-by", "--property", "--property-format",
                           "--binary", "--coordinator-sbatch"}));
}

// Requires TakesOption.
absl::Status ApplyOption(const std::string& option, const std::string& value, Call& call) {
  const std::string joined = absl::StrCat(option, "=", value);
  if (option == "--format") {
    if (!IsOneOf(value, {"table", "json"})) {
      return WrongCall("--format must be table or json, not '", value, "'");
    }
    call.json = value == "json";
  } else if (option == "--binary") {
    call.binary = value;
  } else if (option == "--workers") {
    ASSIGN_OR_RETURN(call.workers, ParseCount(option, value));
  } else if (option == "--cpus") {
    ASSIGN_OR_RETURN(const int cpus, ParseCount(option, value));
    call.worker_sbatch.push_back(absl::StrCat("--cpus-per-task=", cpus));
  } else if (option == "--give-up-after") {
    const auto patience = ParseDuration(value);
    if (!patience.ok() || *patience < std::chrono::seconds(5)) {
      return WrongCall(option, " must be a time of at least 5s, such as 15m, not '", value, "'");
    }
    call.worker_arguments.push_back(joined);
  } else if (option == "--sbatch") {
    call.shared_sbatch.push_back(value);
  } else if (option == "--coordinator-sbatch") {
    call.coordinator_sbatch.push_back(value);
  } else if (IsOneOf(option, {"--partition", "--account", "--time"})) {
    call.shared_sbatch.push_back(joined);
  } else {
    call.coordinator_arguments.push_back(joined);
  }
  return absl::OkStatus();
}

absl::Status ReadArguments(std::span<const std::string> words, Call& call) {
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (IsOneOf(word, {"--help", "-h"})) {
      call.command = "help";
      break;
    }
    if (word == "--") {
      Append(call.coordinator_arguments, {words.begin() + 1 + static_cast<int>(i), words.end()});
      break;
    }
    if (!word.starts_with("-")) {
      if (!call.folder.empty()) {
        return WrongCall("expected one folder, found '", call.folder, "' and '", word, "'");
      }
      call.folder = word;
    } else if (IsOneOf(word, {"--only-matches", "--dissections"})) {
      call.coordinator_arguments.push_back(word);
    } else {
      const std::string option = word.substr(0, word.find('='));
      if (!TakesOption(call.command, option)) {
        return WrongCall(call.command, " has no option ", option,
                         call.command == "submit" ? " (the coordinator's own go after --)" : "");
      }
      const std::string value = option != word       ? word.substr(option.size() + 1)
                                : ++i < words.size() ? words[i]
                                                     : "";
      if (value.empty()) return WrongCall(option, " needs a value");
      RETURN_IF_ERROR(ApplyOption(option, value, call));
    }
  }
  return absl::OkStatus();
}

// The coordinator never sends a command to a worker, so each must be given the user's programs.
Words PropertyOptions(const Words& arguments) {
  Words found;
  for (size_t i = 0; i < arguments.size(); ++i) {
    const std::string option = arguments[i].substr(0, arguments[i].find('='));
    if (!IsOneOf(option, {"--property", "--property-format"})) continue;
    if (option != arguments[i]) {
      found.push_back(arguments[i]);
    } else if (++i < arguments.size()) {
      found.push_back(absl::StrCat(option, "=", arguments[i]));
    }
  }
  return found;
}

}  // namespace

absl::StatusOr<Call> ParseCall(const Words& arguments, const Words& inherited) {
  Call call;
  call.command = arguments.empty() ? "" : arguments[0];
  if (IsOneOf(call.command, {"--help", "-h"})) {
    call.command = "help";
    return call;
  }
  if (!IsOneOf(call.command, {"submit", "add", "status", "cancel"})) {
    return WrongCall("expected submit, add, status or cancel, found '", call.command, "'");
  }
  // What `add` inherits was saved by `submit`, and must not be overridden by the environment.
  if (call.command == "submit") call.shared_sbatch = inherited;
  RETURN_IF_ERROR(ReadArguments(std::span(arguments).subspan(1), call));
  if (call.command == "help" || std::ranges::count(call.coordinator_arguments, "--help") > 0) {
    call.command = "help";
    return call;
  }
  if (call.folder.empty()) return WrongCall(call.command, " needs the run's folder");
  if (call.command != "submit" && !call.coordinator_arguments.empty()) {
    return WrongCall("only submit takes options for the coordinator");
  }
  for (const Words* options : {&call.shared_sbatch, &call.coordinator_sbatch}) {
    for (const std::string& option : *options) RETURN_IF_ERROR(CheckSbatchOption(option));
  }
  Append(call.worker_arguments, PropertyOptions(call.coordinator_arguments));
  return call;
}

const char* HelpText() {
  return R"(Run a bitrade search on a Slurm cluster.

Usage: bitrade-slurm submit FOLDER [OPTIONS] [-- COORDINATOR_OPTIONS]
       bitrade-slurm add FOLDER [OPTIONS]
       bitrade-slurm status FOLDER [--format table|json]
       bitrade-slurm cancel FOLDER

Commands:
  submit                     Start a run in FOLDER, or resume the one there.
  add                        Add workers to it. Options default to those given to submit.
  status                     Show its jobs, why any wait, its progress and its last errors.
  cancel                     Stop its jobs. Nothing is lost; submit resumes it.

Options:
  --max-size N               Search every size up to N. Not needed to resume.
  --workers N                How many worker jobs to submit (default 10).
  --cpus N                   CPUs for each worker (default 1). It uses all that Slurm gives it.
  --partition NAME           The Slurm partition.
  --account NAME             The Slurm account.
  --time LIMIT               Each job's time limit, as sbatch takes it; at least 5 minutes.
                             Jobs hand back their work and requeue before it.
  --sbatch OPTION            Any other sbatch option, such as --sbatch=--qos=low. May be repeated.
  --coordinator-sbatch OPTION
                             The same for the coordinator alone; it overrides the options above.
  --give-up-after TIME       How long a worker waits for a coordinator before it goes back to
                             the queue (default 15m).
  --binary FILE              The bitrade to run (default: the one beside this command, or on PATH).
  --where CONDITION          Count the bitrades that meet the condition, as `bitrade run` does.
  --count-by PROPERTIES      Count them by the values of these properties.
  --only-matches             Search only where there may be matches, and give no totals.
  --dissections              Ask about dissections of triangles.
  --property NAME=COMMAND    A property that your own program computes. Every job is given it, and
                             runs COMMAND in FOLDER. May be repeated.
  --property-format FORMAT   How such a program reads bitrades (default jsonl).
  --format table|json        How status prints (default table).
  --help                     Show this text.

FOLDER must be on a file system that every node shares. The table appears in FOLDER/results.txt.
COORDINATOR_OPTIONS go to `bitrade coordinator`, for instance: -- --four-connected --keep
)";
}

}  // namespace bitrade::launcher
