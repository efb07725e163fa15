// A line with the shape, then for each half a line with its size and a line for each entry.

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/text/characters.h"
#include "common/util/status_macros.h"

namespace bitrade::formats {
namespace {

void AppendLine(const std::array<int, 3>& numbers, std::string& out) {
  for (const int number : numbers) {
    AppendNumber(number, out);
    out += ' ';
  }
  out.back() = '\n';
}

// Nothing unless `line` is `count` numbers, which is at most three.
std::optional<Entry> ParseNumbers(std::string line, size_t count) {
  Normalize(line);
  Entry numbers{};
  size_t found = 0;
  for (const absl::string_view word :
       absl::StrSplit(line, absl::ByAnyChar(" \t,;\"()"), absl::SkipEmpty())) {
    const std::optional<int> number = ParseNumber(word);
    if (!number || found == count) return std::nullopt;
    numbers[found++] = *number;
  }
  return found == count ? std::optional(numbers) : std::nullopt;
}

bool IsHeading(const std::string& line) {
  return !absl::ascii_isdigit(line.front()) && !ParseNumbers(line, 3) && !ParseNumbers(line, 1);
}

absl::StatusOr<Entry> ReadNumbers(Input& input, size_t count, const char* expected) {
  std::string line;
  const bool found = NextDataLine(input, line);
  if (const auto numbers = ParseNumbers(line, count)) return *numbers;
  return SyntaxError(LinePlace(input.line_number()),
                     absl::StrCat("expected ", expected, ", not ",
                                  found ? Excerpt(line) : "the end of the input"));
}

}  // namespace

void AppendTriples(const Squares& squares, std::string& out) {
  AppendLine({squares.shape.rows, squares.shape.columns, squares.shape.symbols}, out);
  for (const auto& half : squares.halves) {
    AppendNumber(static_cast<int>(half.size()), out);
    out += '\n';
    for (const Entry& entry : half) AppendLine(entry, out);
  }
}

bool LooksLikeTriples(std::span<const std::string> lines) {
  const auto first = std::find_if_not(lines.begin(), lines.end(), IsHeading);
  if (lines.end() - first < 2 || !ParseNumbers(first[0], 3)) return false;
  return ParseNumbers(first[1], 1) && (lines.end() - first == 2 || ParseNumbers(first[2], 3));
}

Parsed ReadTriples(Input& input) {
  std::string line;
  do {
    if (!NextDataLine(input, line)) return std::nullopt;
  } while (IsHeading(line));
  const std::string place = LinePlace(input.line_number());
  const std::optional<Entry> shape = ParseNumbers(line, 3);
  if (!shape) return SyntaxError(place, "expected \"rows columns symbols\", not " + Excerpt(line));

  LabelledBitrade draft;
  // Numbers may run from 0 or from 1, but not from 0 up to the count itself.
  std::array<std::pair<int, int>, 3> range{{{1, 0}, {1, 0}, {1, 0}}};
  for (std::vector<Entry>& half : draft.bitrade.halves) {
    ASSIGN_OR_RETURN(const Entry size, ReadNumbers(input, 1, "the number of cells"));
    if (size[0] > kMaxCells) return TooManyCells(LinePlace(input.line_number()));
    for (int i = 0; i < size[0]; ++i) {
      ASSIGN_OR_RETURN(const Entry entry, ReadNumbers(input, 3, "\"row column symbol\""));
      for (int c = 0; c < 3; ++c) {
        auto& [low, high] = range[c];
        low = std::min(low, entry[c]);
        high = std::max(high, entry[c]);
        if (high - low < (*shape)[c]) continue;
        return SyntaxError(LinePlace(input.line_number()),
                           absl::StrCat(CoordinateName(c), " ", entry[c], " does not fit the ",
                                        (*shape)[c], " ", CoordinateName(c), "s of ", place));
      }
      half.push_back(entry);
    }
  }
  return Complete(std::move(draft), place);
}

}  // namespace bitrade::formats
