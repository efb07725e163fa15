#include "common/util/duration.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace bitrade {
namespace {

constexpr int64_t kMinute = 60;
constexpr int64_t kHour = 60 * kMinute;
constexpr int64_t kDay = 24 * kHour;
constexpr int64_t kYear = 365 * kDay;

struct Unit {
  const char* names;
  double seconds;
};
constexpr std::array<Unit, 6> kUnits = {{{"ms msec millisecond milliseconds", 1e-3},
                                         {"s sec secs second seconds", 1},
                                         {"m min mins minute minutes", kMinute},
                                         {"h hr hrs hour hours", kHour},
                                         {"d day days", kDay},
                                         {"y year years", kYear}}};

std::optional<double> SecondsIn(absl::string_view unit_name) {
  for (const Unit& unit : kUnits) {
    for (const absl::string_view name : absl::StrSplit(unit.names, ' ')) {
      if (name == unit_name) return unit.seconds;
    }
  }
  return std::nullopt;
}

// Removes and returns the leading characters that are among `characters`, and any spaces round
// them.
absl::string_view Take(absl::string_view& text, absl::string_view characters) {
  text = absl::StripLeadingAsciiWhitespace(text);
  const absl::string_view taken = text.substr(0, text.find_first_not_of(characters));
  text = absl::StripLeadingAsciiWhitespace(text.substr(taken.size()));
  return taken;
}

std::optional<double> ParseWithUnits(absl::string_view text) {
  double seconds = 0;
  for (bool first = true; first || !text.empty(); first = false) {
    double number = 0;
    if (!absl::SimpleAtod(Take(text, "0123456789."), &number)) return std::nullopt;
    if (first && text.empty()) return number;
    const auto unit = SecondsIn(Take(text, "abcdefghijklmnopqrstuvwxyz"));
    if (!unit) return std::nullopt;
    seconds += number * *unit;
  }
  return seconds;
}

// [DAYS-]HOURS:MINUTES:SECONDS. Two fields would be ambiguous.
std::optional<double> ParseClock(const std::string& text) {
  const bool has_days = text.find('-') < text.find(':');
  const std::vector<std::string> fields =
      absl::StrSplit(has_days ? text : "0-" + text, absl::ByAnyChar("-:"));
  if (fields.size() != 4 || std::ranges::count(text, ':') != 2) return std::nullopt;
  return ParseWithUnits(fields[0] + "d" + fields[1] + "h" + fields[2] + "m" + fields[3] + "s");
}

std::string TwoUnits(int64_t seconds, int64_t large, const char* large_name, int64_t small,
                     const char* small_name) {
  const int64_t rest = seconds % large / small;
  return absl::StrCat(seconds / large, large_name,
                      rest == 0 ? "" : absl::StrCat(" ", rest, small_name));
}

}  // namespace

absl::StatusOr<std::chrono::nanoseconds> ParseDuration(const std::string& text) {
  const auto seconds = text.find(':') == std::string::npos
                           ? ParseWithUnits(absl::AsciiStrToLower(text))
                           : ParseClock(text);
  if (!seconds || *seconds > 10 * kYear) {
    return absl::InvalidArgumentError(absl::StrCat(
        "expected a time such as 30s, 2m or 1h30m, up to ten years, not '", text, "'"));
  }
  return std::chrono::round<std::chrono::nanoseconds>(std::chrono::duration<double>(*seconds));
}

std::string FormatDuration(std::chrono::duration<double> duration) {
  const double exact = std::clamp(duration.count(), 0.0, 1e18);
  if (exact == 0) return "0s";
  if (exact < 0.9995) return absl::StrCat(std::lround(exact * 1000), "ms");
  if (exact < 10) return absl::StrCat(std::round(exact * 10) / 10, "s");
  const int64_t seconds = std::llround(exact);
  if (seconds < kMinute) return absl::StrCat(seconds, "s");
  if (seconds < kHour) return TwoUnits(seconds, kMinute, "m", 1, "s");
  if (seconds < kDay) return TwoUnits(seconds, kHour, "h", kMinute, "m");
  if (seconds < kYear) return TwoUnits(seconds, kDay, "d", kHour, "h");
  return TwoUnits(seconds, kYear, "y", kDay, "d");
}

}  // namespace bitrade
