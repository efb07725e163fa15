#include "cli/flags/help.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "cli/flags/shared_flags.h"
#include "common/search/engine.h"
#include "common/search/filter/named_filter.h"
#include "common/util/build_info.h"

namespace bitrade {
namespace {

constexpr size_t kLineWidth = 100;
constexpr size_t kCommandColumn = 16;
constexpr size_t kChoiceColumn = 6;
constexpr size_t kFlagColumn = 28;

// The order in which a newcomer meets the commands. Any others follow.
constexpr std::array<std::string_view, 17> kCommandOrder = {
    "run",        "coordinator", "worker",  "status",  "results", "credentials",
    "verify",     "repair",      "retry",   "backup",  "formula", "estimate",
    "properties", "list",        "inspect", "convert", "draw"};

// `term` at column 2, and `text` wrapped at `column`, on the next line if the term is long.
std::string HelpEntry(const std::string& term, const std::string& text, size_t column) {
  std::string finished;
  std::string line = "  " + term;
  // A long list of choices breaks after a bar.
  while (line.size() > kLineWidth && line.find('|') < kLineWidth) {
    const size_t cut = line.rfind('|', kLineWidth - 1) + 1;
    absl::StrAppend(&finished, line.substr(0, cut), "\n");
    line.replace(0, cut, kChoiceColumn, ' ');
  }
  bool must_break = !finished.empty() || line.size() + 2 > column;
  for (const absl::string_view word : absl::StrSplit(text, ' ', absl::SkipEmpty())) {
    if (must_break || line.size() + 1 + word.size() > kLineWidth) {
      absl::StrAppend(&finished, line, "\n");
      line.clear();
      must_break = false;
    }
    line.resize(std::max(column, line.size() + 1), ' ');
    absl::StrAppend(&line, word);
  }
  return absl::StrCat(finished, line, "\n");
}

}  // namespace

std::string ProgramHelp() {
  std::vector<CommandRegistration> commands = RegisteredCommands();
  std::ranges::sort(commands, {}, [](const CommandRegistration& command) {
    return std::ranges::find(kCommandOrder, command.name);
  });
  std::string help =
      "Count, list and test spherical latin bitrades, on a laptop or a cluster\n\n"
      "Usage: bitrade COMMAND [OPTIONS]\n\nCommands:\n";
  for (const CommandRegistration& command : commands) {
    help += HelpEntry(command.name, command.summary, kCommandColumn);
  }
  return absl::StrCat(
      help, "\nOptions:\n",
      HelpEntry("--help", "Show this help; 'bitrade COMMAND --help' explains a command",
                kCommandColumn),
      HelpEntry("--version", "Show the build, the search rules and the instruction set in use",
                kCommandColumn),
      "\nResults go to standard output, progress and logs to standard error.\n"
      "The exit code is 0 for success, 1 for a failure and 2 for a wrong call.\n");
}

std::string CommandHelp(const CommandRegistration& command, const Flags& flags) {
  std::string usage = "Usage: bitrade " + command.name;
  std::string arguments;
  std::string options;
  for (const Flag& flag : flags.all()) {
    const bool positional = !flag.name.starts_with("-");
    std::string term = flag.name;
    if (!positional && !flag.value_name.empty()) absl::StrAppend(&term, " ", flag.value_name);
    if (flag.required || positional) {
      absl::StrAppend(&usage, " ", flag.required ? term : "[" + term + "]");
    }
    std::string text = flag.help;
    if (flag.repeatable) text += " (may be repeated)";
    if (!flag.default_text.empty()) absl::StrAppend(&text, " (default: ", flag.default_text, ")");
    (positional ? arguments : options) += HelpEntry(term, text, kFlagColumn);
  }
  std::string help = absl::StrCat(command.summary, "\n\n", usage, " [OPTIONS]\n");
  if (!arguments.empty()) absl::StrAppend(&help, "\nArguments:\n", arguments);
  absl::StrAppend(&help, "\nOptions:\n", options,
                  HelpEntry("--help", "Show this help", kFlagColumn));
  if (!command.details.empty()) {
    absl::StrAppend(&help, "\n", command.details, command.details.ends_with('\n') ? "" : "\n");
  }
  return help;
}

absl::StatusOr<std::string> VersionText() {
  const auto instruction_set = InstructionSetFlag().Get();
  if (!instruction_set.ok()) return instruction_set.status();
  std::string text = absl::StrCat(
      "bitrade ", BuildName(), "\nsearch rules: species ", LatestRule(Engine::kSpecies), ", paper ",
      LatestRule(Engine::kPaper), "\ninstruction set: ", ToString(*instruction_set), "\n");
  for (const NamedFilter& filter : NamedFilters()) {
    absl::StrAppend(&text, "filter: ", std::string(filter.name), ", version ", filter.version, ": ",
                    std::string(filter.description), "\n");
  }
  return text;
}

}  // namespace bitrade
