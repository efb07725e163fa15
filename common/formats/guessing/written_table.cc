#include "common/formats/guessing/written_table.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/strip.h"
#include "common/formats/labelled_bitrade.h"
#include "common/formats/text/characters.h"

namespace bitrade::formats {
namespace {

// Whether `separator` is commoner than the spaces that it would leave inside fields.
bool Separates(char separator, absl::string_view line) {
  if (line.find(separator) == absl::string_view::npos) return false;
  int balance = 0;
  bool quoted = false;
  bool bracketed = false;  // As in the symbol "(0,1)".
  bool in_entity = false;  // As in the symbol "&lt;".
  bool in_field = false;
  bool after_space = false;
  for (const char c : line) {
    if (c == '"') quoted = !quoted;
    if (quoted && c != '"') continue;
    bracketed = c == '(' || (bracketed && c != ')');
    const bool in_symbol = (bracketed && c == ',') || (in_entity && c == ';');
    in_entity = c == '&' || (in_entity && (absl::ascii_isalpha(c) || c == '#'));
    if (c == separator && !in_symbol) {
      ++balance;
      in_field = false;
    } else if (!absl::ascii_isblank(c)) {
      if (in_field && after_space) --balance;
      in_field = true;
    }
    after_space = absl::ascii_isblank(c);
  }
  return balance > 0;
}

// Removes a field from `rest`, up to one of `separators`.
std::string TakeField(absl::string_view& rest, absl::string_view separators) {
  std::string text;
  if (absl::StartsWith(rest, "\"")) {
    // Quotes count only if they enclose the whole field.
    for (size_t at = 1, quote = 0; (quote = rest.find('"', at)) != absl::string_view::npos;) {
      text.append(rest.data() + at, quote - at);
      const absl::string_view after = rest.substr(quote + 1);
      if (after.empty() || after[0] == ' ' || absl::StrContains(separators, after[0])) {
        rest = after;
        if (separators[0] != ' ')
          rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size()));
        return text;
      }
      if (after[0] != '"') break;
      text += '"';
      at = quote + 2;
    }
  }
  text = std::string(rest.substr(0, rest.find_first_of(separators)));
  rest.remove_prefix(text.size());
  return text;
}

void SplitAt(char separator, absl::string_view rest, Row& row) {
  if (separator == '|') absl::ConsumePrefix(&rest, "|");
  do {
    rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size()));
    row.Add(TakeField(rest, {&separator, 1}));
  } while (absl::ConsumePrefix(&rest, {&separator, 1}) || !rest.empty());
}

void SplitAtSpaces(absl::string_view rest, Row& row) {
  constexpr int kTabWidth = 8;
  row.spaced = true;
  for (int position = 0; !rest.empty();) {
    if (absl::ascii_isblank(rest[0])) {
      position += rest[0] == '\t' ? kTabWidth - position % kTabWidth : 1;
      rest.remove_prefix(1);
      continue;
    }
    const bool quoted = rest[0] == '"';
    const int begin = position;
    std::string text = TakeField(rest, " \t");
    position += TextWidth(text);
    // Punctuation after a row's label, between two squares, or at the end of a row.
    if (!quoted && text.find_first_not_of("|:&,;\\") == std::string::npos) {
      row.labelled |= row.width == 1;
      continue;
    }
    if (!quoted && row.width == 0 && (text.back() == ':' || text.back() == '|')) {
      text.pop_back();
      row.labelled = true;
    }
    row.Add(text, begin, position);
  }
}

}  // namespace

void Row::Add(absl::string_view text, int begin, int end) {
  text = absl::StripAsciiWhitespace(text);
  // Spreadsheets and NumPy write whole numbers as 1.0 or 1.00e+00.
  std::string whole;
  if (double value = 0; text.find_first_of(".+") != absl::string_view::npos &&
                        absl::SimpleAtod(text, &value) && std::abs(value) < 1e9 &&
                        value == std::trunc(value)) {
    text = whole = std::to_string(static_cast<int>(value));
  }
  if (IsEmptyMark(text)) {
    marks += text.empty() ? 0 : 1;
  } else if (cells.size() <= kMaxTableItems) {
    cells.push_back({width, std::string(text), begin, end});
  }
  ++width;
}

absl::Status WrittenTable::Add(Row row) {
  items += 1 + row.cells.size();
  rows.push_back(std::move(row));
  return items > kMaxTableItems ? TooManyCells(LinePlace(rows.front().line)) : absl::OkStatus();
}

Row SplitRow(absl::string_view line, int64_t line_number) {
  Row row;
  row.line = line_number;
  if (line.size() > 2 && line.rfind('(') == 0 && line.find(')') == line.size() - 1) {
    line = line.substr(1, line.size() - 2);
  }
  for (const char separator : {'\t', ';', ',', '|'}) {
    if (!Separates(separator, line)) continue;
    SplitAt(separator, separator == '|' ? absl::StripAsciiWhitespace(line) : line, row);
    return row;
  }
  // A semicolon ends a row in MATLAB, but in "&lt;" it belongs to a symbol.
  if (absl::EndsWith(line, ";") && !absl::StrContains(line, '&') &&
      line.find(';') == line.size() - 1) {
    line.remove_suffix(1);
  }
  SplitAtSpaces(line, row);
  return row;
}

std::optional<std::pair<std::string, std::string>> SplitOverlay(absl::string_view text) {
  const size_t at = text.find_first_of("/_");
  if (at == absl::string_view::npos) return std::nullopt;
  const absl::string_view first = text.substr(0, at);
  const absl::string_view second =
      absl::StripSuffix(absl::StripPrefix(text.substr(at + 1), "{"), "}");
  for (const absl::string_view symbol : {first, second}) {
    if (!ParseNumber(symbol) && TextWidth(symbol) != 1) return std::nullopt;
  }
  return std::pair(std::string(first), std::string(second));
}

}  // namespace bitrade::formats
