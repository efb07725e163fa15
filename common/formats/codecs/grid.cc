// The two squares as people type them. The reader's job here is to tell rows from titles.

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/guessing/table_pairing.h"
#include "common/formats/text/characters.h"
#include "common/util/status_macros.h"

namespace bitrade::formats {
namespace {

std::string Quoted(const std::string& label) {
  const auto bare = [](char c) { return absl::ascii_isalnum(c) || (c & 0x80) != 0; };
  if (std::all_of(label.begin(), label.end(), bare)) return label;
  return absl::StrCat("\"", absl::StrReplaceAll(label, {{"\"", "\"\""}}), "\"");
}

// The labels of one coordinate as fields of a grid.
std::vector<std::string> Fields(const Squares& squares, int coordinate, int count) {
  std::vector<std::string> fields(count);
  for (int i = 0; i < count; ++i) fields[i] = Quoted(squares.Label(coordinate, i));
  return fields;
}

int Widest(const std::vector<std::string>& fields) {
  int width = 0;
  for (const std::string& field : fields) width = std::max(width, TextWidth(field));
  return width;
}

// Pads each field on the left, and puts a space after it.
void Pad(int width, std::vector<std::string>& fields) {
  for (std::string& field : fields) {
    field.insert(0, width - TextWidth(field), ' ');
    field += ' ';
  }
}

// Whether the reader would give these labels back to rows or columns that have none.
bool AreImplied(const std::vector<std::string>& fields, int origin) {
  return std::all_of(fields.begin(), fields.end(), [&origin](const std::string& field) {
    return ParseNumber(field) == origin++;
  });
}

bool IsNumber(const Cell& cell) { return ParseNumber(cell.text).has_value(); }

// Longer than a letter, and no number.
bool IsWord(const Cell& cell) {
  const absl::string_view text = cell.text;
  return text.size() > 1 && TextWidth(text) > 1 &&
         !std::all_of(
             text.begin() + 1, text.end(),
             [&](char c) { return absl::ascii_isdigit(c) && !absl::ascii_isalpha(text[0]); }) &&
         !SplitOverlay(text);
}

bool HasWord(const Row& row) { return std::any_of(row.cells.begin(), row.cells.end(), IsWord); }

// A line drawn under labels or between squares.
bool IsRule(absl::string_view line) {
  return line.find_first_not_of("-=_+|: \t") == absl::string_view::npos &&
         (absl::StrContains(line, "---") || absl::StrContains(line, "==") ||
          absl::StrContains(line, "___") || absl::StrContains(line, "-+") ||
          absl::StrContains(line, "--|") || absl::StrContains(line, "|-"));
}

// Whether `row` is a title by its own looks, or by those of the rows above it.
bool IsTitle(absl::string_view line, const Row& row, const WrittenTable& above) {
  if (absl::EndsWith(line, ":") || absl::EndsWith(line, "=")) return true;
  if (!row.spaced && row.marks == 0 && row.cells.size() == 1) {
    return above.rows.empty() ? HasWord(row) || row.cells[0].column == 0
                              : HasWord(row) && !HasWord(above.rows.back());
  }
  return above.rows.size() > 1 && row.spaced && row.width != above.rows.back().width &&
         row.marks < 2 && HasWord(row) && !HasWord(above.rows.back());
}

// Finds the titles in a block. A symbol comes in two rows at least, and a title's words in one.
class ProseFinder {
 public:
  explicit ProseFinder(const WrittenTable& block) : rows_(block.rows) {
    for (const Row& row : rows_) {
      for (const Cell& cell : row.cells) ++counts_[cell.text];
    }
    int balance = 0;
    for (const Row& row : rows_) {
      for (const Cell& cell : row.cells) balance += IsAlone(cell) ? 0 : IsWord(cell) ? 1 : -1;
    }
    symbols_are_words_ = balance > 2;
  }

  bool IsProse(size_t index) const {
    const Row& row = rows_[index];
    const Row& middle = rows_[rows_.size() / 2];
    size_t alone = 0;
    size_t words = 0;
    bool has_lone_word = false;
    for (const Cell& cell : row.cells) {
      alone += IsAlone(cell) ? 1 : 0;
      words += IsWord(cell) ? 1 : 0;
      has_lone_word |= IsAlone(cell) && IsWord(cell);
    }
    const size_t cells = row.cells.size();
    if (!has_lone_word || row.marks > 1) {
      // Letters over numbers, or numbers over letters.
      return index == 0 && rows_.size() > 2 && cells > 0 && alone == cells &&
             !middle.cells.empty() && IsNumber(row.cells.back()) != IsNumber(middle.cells.back());
    }
    const bool at_edge = index == 0 || index + 1 == rows_.size();
    if (row.spaced != middle.spaced || (row.spaced && row.width != middle.width)) {
      return at_edge || 2 * alone >= cells;
    }
    // It has the form of a row, and a label or a slip must not make a title of it.
    if (symbols_are_words_) return alone == cells;
    if (!row.spaced) return cells - words < (at_edge && alone == cells ? 2U : 1U);
    return 2 * alone >= cells;
  }

 private:
  bool IsAlone(const Cell& cell) const { return counts_.at(cell.text) == 1; }

  const std::vector<Row>& rows_;
  absl::flat_hash_map<std::string, int> counts_;
  bool symbols_are_words_;
};

// Splits rows like "0.2.4" into characters. Other lines of one entry are titles, and become empty.
absl::Status SplitCompactRows(WrittenTable& block) {
  std::map<std::pair<size_t, char>, int> counts;
  for (const Row& row : block.rows) {
    for (const Cell& cell : row.cells) {
      for (const char c : cell.text) ++counts[{cell.text.size(), c}];
    }
  }
  WrittenTable split;
  for (const Row& row : block.rows) {
    const std::string text = row.cells.empty() ? "" : row.cells[0].text;
    const auto recurs = [&](char c) {
      return (absl::ascii_isalnum(c) || IsEmptyMark({&c, 1})) &&
             counts[{text.size(), c}] > std::count(text.begin(), text.end(), c);
    };
    // Digits and letters give no more than 62 symbols.
    if (text.size() < 2 || text.size() > 256) continue;
    if (3 * std::count_if(text.begin(), text.end(), recurs) < 2 * std::ssize(text)) continue;
    Row characters;
    characters.line = row.line;
    for (const char c : text) characters.Add({&c, 1});
    RETURN_IF_ERROR(split.Add(std::move(characters)));
  }
  block = std::move(split);
  return absl::OkStatus();
}

class GridScanner {
 public:
  explicit GridScanner(Input& input) : input_(input) {}

  NextTable Next() {
    std::string text;
    while (ready_.empty() && input_.NextLine(text)) {
      Normalize(text);
      RETURN_IF_ERROR(TakeLine(WithoutComment(text)));
    }
    if (ready_.empty()) RETURN_IF_ERROR(EndBlock());
    if (ready_.empty()) return std::nullopt;
    WrittenTable table = std::move(ready_.front());
    ready_.pop_front();
    return table;
  }

 private:
  absl::Status TakeLine(absl::string_view line) {
    // A rule under the first row is under labels, and ends nothing.
    if (IsRule(line)) return block_.rows.size() > 1 ? EndBlock() : absl::OkStatus();
    // MATLAB and Julia put brackets round the lines of a matrix.
    if (absl::EndsWith(line, " [") || absl::StartsWith(line, "]")) return EndBlock();
    Row row = SplitRow(line, input_.line_number());
    if (row.cells.empty() && row.marks == 0) return EndBlock();
    if (IsTitle(line, row, block_)) return EndBlock();
    // Alone on a line, "2.0" is three cells and not a number.
    if (row.width == 1) row.cells = {{0, std::string(absl::StripAsciiWhitespace(line))}};
    if (!block_.rows.empty() && (row.width == 1) != (block_.rows.back().width == 1)) {
      RETURN_IF_ERROR(EndBlock());
    }
    return block_.Add(std::move(row));
  }

  // Cuts the lines since the last break into tables, at the titles among them.
  absl::Status EndBlock() {
    WrittenTable block = std::exchange(block_, {});
    if (block.rows.empty()) return absl::OkStatus();
    if (block.rows[0].width == 1) RETURN_IF_ERROR(SplitCompactRows(block));
    const ProseFinder finder(block);
    std::vector<bool> prose(block.rows.size());
    for (size_t i = 0; i < prose.size(); ++i) prose[i] = finder.IsProse(i);

    WrittenTable table;
    const auto finish = [&] {
      const auto filled = [](const Row& row) { return !row.cells.empty(); };
      if (std::any_of(table.rows.begin(), table.rows.end(), filled)) {
        ready_.push_back(std::move(table));
      }
      table = {};
    };
    for (size_t i = 0; i < prose.size(); ++i) {
      if (prose[i]) {
        finish();
        table.heading = std::move(block.rows[i].cells);
      } else {
        RETURN_IF_ERROR(table.Add(std::move(block.rows[i])));
      }
    }
    finish();
    return absl::OkStatus();
  }

  Input& input_;
  WrittenTable block_;
  std::deque<WrittenTable> ready_;
};

}  // namespace

void AppendGrid(const Squares& squares, std::string& out) {
  const auto [row_count, column_count, symbol_count] = squares.shape;
  std::vector<std::string> symbols = Fields(squares, kSymbol, symbol_count);
  std::vector<std::string> rows;
  std::vector<std::string> columns;
  if (squares.labels != nullptr) {
    rows = Fields(squares, kRow, row_count);
    columns = Fields(squares, kColumn, column_count);
    const int origin = symbols.front() == "0" ? 0 : 1;
    if (AreImplied(rows, origin) && AreImplied(columns, origin)) rows = columns = {};
  }
  symbols.emplace_back(".");
  const int width = std::max(Widest(symbols), Widest(columns));
  Pad(width, symbols);
  Pad(width, columns);
  if (!rows.empty()) rows.emplace_back("*");
  Pad(Widest(rows), rows);

  for (const auto& half : squares.halves) {
    if (!rows.empty()) {
      absl::StrAppend(&out, rows.back(), "| ");
      for (const std::string& column : columns) out += column;
      out.back() = '\n';
    }
    auto entry = half.begin();
    for (int row = 0; row < row_count; ++row) {
      if (!rows.empty()) absl::StrAppend(&out, rows[row], "| ");
      for (int column = 0; column < column_count; ++column) {
        const bool filled =
            entry != half.end() && (*entry)[kRow] == row && (*entry)[kColumn] == column;
        out += symbols[filled ? (*entry++)[kSymbol] : symbol_count];
      }
      out.back() = '\n';
    }
    out += '\n';
  }
  out += '\n';
}

Parser GridParser(Input& input) {
  return PairTables([scanner = std::make_shared<GridScanner>(input)] { return scanner->Next(); });
}

}  // namespace bitrade::formats
