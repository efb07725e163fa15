// Two LaTeX arrays with their labels, which need no package. The reader takes the arrays, tables
// and matrices of a document, and passes over the rest.

#include <algorithm>
#include <memory>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/guessing/table_pairing.h"
#include "common/formats/text/characters.h"
#include "common/util/status_macros.h"

namespace bitrade::formats {
namespace {

constexpr absl::string_view kEscapedByBackslash = "#$%&_{}";
constexpr std::array<std::pair<char, absl::string_view>, 6> kEscapedByName = {{
    {'\\', "\\textbackslash"},
    {'^', "\\textasciicircum"},
    {'~', "\\textasciitilde"},
    {'<', "\\textless"},
    {'>', "\\textgreater"},
    {'|', "\\textbar"},
}};

// Commands that show nothing, or only a dot; those whose argument shows nothing; and those that
// only change the look of their argument.
constexpr absl::string_view kBlank =
    R"( \hline \toprule \midrule \bottomrule \cdot \cdotp \bullet \quad \qquad \space \emptyset )"
    R"(\varnothing \square \bf \it \rm \tt \strut \, \; \: \! )";
constexpr absl::string_view kHiding =
    R"( \phantom \hphantom \vphantom \cline \hspace \color \textcolor \cellcolor \rowcolor )";
constexpr absl::string_view kStyling =
    R"( \mbox \text \textbf \textit \texttt \textrm \emph \mathbf \mathit \mathrm \mathsf \mathtt )"
    R"(\boldsymbol \underline \boxed )";

bool IsAmong(const std::string& token, absl::string_view commands) {
  return token[0] == '\\' && absl::StrContains(commands, absl::StrCat(" ", token, " "));
}

bool IsTable(absl::string_view environment) {
  return environment == "array" || environment == "tabular" ||
         absl::EndsWith(environment, "matrix");
}

std::string Escaped(const std::string& label) {
  if (ParseNumber(label) || (label.size() == 1 && absl::ascii_isalpha(label[0]))) return label;
  std::string text = "\\mbox{";
  for (const char c : label) {
    const auto named = std::find_if(kEscapedByName.begin(), kEscapedByName.end(),
                                    [c](const auto& escape) { return escape.first == c; });
    if (named != kEscapedByName.end()) {
      absl::StrAppend(&text, named->second, "{}");
      continue;
    }
    if (absl::StrContains(kEscapedByBackslash, c)) text += '\\';
    text += c;
  }
  return text + '}';
}

// What a token adds to the text of a cell. An unknown command, such as \alpha, stays as it is.
std::string Shown(const std::string& token) {
  if (token == "~" || token == "\\ " || token == "\\") return " ";
  if (token == "$" || IsAmong(token, kBlank) || IsAmong(token, kStyling)) return "";
  if (token[0] != '\\') return token;
  if (absl::StrContains(kEscapedByBackslash, token[1])) return token.substr(1);
  for (const auto& [character, name] : kEscapedByName) {
    if (token == name) return {character};
  }
  return token;
}

class LatexScanner {
 public:
  explicit LatexScanner(Input& input) : input_(input) {}

  NextTable Next() {
    while (Advance()) {
      if (token_ != "\\begin" || !TakeBeginning()) continue;
      ASSIGN_OR_RETURN(WrittenTable table, TakeTable());
      const auto filled = [](const Row& row) { return !row.cells.empty(); };
      if (std::any_of(table.rows.begin(), table.rows.end(), filled)) return table;
    }
    return std::nullopt;
  }

 private:
  // Sets token_ to the next character or command. The end of a line is a space.
  bool Advance() {
    if (at_ >= line_.size() || line_[at_] == '%') {
      at_ = 0;
      token_ = ' ';
      const bool found = input_.NextLine(line_);
      Normalize(line_);
      return found;
    }
    size_t end = at_ + 1;
    if (line_[at_] == '\\' && end < line_.size() && absl::ascii_isalpha(line_[end++])) {
      while (end < line_.size() && absl::ascii_isalpha(line_[end])) ++end;
    }
    token_.assign(line_, at_, end - at_);
    if (token_[0] == '\t') token_[0] = ' ';
    at_ = end;
    return true;
  }

  // Takes a group, if one comes next on this line, and returns the start of its text.
  std::string TakeGroup(char open, char close) {
    const size_t next = line_.find_first_not_of(" \t", at_);
    if (next == std::string::npos || line_[next] != open) return "";
    at_ = next + 1;
    std::string text;
    for (int64_t depth = 1; Advance();) {
      depth += token_[0] == open ? 1 : token_[0] == close ? -1 : 0;
      if (depth == 0) break;
      if (text.size() < kMaxLabelBytes) text += token_;
    }
    return text;
  }

  // Takes what follows \begin. True if a table begins.
  bool TakeBeginning() {
    const std::string environment = TakeGroup('{', '}');
    if (environment == "array" || environment == "tabular") {
      TakeGroup('[', ']');
      TakeGroup('{', '}');
    }
    return IsTable(environment);
  }

  absl::StatusOr<WrittenTable> TakeTable() {
    const std::string place = LinePlace(input_.line_number());
    WrittenTable table;
    Row row;
    std::string cell;
    while (Advance()) {
      if (token_ == "\\begin") {
        // A table with others inside only arranges them.
        if (!TakeBeginning()) continue;
        table = {};
        row = {};
        cell.clear();
      } else if (token_ == "&") {
        if (row.width == 0) row.line = input_.line_number();
        row.Add(std::exchange(cell, ""));
      } else if (token_ == "\\\\" || token_ == "\\cr" || token_ == "\\end") {
        const bool last = token_ == "\\end";
        row.Add(std::exchange(cell, ""));
        if (row.width > 1) RETURN_IF_ERROR(table.Add(std::move(row)));
        if (last) return table;
        row = {};
        TakeGroup('[', ']');
      } else if (IsAmong(token_, kHiding)) {
        TakeGroup('{', '}');
      } else if (token_ != "{" && token_ != "}" && cell.size() <= kMaxLabelBytes) {
        if (token_ != " " || (!cell.empty() && cell.back() != ' ')) cell += Shown(token_);
      }
    }
    return SyntaxError(place, "the array has no \\end");
  }

  Input& input_;
  std::string line_;
  size_t at_ = 0;
  std::string token_;
};

}  // namespace

void AppendLatex(const Squares& squares, std::string& out) {
  const auto [rows, columns, symbol_count] = squares.shape;
  std::vector<std::string> symbols(symbol_count);
  for (int i = 0; i < symbol_count; ++i) symbols[i] = Escaped(squares.Label(kSymbol, i));
  std::string header;
  for (int i = 0; i < columns; ++i) {
    absl::StrAppend(&header, " & ", Escaped(squares.Label(kColumn, i)));
  }
  for (int half = 0; half < 2; ++half) {
    absl::StrAppend(&out, half == 0 ? "\\[\n" : "\\qquad\n", "\\begin{array}{c|",
                    std::string(columns, 'c'), "}\n", half == 0 ? "\\diamond" : "\\otimes", header,
                    " \\\\\n\\hline\n");
    auto entry = squares.halves[half].begin();
    for (int row = 0; row < rows; ++row) {
      out += Escaped(squares.Label(kRow, row));
      for (int column = 0; column < columns; ++column) {
        const bool filled = entry != squares.halves[half].end() && (*entry)[kRow] == row &&
                            (*entry)[kColumn] == column;
        out += " & ";
        out += filled ? std::string_view(symbols[(*entry++)[kSymbol]]) : "~";
      }
      out += row + 1 < rows ? " \\\\\n" : "\n";
    }
    out += "\\end{array}\n";
  }
  out += "\\]\n";
}

bool LooksLikeLatex(absl::string_view line) {
  constexpr absl::string_view kBegin = "\\begin{";
  for (size_t at = 0; (at = line.find(kBegin, at)) != absl::string_view::npos;) {
    at += kBegin.size();
    if (IsTable(line.substr(at, line.find('}', at) - at))) return true;
  }
  return absl::StartsWith(line, "\\documentclass");
}

Parser LatexParser(Input& input) {
  return PairTables([scanner = std::make_shared<LatexScanner>(input)] { return scanner->Next(); });
}

}  // namespace bitrade::formats
