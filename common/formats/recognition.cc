#include "common/formats/recognition.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/text/characters.h"
#include "common/formats/text/latex_text.h"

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
    std::string plain = line;
    RemoveLatexSpacing(plain);
    const std::string text = WithoutSpaces(plain);
    if (HasTouchingCycles(line)) return true;
    const bool is_latex = absl::StrContains(line, "\\") || absl::StrContains(line, '~');
    if (is_latex && absl::StrContains(text, ")(") && !absl::StrContains(line, '&')) return true;
    const size_t at = text.find("=(");
    if (at != std::string::npos && text[at + 2] != '(' && text[at + 2] != '[') ++named;
  }
  return 2 * named >= std::ssize(lines);
}

// Nested lists, tuples or sets, or several rows in brackets.
bool LooksLikeSage(std::span<const std::string> lines) {
  int rows = 0;
  std::string all;
  for (const std::string& line : lines) {
    const std::string text = WithoutSpaces(line);
    const bool is_matrix = absl::StrContains(text, "[[") || absl::StrContains(text, "atrix(");
    if (is_matrix && absl::StrContains(text, ']')) return true;
    const bool opens =
        text.starts_with('[') || absl::StrContains(text, "([") || absl::StrContains(text, "=[");
    if (opens && absl::StrContains(text, ']') &&
        line.find_first_of(" ,", line.find('[')) < line.find(']'))
      ++rows;
    all += text;
  }
  const auto has = [&all](const char* part) { return absl::StrContains(all, part); };
  if ((has("[(") || has("{(") || has("((")) && (has("),(") || has(");("))) return true;
  if ((has("{{") && has("},{")) || ((has("{[") || has("([")) && has("],["))) return true;
  return rows >= 2 && 3 * rows >= std::ssize(lines);
}

// As in "6 ABCD AEFG ... 8 AGB ...": a graph and its dual, with a letter for each edge.
bool LooksLikeDoubleCode(absl::string_view line) {
  const std::vector<absl::string_view> words = absl::StrSplit(line, ' ');
  const size_t vertices = ParseNumber(words[0]).value_or(0);
  if (vertices < 4 || words.size() <= vertices + 1 || !absl::StartsWith(words[1], "AB"))
    return false;
  return ParseNumber(words[vertices + 1]) == words.size() - vertices - 2;
}

}  // namespace

absl::StatusOr<std::optional<Format>> RecogniseBinary(absl::string_view head) {
  if (absl::StartsWith(head, ">>planar_code")) return Format::kPlanarCode;
  if (absl::StartsWith(head, ">>edge_code")) return Format::kEdgeCode;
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
  if (LooksLikePlanarCode(head)) return Format::kPlanarCode;
  if (LooksLikeEdgeCode(head)) return Format::kEdgeCode;
  if (LooksLikeTriplesBinary(head)) return Format::kTriplesBinary;
  return std::nullopt;
}

absl::StatusOr<Format> RecogniseText(absl::string_view head) {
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
  if (LooksLikeSparse6(lines[0])) return Format::kSparse6;
  if (LooksLikeDoubleCode(lines[0])) {
    return absl::InvalidArgumentError("this is plantri's double code; run plantri without -T");
  }
  if (LooksLikeJson(lines)) return Format::kJsonl;
  if (any(LooksLikeLatex)) return Format::kLatex;
  if (any(LooksLikeCanonical)) return Format::kCanonical;
  if (any(LooksLikeAscii)) return Format::kAscii;
  if (LooksLikeTriples(lines)) return Format::kTriples;
  if (LooksLikeCycles(lines)) return Format::kCycles;
  return LooksLikeSage(lines) ? Format::kSage : Format::kGrid;
}

}  // namespace bitrade::formats
