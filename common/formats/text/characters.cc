#include "common/formats/text/characters.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "common/util/text.h"

namespace bitrade::formats {
namespace {

// The ASCII that stands for `code_point`, or nothing if it stays.
std::optional<std::string> Replacement(char32_t code_point) {
  const auto among = [code_point](std::u32string_view set) {
    return set.find(code_point) != std::u32string_view::npos;
  };
  if (among(U"\x1a\u200b\u200e\u200f\u2060\ufeff")) return "";
  if (among(U"\f\v\u00a0\u202f\u3000") || (code_point >= 0x2000 && code_point <= 0x200a)) {
    return " ";
  }
  if (among(U"│┃║")) return "|";
  constexpr char32_t kFullWidthOffset = U'１' - U'1';
  if (code_point >= U'！' && code_point <= U'～') {
    return std::string(1, static_cast<char>(code_point - kFullWidthOffset));
  }
  const bool box_drawing = code_point >= 0x2500 && code_point <= 0x257f;
  if (box_drawing || among(U"−–—‐‑")) return "-";
  return std::nullopt;
}

}  // namespace

int TextWidth(absl::string_view text) {
  int width = 0;
  for (; !text.empty(); ++width) TakeCodePoint(text);
  return width;
}

bool IsPlainText(absl::string_view text) {
  while (!text.empty()) {
    const char32_t c = TakeCodePoint(text);
    const bool control = c < 0x20 || (c >= 0x7f && c < 0xa0) || c == 0x2028 || c == 0x2029;
    if (control || c == 0xfffe || c == 0xffff || c == kNotUtf8) return false;
  }
  return true;
}

std::string Excerpt(absl::string_view text) {
  constexpr int kCharacters = 30;
  absl::string_view rest = text;
  for (int i = 0; i < kCharacters && !rest.empty(); ++i) TakeCodePoint(rest);
  text.remove_suffix(rest.size());
  return '"' + (IsPlainText(text) ? std::string(text) : absl::CHexEscape(text)) +
         (rest.empty() ? "\"" : "...\"");
}

void Normalize(std::string& line) {
  const auto stays = [](char c) { return absl::ascii_isprint(c) || c == '\t'; };
  if (std::all_of(line.begin(), line.end(), stays)) return;
  std::string result;
  for (absl::string_view rest = line; !rest.empty();) {
    const char* start = rest.data();
    const char32_t code_point = TakeCodePoint(rest);
    result += Replacement(code_point).value_or(std::string(start, rest.data()));
  }
  line = std::move(result);
}

absl::string_view WithoutComment(absl::string_view line) {
  const absl::string_view content = absl::StripLeadingAsciiWhitespace(line);
  // A spreadsheet quotes a comment that holds its separator.
  for (const char* start : {"%", "```", "\"# "}) {
    if (absl::StartsWith(content, start)) return {};
  }
  bool quoted = false;
  for (size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"') quoted = !quoted;
    if (quoted || (i > 0 && !absl::ascii_isblank(line[i - 1]))) continue;
    if (line[i] == '#' || line.substr(i, 2) == "//" || line.substr(i, 2) == "% ") {
      line = line.substr(0, i);
    }
  }
  return absl::StripTrailingAsciiWhitespace(line);
}

std::optional<int> ParseNumber(absl::string_view text) {
  if (text.empty() || text.size() > 9) return std::nullopt;
  int number = 0;
  for (const char digit : text) {
    if (!absl::ascii_isdigit(digit)) return std::nullopt;
    number = number * 10 + (digit - '0');
  }
  return number;
}

void AppendNumber(int number, std::string& out) {
  std::array<char, 12> digits{};
  const char* end = std::to_chars(digits.begin(), digits.end(), number).ptr;
  // For a digit or two, this is faster than append().
  for (const char* digit = digits.data(); digit != end; ++digit) out += *digit;
}

bool IsEmptyMark(absl::string_view text) {
  if (text.find_first_not_of(".-_*~? ") == absl::string_view::npos) return true;
  if (absl::ascii_isdigit(text.front())) return false;
  // The single bytes are the dots and dashes of Windows code pages.
  static constexpr std::array<absl::string_view, 21> kMarks = {
      "-1", "NA", "N/A", "#N/A", "<NA>", "NaN",  "None", "null", "fail", "·",   "•",
      "⋅",  "∙",  "∅",   "□",    "∗",    "\x95", "\x96", "\x97", "\xa0", "\xb7"};
  return std::any_of(kMarks.begin(), kMarks.end(),
                     [text](absl::string_view mark) { return absl::EqualsIgnoreCase(text, mark); });
}

}  // namespace bitrade::formats
