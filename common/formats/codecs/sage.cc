// Statements for Sage that add pairs of LatinSquare objects to a list. The reader takes any rows in
// square brackets: nested lists as in Python and GAP, or matrices as Sage and NumPy print them.

#include <algorithm>
#include <memory>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/guessing/table_pairing.h"
#include "common/formats/text/characters.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade::formats {
namespace {

// Larger squares get a line for each row.
constexpr int kMaxOrderOnOneLine = 40;

class SageScanner {
 public:
  explicit SageScanner(Input& input) : input_(input) {}

  NextTable Next() {
    WrittenTable table;
    while (true) {
      if (at_ == line_.size()) {
        if (!NextLine()) break;
        // Printed matrices have no outer brackets, so a line without a row ends one.
        const bool has_row = line_.find('[') != std::string::npos;
        if (depth_ == 0 && !has_row && !table.rows.empty()) return table;
        continue;
      }
      const char c = line_[at_++];
      if (c == '"') quoted_ = !quoted_;
      if (quoted_ || (c != '[' && c != ']')) {
        if (row_text_) *row_text_ += c;
        if (row_text_ && row_text_->size() > Input::kMaxLineBytes) {
          return TooManyCells(LinePlace(row_line_));
        }
      } else if (c == '[') {
        ++depth_;
        row_text_.emplace();
        row_line_ = input_.line_number();
      } else {
        depth_ = std::max<int64_t>(depth_ - 1, 0);
        if (row_text_) {
          RETURN_IF_ERROR(AddRow(table));
        } else if (!table.rows.empty()) {
          return table;
        }
      }
    }
    if (depth_ > 0) return SyntaxError(LinePlace(input_.line_number()), "a bracket is not closed");
    return table.rows.empty() ? NextTable(std::nullopt) : std::move(table);
  }

 private:
  bool NextLine() {
    at_ = 0;
    quoted_ = false;
    if (row_text_) *row_text_ += ' ';
    const bool found = input_.NextLine(line_);
    Normalize(line_);
    std::replace(line_.begin(), line_.end(), '\'', '"');
    line_.resize(WithoutComment(line_).size());
    return found;
  }

  absl::Status AddRow(WrittenTable& table) {
    Row row = SplitRow(*std::exchange(row_text_, std::nullopt), row_line_);
    if (row.width < 2) return absl::OkStatus();  // An empty list, or an index.
    if (depth_ > 0 || table.rows.empty() || table.rows.back().line != row.line) {
      return table.Add(std::move(row));
    }
    // Sage prints a pair of matrices side by side.
    Row joined = std::move(table.rows.back());
    table.rows.pop_back();
    table.items -= 1 + joined.cells.size();
    for (Cell& cell : row.cells) {
      cell.column += joined.width;
      joined.cells.push_back(std::move(cell));
    }
    joined.width += row.width;
    return table.Add(std::move(joined));
  }

  Input& input_;
  std::string line_;
  size_t at_ = 0;
  bool quoted_ = false;
  int64_t depth_ = 0;
  std::optional<std::string> row_text_;  // What follows the last bracket, if that was an opening.
  int64_t row_line_ = 0;
};

}  // namespace

void AppendSage(const Squares& squares, std::string& out) {
  // Sage wants numbers, so the user's labels go in comments, where they cannot be run.
  for (int c = 0; c < 3; ++c) {
    if (squares.IsNumbered(c)) continue;
    absl::StrAppend(&out, "# ", CoordinateName(c), "s from 0:");
    for (const std::string& label : (*squares.labels)[c]) {
      absl::StrAppend(&out, " ", JsonString(label));
    }
    out += '\n';
  }
  const int order = std::max({squares.shape.rows, squares.shape.columns, squares.shape.symbols});
  const char* before = "bitrades.append((";
  for (const auto& half : squares.halves) {
    absl::StrAppend(&out, std::exchange(before, ", "), "LatinSquare(matrix(ZZ, [");
    auto entry = half.begin();
    for (int row = 0; row < order; ++row) {
      out += row == 0 ? "[" : order > kMaxOrderOnOneLine ? ",\n[" : ", [";
      for (int column = 0; column < order; ++column) {
        const bool filled =
            entry != half.end() && (*entry)[kRow] == row && (*entry)[kColumn] == column;
        AppendNumber(filled ? (*entry++)[kSymbol] : -1, out);
        out += ',';
      }
      out.back() = ']';
    }
    out += "]))";
  }
  out += "))\n";
}

Parser SageParser(Input& input) {
  return PairTables([scanner = std::make_shared<SageScanner>(input)] { return scanner->Next(); });
}

}  // namespace bitrade::formats
