#include "cli/flags/query_flags.h"

#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/search/filter/filter.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

constexpr int kMaxFilterValue = 1000;
constexpr std::chrono::milliseconds kShortestTimeout(100);

absl::StatusOr<std::vector<std::string>> ParseNames(const std::string& text) {
  std::vector<std::string> names = absl::StrSplit(text, ',');
  for (std::string& name : names) {
    absl::StripAsciiWhitespace(&name);
    if (name.empty()) {
      return absl::InvalidArgumentError(
          "expected names of properties with commas between, as in rows,group");
    }
  }
  return names;
}

absl::Status AddProgram(const std::string& text, Programs& programs) {
  const size_t equals = text.find('=');
  if (equals == 0 || equals == std::string::npos || equals + 1 == text.size()) {
    return absl::InvalidArgumentError("expected NAME=COMMAND, as in ham='python3 ham.py'");
  }
  const std::string name = text.substr(0, equals);
  if (programs.commands.emplace(name, text.substr(equals + 1)).second) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat("the name ", name, " is given twice"));
}

}  // namespace

void DeclareConditionFlags(Flags& flags, Query& query) {
  flags.Text(
      "--where", "EXPRESSION", query.where,
      "Match by properties, as in 'rows <= 5 and not chiral'; 'bitrade properties' lists them");
  flags.Parsed("--shape", "R,C,S", query.shape, ParseShape,
               "Match bitrades with R rows, C columns and S symbols");
  flags.Integer("--min-automorphisms", "K", query.min_automorphisms, 1, kMaxFilterValue,
                "Match bitrades with at least K tau-automorphisms");
  flags.Switch("--four-connected", query.four_connected,
               "Match bitrades whose triangulation is 4-connected");
  flags.Text("--filter", "NAME", query.name, "Match by a test that is compiled into this binary");
}

void DeclareCountByFlag(Flags& flags, Query& query) {
  flags.Parsed("--count-by", "PROPERTY,...", query.count_by, ParseNames,
               "Count the matches by the values of these properties, with an example of each");
}

void DeclareQueryFlags(Flags& flags, Query& query) {
  DeclareConditionFlags(flags, query);
  DeclareCountByFlag(flags, query);
  flags.Switch(
      "--only-matches", query.only_matches,
      "Skip subtrees that can hold no match. This is often far faster, but gives no totals");
  flags.Switch("--dissections", query.dissections,
               "Count triangle dissections, and ask the question of them");
}

void DeclareProgramFlags(Flags& flags, Programs& programs) {
  flags
      .Custom(
          "--property", "NAME=COMMAND",
          [&programs](const std::string& text) { return AddProgram(text, programs); },
          "A property that your own program gives: it reads a bitrade a line, and prints a value a "
          "line")
      .Repeatable();
  flags.Text("--property-format", "FORMAT", programs.format, "How such a program reads bitrades")
      .Default(programs.format);
  const auto parse_timeout =
      [](const std::string& text) -> absl::StatusOr<std::chrono::milliseconds> {
    ASSIGN_OR_RETURN(const auto time, ParseDuration(text));
    if (time >= kShortestTimeout) return std::chrono::ceil<std::chrono::milliseconds>(time);
    return absl::InvalidArgumentError("expected at least " + FormatDuration(kShortestTimeout));
  };
  flags
      .Parsed("--property-timeout", "TIME", programs.timeout, parse_timeout,
              "How long such a program may print nothing before it counts as hung")
      .Default(FormatDuration(programs.timeout));
}

}  // namespace bitrade
