// Reads rows in brackets of any kind, which is the input format "sage": nested lists, tuples and
// sets as in Python, GAP and papers, or matrices as Sage and NumPy print them.

#include <algorithm>
#include <deque>
#include <memory>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/guessing/table_pairing.h"
#include "common/formats/text/characters.h"
#include "common/util/status_macros.h"

namespace bitrade::formats {
namespace {

// The insides of the tuples in "(0, 1), (1, 0)". None if `text` holds anything else.
std::vector<absl::string_view> SplitTuples(absl::string_view text) {
  std::vector<absl::string_view> tuples;
  while (!(text = absl::StripLeadingAsciiWhitespace(text)).empty()) {
    const size_t end = text.find(')');
    if (text[0] != '(' || end == absl::string_view::npos) return {};
    tuples.push_back(text.substr(1, end - 1));
    text = absl::StripLeadingAsciiWhitespace(text.substr(end + 1));
    if (!text.empty() && text[0] != ',' && text[0] != ';') return {};
    text.remove_prefix(text.empty() ? 0 : 1);
  }
  return tuples;
}

Row SplitList(absl::string_view inside, int64_t line) {
  std::string text(inside);
  std::ranges::replace(text, '\n', ' ');
  // Papers write an entry as (row, column; symbol).
  if (absl::StrContains(text, ',')) std::ranges::replace(text, ';', ',');
  return SplitRow(text, line);
}

// The 2 of "matrix(ZZ, 2, 3, ", after which one list holds all the rows; or else 0.
int RowsNamedBefore(absl::string_view before) {
  constexpr size_t kLongestCall = 40;
  before.remove_prefix(before.size() - std::min(before.size(), kLongestCall));
  const size_t call = before.rfind("atrix(");
  if (call == absl::string_view::npos || before.find('[', call) < before.size()) return 0;
  for (const absl::string_view word : absl::StrSplit(before.substr(call + 6), ',')) {
    if (const auto rows = ParseNumber(absl::StripAsciiWhitespace(word))) return *rows;
  }
  return 0;
}

class BracketScanner {
 public:
  explicit BracketScanner(Input& input) : input_(input) {}

  NextTable Next() {
    while (ready_.empty() && !ended_) {
      if (at_ < line_.size()) {
        RETURN_IF_ERROR(TakeCharacter(line_[at_++]));
        continue;
      }
      ended_ = !NextLine();
      if (ended_ && !open_.empty()) {
        return SyntaxError(LinePlace(input_.line_number()), "a bracket is not closed");
      }
      // Printed matrices have no outer brackets, so a line without a row ends one.
      if (open_.empty() && line_.find('[') == std::string::npos) EndTable();
    }
    if (ready_.empty()) return std::nullopt;
    WrittenTable table = std::move(ready_.front());
    ready_.pop_front();
    return table;
  }

 private:
  bool NextLine() {
    at_ = 0;
    quoted_ = false;
    if (list_) *list_ += '\n';
    const bool found = input_.NextLine(line_);
    Normalize(line_);
    std::replace(line_.begin(), line_.end(), '\'', '"');
    line_.resize(WithoutComment(line_).size());
    return found;
  }

  absl::Status TakeCharacter(char c) {
    if (c == '"') quoted_ = !quoted_;
    if (!quoted_ && Opens(c)) {
      if (open_.size() > Input::kMaxLineBytes) return TooManyCells(LinePlace(list_line_));
      open_ += c;
      if (list_) outer_line_ = list_line_;
      list_rows_ = RowsNamedBefore(absl::string_view(line_).substr(0, at_ - 1));
      list_.emplace();
      list_line_ = input_.line_number();
      tuple_depth_ = 0;
    } else if (!quoted_ && Closes(c)) {
      if (!open_.empty()) open_.pop_back();
      if (list_) return AddList(*std::exchange(list_, std::nullopt));
      EndTable();
    } else if (list_) {
      if (!quoted_) tuple_depth_ += c == '(' ? 1 : c == ')' ? -1 : 0;
      *list_ += c;
      if (list_->size() > Input::kMaxLineBytes) return TooManyCells(LinePlace(list_line_));
    } else if (c == ',') {
      after_comma_ = true;
    } else if (c == ')' && !table_.rows.empty() && table_.rows.back().spaced) {
      EndTable();  // It ends a printed tuple of matrices.
    }
    return absl::OkStatus();
  }

  // A round bracket counts only if it starts a tuple of tuples, since others belong to calls.
  bool Opens(char c) const {
    if (c != '(') return c == '[' || c == '{';
    const size_t next = line_.find_first_not_of(' ', at_);
    if (next == std::string::npos || line_[next] != '(') return false;
    const size_t first = line_.find_first_not_of("( ", next);
    return first != std::string::npos && !absl::ascii_isalpha(line_[first]) && line_[first] != '[';
  }

  bool Closes(char c) const {
    return c == ']' || c == '}' || (c == ')' && open_.ends_with('(') && tuple_depth_ == 0);
  }

  // Takes the inside of brackets that hold no others: a row, or a table of tuples.
  absl::Status AddList(const std::string& inside) {
    const std::vector<absl::string_view> tuples = SplitTuples(inside);
    if (tuples.size() < 2) {
      Row row = SplitRow(absl::StrReplaceAll(inside, {{"\n", " "}}), list_line_);
      const bool is_matrix =
          list_rows_ > 1 && row.width > list_rows_ && row.width % list_rows_ == 0;
      return is_matrix ? AddMatrix(row) : AddRow(std::move(row));
    }
    EndTable();
    table_.lists_entries = true;
    int64_t line = list_line_;
    const char* counted = inside.data();
    for (const absl::string_view tuple : tuples) {
      line += std::count(std::exchange(counted, tuple.data()), tuple.data(), '\n');
      RETURN_IF_ERROR(table_.Add(SplitList(tuple, line)));
    }
    EndTable();
    return absl::OkStatus();
  }

  absl::Status AddMatrix(const Row& all) {
    EndTable();
    const int width = all.width / list_rows_;
    auto cell = all.cells.begin();
    for (int first = 0; first < all.width; first += width) {
      Row row;
      row.line = all.line;
      row.width = width;
      for (; cell != all.cells.end() && cell->column < first + width; ++cell) {
        row.cells.push_back({cell->column - first, cell->text});
      }
      RETURN_IF_ERROR(table_.Add(std::move(row)));
    }
    EndTable();
    return absl::OkStatus();
  }

  absl::Status AddRow(Row row) {
    if (row.width < 2) return absl::OkStatus();  // An empty list, or an index.
    const bool after_comma = std::exchange(after_comma_, false);
    const size_t height = table_.rows.size();
    const bool beside = height > 0 && table_.rows.back().line == row.line;
    // Sage prints a pair of matrices side by side, with a comma between their last rows.
    if (beside && (side_by_side_ || (!after_comma && (open_.empty() || row.line != outer_line_)))) {
      side_by_side_ = true;
      Row joined = std::move(table_.rows.back());
      table_.rows.pop_back();
      table_.items -= 1 + joined.cells.size();
      for (Cell& cell : row.cells) {
        cell.column += joined.width;
        joined.cells.push_back(std::move(cell));
      }
      joined.width += row.width;
      return table_.Add(std::move(joined));
    }
    // Python's print puts the second after the last row of the first.
    if (height == 1) commas_part_rows_ = after_comma;
    if (height > 1 && after_comma && row.spaced && !commas_part_rows_) EndTable();
    return table_.Add(std::move(row));
  }

  void EndTable() {
    side_by_side_ = false;
    if (!table_.rows.empty()) ready_.push_back(std::exchange(table_, {}));
  }

  Input& input_;
  std::string line_;
  size_t at_ = 0;
  bool ended_ = false;
  bool quoted_ = false;

  std::string open_;                 // The brackets that are open.
  std::optional<std::string> list_;  // What follows the last bracket, if that was an opening.
  int64_t list_line_ = 0;
  int list_rows_ = 0;         // If it is a whole matrix.
  int64_t outer_line_ = 0;    // Of the last bracket that held others.
  int64_t tuple_depth_ = 0;   // In list_.
  bool after_comma_ = false;  // Since the last row.

  WrittenTable table_;
  bool side_by_side_ = false;
  bool commas_part_rows_ = false;
  std::deque<WrittenTable> ready_;
};

}  // namespace

Parser SageParser(Input& input) {
  return PairTables(
      [scanner = std::make_shared<BracketScanner>(input)] { return scanner->Next(); });
}

}  // namespace bitrade::formats
