#include "common/formats/recognition.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"

namespace bitrade::formats {
namespace {

// `line` with nothing between its quotes, where a label may look like anything.
std::string WithoutQuoted(const std::string& line) {
  std::string result;
  bool quoted = false;
  for (const char c : line) {
    if (c == '"') quoted = !quoted;
    if (c == '"' || !quoted) result += c;
  }
  return result;
}

std::string WithoutSpaces(std::string text) {
  std::erase_if(text, absl::ascii_isblank);
  return text;
}

bool LooksLikeJson(std::span<const std::string> lines) {
  std::string start;
  for (const std::string& line : lines.first(std::min<size_t>(lines.size(), 3))) {
    start += WithoutSpaces(line);
  }
  return start.starts_with("{\"") || start.starts_with("[{\"") || start.starts_with("{}");
}

// As in "(1,2)(3,4)", but not in "Figure 1(a)(b)".
bool HasTouchingCycles(const std::string& line) {
  for (size_t at = 1; (at = line.find(")(", at)) != std::string::npos; ++at) {
    const size_t before = line.find_last_of("( ,", at);
    const bool lone_point = before != std::string::npos && line[before] == '(';
    if (!lone_point && absl::ascii_isalnum(line[at - 1])) return true;
  }
  return false;
}

// Two cycles that touch, or a named cycle on most lines. One alone may be part of a title, and
// pairs in brackets with spaces between may be symbols.
bool LooksLikeCycles(std::span<const std::string> lines) {
  int named = 0;
  for (const std::string& line : lines) {
    if (HasTouchingCycles(line)) return true;
    if (absl::StrContains(WithoutSpaces(line), "=(")) ++named;
  }
  return 2 * named >= std::ssize(lines);
}

// Nested lists, or several rows in brackets.
bool LooksLikeSage(std::span<const std::string> lines) {
  int rows = 0;
  for (const std::string& line : lines) {
    const std::string text = WithoutSpaces(line);
    if (absl::StrContains(text, "[[") && absl::StrContains(text, ']')) return true;
    const bool bracketed = text.starts_with('[') && absl::StrContains(text, ']');
    if (bracketed && line.find_first_of(" ,") < line.find(']')) ++rows;
  }
  return rows >= 2 && 3 * rows >= std::ssize(lines);
}

}  // namespace

absl::StatusOr<std::optional<Format>> RecogniseBinary(absl::string_view head) {
  if (absl::StartsWith(head, ">>planar_code")) return Format::kPlanarCode;
  constexpr std::array<std::pair<absl::string_view, const char*>, 8> kOthers = {{
      {"\x1f\x8b\x08", "compressed; pipe it through zcat"},
      {"\xfd"
       "7zXZ",
       "compressed; pipe it through xzcat"},
      {"\x28\xb5\x2f\xfd", "compressed; pipe it through zstdcat"},
      {"PK\x03\x04", "a spreadsheet, document or zip archive; save it as CSV or plain text"},
      {"\xd0\xcf\x11\xe0", "a spreadsheet or document; save it as CSV or plain text"},
      {"{\\rtf", "rich text; save it as plain text"},
      {"%PDF-", "a PDF; copy the squares into a text file"},
      {"SQLite format 3", "a database; for a run's bitrades use `bitrade list --db`"},
  }};
  for (const auto& [magic, advice] : kOthers) {
    if (absl::StartsWith(head, magic)) {
      return absl::InvalidArgumentError(absl::StrCat("this is ", advice));
    }
  }
  if (LooksLikeTriplesBinary(head)) return Format::kTriplesBinary;
  return std::nullopt;
}

Format RecogniseText(absl::string_view head) {
  Input input{std::string(head)};
  std::vector<std::string> lines;
  for (std::string line; NextDataLine(input, line);) lines.push_back(WithoutQuoted(line));
  if (lines.empty()) return Format::kGrid;
  const auto any = [&lines](bool (*test)(absl::string_view)) {
    return std::any_of(lines.begin(), lines.end(), test);
  };
  // A word can pass for graph6, so a title must not decide.
  const size_t graphs = std::count_if(lines.begin(), lines.end(), LooksLikeGraph6);
  if (LooksLikeGraph6(lines[0]) && 2 * graphs >= lines.size()) return Format::kGraph6;
  if (LooksLikeJson(lines)) return Format::kJsonl;
  if (any(LooksLikeLatex)) return Format::kLatex;
  if (any(LooksLikeCanonical)) return Format::kCanonical;
  if (any(LooksLikeAscii)) return Format::kAscii;
  if (LooksLikeTriples(lines)) return Format::kTriples;
  if (LooksLikeCycles(lines)) return Format::kCycles;
  return LooksLikeSage(lines) ? Format::kSage : Format::kGrid;
}

}  // namespace bitrade::formats
