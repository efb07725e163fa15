#include "common/formats/guessing/table_reading.h"

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/formats/text/characters.h"

namespace bitrade::formats {
namespace {

using Pair = std::array<WrittenTable, 2>;
using Reading = absl::StatusOr<LabelledBitrade>;

absl::Status WithNote(const absl::Status& status, const std::string& note) {
  return {status.code(), absl::StrCat(status.message(), note)};
}

bool SameCells(std::span<const Cell> a, std::span<const Cell> b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Cell& x, const Cell& y) {
    return x.column == y.column && x.text == y.text;
  });
}

// Numbers come first, by value.
struct SymbolOrder {
  bool operator()(const std::string& a, const std::string& b) const {
    const auto key = [](const std::string& text) {
      return std::pair<unsigned, const std::string&>(ParseNumber(text).value_or(-1), text);
    };
    return key(a) < key(b);
  }
};
using Numbering = std::map<std::string, int, SymbolOrder>;

void NumberInOrder(Numbering& numbering, std::vector<std::string>& labels) {
  for (auto& [label, number] : numbering) {
    number = static_cast<int>(labels.size());
    labels.push_back(label);
  }
}

// The labels round the edge of a table. Either may be empty.
struct Margins {
  std::vector<std::string> rows;
  std::map<int, std::string> columns;
  int first_column = 0;
};

// The column of the first cells of the rows from `top`, if they are the same in both squares and
// differ from row to row, as labels do.
std::optional<int> SideColumn(const Pair& pair, size_t top) {
  const std::vector<Row>& rows = pair[0].rows;
  if (rows.size() != pair[1].rows.size() || rows.size() < top + 2) return std::nullopt;
  std::set<std::string> seen;
  for (size_t i = top; i < rows.size(); ++i) {
    const std::vector<Cell>& mine = rows[i].cells;
    const std::vector<Cell>& theirs = pair[1].rows[i].cells;
    if (mine.empty() || theirs.empty() || !SameCells({&mine[0], 1}, {&theirs[0], 1}) ||
        mine[0].column != rows[top].cells[0].column || !seen.insert(mine[0].text).second) {
      return std::nullopt;
    }
  }
  return rows[top].cells[0].column;
}

// The texts of the first square from row `top` on, to the right of column `side`.
std::set<std::string> Body(const Pair& pair, size_t top, int side) {
  std::set<std::string> symbols;
  for (const Row& row : std::span(pair[0].rows).subspan(top)) {
    for (const Cell& cell : row.cells) {
      if (cell.column > side) symbols.insert(cell.text);
    }
  }
  return symbols;
}

// The labels in `header` without its corner, if that is empty or is no symbol.
std::optional<std::vector<Cell>> ColumnLabels(std::vector<Cell> header, bool lacks_corner, int side,
                                              const std::set<std::string>& symbols) {
  for (Cell& cell : header) cell.column += lacks_corner ? 1 : 0;
  if (!header.empty() && header[0].column <= side) {
    if (symbols.contains(header[0].text)) return std::nullopt;
    header.erase(header.begin());
  }
  std::set<std::string> distinct;
  for (const Cell& cell : header) distinct.insert(cell.text);
  if (header.size() < 2 || distinct.size() != header.size()) return std::nullopt;
  return header;
}

// Column labels over row labels in column `side`: the first row if `top` is 1, or else the heading.
std::map<int, std::string> CommonHeader(const Pair& pair, size_t top, int side) {
  const std::set<std::string> symbols = Body(pair, top, side);
  std::array<std::optional<std::vector<Cell>>, 2> labels;
  for (int half = 0; half < 2; ++half) {
    const std::vector<Cell>& header = top == 1 ? pair[half].rows[0].cells : pair[half].heading;
    const Row& last = pair[half].rows.back();
    const bool lacks_corner = last.spaced && !header.empty() && header[0].column == 0 &&
                              header.back().column + 2 == last.width;
    labels[half] = ColumnLabels(header, lacks_corner, side, symbols);
  }
  std::map<int, std::string> columns;
  if (!labels[0] || !labels[1] || !SameCells(*labels[0], *labels[1])) return {};
  for (const Cell& cell : *labels[0]) columns[cell.column] = cell.text;
  for (const WrittenTable& table : pair) {
    for (const Row& row : std::span(table.rows).subspan(top)) {
      if (row.cells.size() > 1 && !columns.contains(row.cells.back().column)) return {};
    }
  }
  return columns;
}

// Two squares that agree along an edge break (R1), so that alone does not make the edge labels.
// It takes labels on both edges, or labels that are no symbols, or a colon or bar after each.
Margins TakeMargins(Pair& pair) {
  for (const size_t top : {1, 0}) {
    const std::optional<int> side = SideColumn(pair, top);
    if (!side) continue;
    Margins margins{{}, CommonHeader(pair, top, *side), *side + 1};
    const std::set<std::string> symbols = Body(pair, top, *side);
    const auto is_label = [&symbols](const Row& row) {
      return row.labelled || !symbols.contains(row.cells[0].text);
    };
    if (margins.columns.empty() &&
        (top == 1 || !std::all_of(pair[0].rows.begin(), pair[0].rows.end(), is_label))) {
      continue;
    }
    for (WrittenTable& table : pair) {
      if (top == 1) table.rows.erase(table.rows.begin());
      margins.rows.clear();
      for (Row& row : table.rows) {
        margins.rows.push_back(row.cells[0].text);
        row.cells.erase(row.cells.begin());
      }
    }
    return margins;
  }
  return {};
}

// Empties the cells that hold `mark`, if it stands in the same cells of both squares, and is either
// twice in a line or the one letter among numbers. Returns what an error should add.
std::string RemoveFiller(const std::string& mark, Pair& pair) {
  std::array<std::vector<std::pair<size_t, int>>, 2> places;
  std::set<size_t> rows;
  std::set<int> columns;
  bool may_be_symbol = ParseNumber(mark).has_value();
  for (int half = 0; half < 2; ++half) {
    for (size_t i = 0; i < pair[half].rows.size(); ++i) {
      const Row& row = pair[half].rows[i];
      if (row.marks > 0) return "";
      for (const Cell& cell : row.cells) {
        if (cell.text != mark) {
          may_be_symbol |= !ParseNumber(cell.text);
          continue;
        }
        places[half].emplace_back(i, cell.column);
        rows.insert(i);
        columns.insert(cell.column);
      }
    }
  }
  if (places[0].empty() || places[0] != places[1]) return "";
  if (may_be_symbol && std::min(rows.size(), columns.size()) == places[0].size()) {
    return absl::StrCat("; if ", mark, " marks an empty cell, write a full stop instead");
  }
  for (WrittenTable& table : pair) {
    for (Row& row : table.rows) {
      std::erase_if(row.cells, [&mark](const Cell& cell) { return cell.text == mark; });
    }
  }
  return absl::StrCat(" (", mark, " was taken to mark an empty cell)");
}

Reading Assemble(const Pair& pair, const Margins& margins) {
  Numbering symbols;
  std::map<int, int> columns;
  for (const WrittenTable& table : pair) {
    for (const Row& row : table.rows) {
      for (const Cell& cell : row.cells) {
        symbols[cell.text];
        columns[cell.column];
      }
    }
  }
  LabelledBitrade draft;
  NumberInOrder(symbols, draft.labels[kSymbol]);
  // People who count symbols from 0 count rows and columns so too.
  const int origin = symbols.contains("0") ? 0 : 1;
  for (auto& [column, number] : columns) {
    number = static_cast<int>(draft.labels[kColumn].size());
    const auto label = margins.columns.find(column);
    draft.labels[kColumn].push_back(label != margins.columns.end()
                                        ? label->second
                                        : absl::StrCat(column - margins.first_column + origin));
  }
  for (int i = 0; i < std::ssize(pair[0].rows); ++i) {
    draft.labels[kRow].push_back(margins.rows.empty() ? absl::StrCat(i + origin) : margins.rows[i]);
    for (int half = 0; half < 2; ++half) {
      const Row& row = pair[half].rows[i];
      draft.row_lines[half].push_back(row.line);
      for (const Cell& cell : row.cells) {
        draft.bitrade.halves[half].push_back({i, columns[cell.column], symbols[cell.text]});
      }
    }
  }
  return Complete(std::move(draft), LinePlace(pair[0].rows[0].line));
}

// A row with more or fewer fields than most, which may be why a reading failed.
std::string FindRaggedRow(const Pair& pair) {
  std::map<int, int> rows_of_width;
  for (const WrittenTable& table : pair) {
    for (const Row& row : table.rows) ++rows_of_width[row.width];
  }
  const int usual =
      std::max_element(rows_of_width.rbegin(), rows_of_width.rend(), [](auto a, auto b) {
        return a.second < b.second;
      })->first;
  for (const WrittenTable& table : pair) {
    for (const Row& row : table.rows) {
      if (!row.spaced || row.width == usual) continue;
      return absl::StrFormat(
          "line %d has %d entries where other rows have %d, so its columns are unclear; write a "
          "full stop in each empty cell",
          row.line, row.width, usual);
    }
  }
  return "";
}

// Takes each cell's column as it is given.
Reading ReadByColumn(Pair pair) {
  for (WrittenTable& table : pair) {
    while (table.rows.size() > 1 && table.rows.back().cells.empty()) table.rows.pop_back();
  }
  if (pair[0].rows.size() != pair[1].rows.size()) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "the squares at lines %d and %d differ in height, with %d and %d rows (a line of words or "
        "of one entry is a title)",
        pair[0].rows[0].line, pair[1].rows[0].line, pair[0].rows.size(), pair[1].rows.size()));
  }
  const Margins margins = TakeMargins(pair);
  std::string note;
  for (const char* mark : {"0", "x", "X"}) {
    if (note.empty()) note = RemoveFiller(mark, pair);
  }
  Reading reading = Assemble(pair, margins);
  if (!absl::IsFailedPrecondition(reading.status())) return reading;
  if (const std::string ragged = FindRaggedRow(pair); !ragged.empty()) {
    return absl::FailedPreconditionError(ragged);
  }
  if (note.empty() && margins.rows.empty() &&
      absl::StrContains(reading.status().message(), "(R1)") &&
      (SameCells(pair[0].rows[0].cells, pair[1].rows[0].cells) || SideColumn(pair, 0))) {
    note = "; if it is a label, give both rows and columns labels, with an empty corner";
  }
  return WithNote(reading.status(), note);
}

// Puts cells that stand one above another in one column, for squares whose empty cells are blank.
// False if the table is not laid out so.
bool Align(WrittenTable& table) {
  std::vector<std::pair<int, int>> spans;
  for (const Row& row : table.rows) {
    if (!row.spaced) return false;
    for (const Cell& cell : row.cells) spans.emplace_back(cell.begin, cell.end);
  }
  std::sort(spans.begin(), spans.end());
  std::vector<int> column_ends;
  for (const auto& [begin, end] : spans) {
    if (column_ends.empty() || begin >= column_ends.back()) column_ends.push_back(end);
    column_ends.back() = std::max(column_ends.back(), end);
  }
  for (Row& row : table.rows) {
    row.spaced = false;
    int last = -1;
    for (Cell& cell : row.cells) {
      const auto found = std::upper_bound(column_ends.begin(), column_ends.end(), cell.begin);
      cell.column = static_cast<int>(found - column_ends.begin());
      if (std::exchange(last, cell.column) == cell.column) return false;
    }
  }
  return true;
}

// Takes each row as "row column symbol". No bitrade with three columns can be read so too, since
// no two of its rows start alike.
Reading ReadAsTriples(const Pair& pair) {
  std::array<Numbering, 3> numbering;
  for (const WrittenTable& table : pair) {
    for (const Row& row : table.rows) {
      if (row.cells.size() != 3 || row.marks > 0) return absl::InvalidArgumentError("");
      for (int c = 0; c < 3; ++c) numbering[c][row.cells[c].text];
    }
  }
  LabelledBitrade draft;
  for (int c = 0; c < 3; ++c) NumberInOrder(numbering[c], draft.labels[c]);
  for (int half = 0; half < 2; ++half) {
    for (const Row& row : pair[half].rows) {
      Entry& entry = draft.bitrade.halves[half].emplace_back();
      for (int c = 0; c < 3; ++c) entry[c] = numbering[c][row.cells[c].text];
    }
  }
  return Complete(std::move(draft), LinePlace(pair[0].rows[0].line));
}

}  // namespace

Reading ReadSquares(const WrittenTable& first, const WrittenTable& second) {
  Reading counted = ReadByColumn({first, second});
  const auto has_marks = [](const Row& row) { return row.marks > 0; };
  if (counted.ok() && std::any_of(first.rows.begin(), first.rows.end(), has_marks)) return counted;

  if (Pair pair = {first, second}; Align(pair[0]) && Align(pair[1])) {
    Reading aligned = ReadByColumn(std::move(pair));
    if (aligned.ok() && !counted.ok()) return aligned;
    if (aligned.ok() && aligned->bitrade != counted->bitrade) {
      return absl::InvalidArgumentError(absl::StrCat(
          LinePlace(first.rows[0].line),
          ": the squares are ambiguous: they are one bitrade if gaps are empty cells and another "
          "if not; write a full stop in each empty cell"));
    }
  }
  if (counted.ok()) return counted;
  Reading triples = ReadAsTriples({first, second});
  const bool are_sets = first.lists_entries && second.lists_entries && first.rows.size() > 3;
  return triples.ok() || (are_sets && absl::IsFailedPrecondition(triples.status())) ? triples
                                                                                    : counted;
}

}  // namespace bitrade::formats
