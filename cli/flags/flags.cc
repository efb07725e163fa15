#include "cli/flags/flags.h"

#include <algorithm>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace bitrade {

absl::StatusOr<int64_t> ParseInteger(const std::string& text, int64_t min, int64_t max) {
  int64_t value = 0;
  if (absl::SimpleAtoi(text, &value) && value >= min && value <= max) return value;
  return absl::InvalidArgumentError(
      absl::StrCat("expected a whole number from ", min, " to ", max, ", not '", text, "'"));
}

Flag& Flags::Custom(std::string name, std::string value_name, FlagParser parse, std::string help) {
  return flags_.emplace_back(Flag{.name = std::move(name),
                                  .value_name = std::move(value_name),
                                  .parse = std::move(parse),
                                  .help = std::move(help)});
}

Flag& Flags::Switch(std::string name, bool& target, std::string help) {
  const auto set = [&target](const std::string& /*value*/) {
    target = true;
    return absl::OkStatus();
  };
  return Custom(std::move(name), "", set, std::move(help));
}

Flag& Flags::Text(std::string name, std::string value_name, std::string& target, std::string help) {
  const auto parse = [](const std::string& text) -> absl::StatusOr<std::string> {
    if (text.empty()) return absl::InvalidArgumentError("expected a value, not an empty string");
    return text;
  };
  return Parsed(std::move(name), std::move(value_name), target, parse, std::move(help));
}

Flag& Flags::Choice(std::string name, const std::vector<std::string>& choices, std::string& target,
                    std::string help) {
  const auto parse = [choices](const std::string& text) -> absl::StatusOr<std::string> {
    if (std::ranges::find(choices, text) != choices.end()) return text;
    return absl::InvalidArgumentError(
        absl::StrCat("expected one of ", absl::StrJoin(choices, ", "), ", not '", text, "'"));
  };
  return Parsed(std::move(name), absl::StrJoin(choices, "|"), target, parse, std::move(help))
      .Default(target);
}

Flag& Flags::Time(std::string name, std::chrono::nanoseconds& target, std::chrono::nanoseconds min,
                  std::string help) {
  const auto parse = [min](const std::string& text) -> absl::StatusOr<std::chrono::nanoseconds> {
    auto duration = ParseDuration(text);
    if (!duration.ok() || *duration >= min) return duration;
    return absl::InvalidArgumentError(
        absl::StrCat("expected at least ", FormatDuration(min), ", not '", text, "'"));
  };
  return Parsed(std::move(name), "TIME", target, parse, std::move(help))
      .Default(FormatDuration(target));
}

}  // namespace bitrade
