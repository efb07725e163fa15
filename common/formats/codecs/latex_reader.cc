// Reads the bitrades of a LaTeX document: its arrays, tables, matrices and sets of triples, or else
// its permutations. It passes over the rest.

#include <algorithm>
#include <memory>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/guessing/table_pairing.h"
#include "common/formats/text/characters.h"
#include "common/formats/text/latex_text.h"
#include "common/util/status_macros.h"

namespace bitrade::formats {
namespace {

// Commands that show nothing, or only a dot; those whose argument shows nothing; and those that
// only change the look of their argument.
constexpr absl::string_view kBlank =
    R"( \hline \toprule \midrule \bottomrule \cdot \cdotp \bullet \quad \qquad \space \emptyset )"
    R"(\varnothing \square \bf \it \rm \tt \strut \, \; \: \! )"
    R"(\thinspace \enspace \hfill \hfil \centering \small \footnotesize \scriptsize \displaystyle )"
    R"(\bfseries \itshape \left \right \big \bigl \bigr \allowbreak \fi \( \) \endhead )";
constexpr absl::string_view kHiding =
    R"( \phantom \hphantom \vphantom \cline \hspace \color \textcolor \cellcolor \rowcolor )"
    R"(\cmidrule \hhline \noalign \vspace \caption \label )";
constexpr absl::string_view kStyling =
    R"( \mbox \text \textbf \textit \texttt \textrm \emph \mathbf \mathit \mathrm \mathsf \mathtt )"
    R"(\boldsymbol \underline \boxed \fbox \textsf \textsc \bm \mathbb \mathcal \ensuremath )";

bool IsAmong(const std::string& token, absl::string_view commands) {
  return token[0] == '\\' && absl::StrContains(commands, absl::StrCat(" ", token, " "));
}

// How many groups in braces follow the start of a table, or nothing for another environment.
std::optional<int> TableArguments(absl::string_view environment) {
  if (environment == "array" || environment == "tabular" || environment == "longtable") return 1;
  if (environment == "tabular*" || environment == "tabularx") return 2;
  if (absl::EndsWith(environment, "matrix") || absl::EndsWith(environment, "matrix*")) return 0;
  return std::nullopt;
}

// What a token adds to the text of a cell. An unknown command stays as it is.
std::string Shown(const std::string& token) {
  if (token == "~" || token == "\\ " || token == "\\") return " ";
  if (token == "$" || token == "{" || token == "}") return "";
  if (token[0] != '\\') return token;
  if (IsAmong(token, kBlank) || IsAmong(token, kStyling)) return "";
  return CharacterOfCommand(token).value_or(token);
}

class LatexScanner {
 public:
  explicit LatexScanner(Input& input) : input_(input) {}

  NextTable Next() {
    while (Advance()) {
      WrittenTable table;
      if (token_ == "\\begin" && TakeBeginning()) {
        ASSIGN_OR_RETURN(table, TakeTable());
      } else if (token_ == "\\{") {
        ASSIGN_OR_RETURN(table, TakeTriples());
      }
      const auto filled = [](const Row& row) { return !row.cells.empty(); };
      if (std::any_of(table.rows.begin(), table.rows.end(), filled)) return table;
    }
    return std::nullopt;
  }

  // The lines read so far, up to a length that no paper reaches.
  const std::string& transcript() const { return transcript_; }

 private:
  // Sets token_ to the next character or command. The end of a line is a space.
  bool Advance() {
    if (at_ >= line_.size() || line_[at_] == '%') {
      at_ = 0;
      token_ = ' ';
      const bool found = input_.NextLine(line_);
      Normalize(line_);
      constexpr size_t kMaxTranscriptBytes = size_t{4} << 20;
      if (transcript_.size() < kMaxTranscriptBytes) absl::StrAppend(&transcript_, line_, "\n");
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
    const std::optional<int> arguments = TableArguments(environment);
    if (arguments > 0 || environment.ends_with("matrix*")) TakeGroup('[', ']');
    for (int i = 0; i < arguments.value_or(0); ++i) TakeGroup('{', '}');
    return arguments.has_value();
  }

  // Adds what token_ shows to `cell`, and takes any arguments that show nothing.
  void AddShown(std::string& cell) {
    if (IsAmong(token_, kHiding)) {
      TakeGroup('[', ']');
      TakeGroup('{', '}');
    } else if (token_ == "\\multicolumn") {
      TakeGroup('{', '}');
      TakeGroup('{', '}');
    } else if (token_ == "\\ifx") {
      // LatexText puts the real character in the second branch.
      at_ = std::min(line_.find("\\else", at_), line_.size());
      if (at_ < line_.size()) Advance();
    } else if (const auto accent = token_[0] == '\\' ? AccentOfCommand(token_) : std::nullopt) {
      accent_ = *accent;
    } else if (cell.size() <= kMaxLabelBytes) {
      const std::string shown = Shown(token_);
      if (shown.empty() || (shown == " " && (cell.empty() || cell.back() == ' '))) return;
      if (token_ == "_" || token_ == "^") absl::StripTrailingAsciiWhitespace(&cell);
      if (shown != " " || accent_.empty()) cell += shown + std::exchange(accent_, "");
    }
  }

  // Takes a set such as \{(0,0,0), (0,1,1)\}, with a row for each triple. For any other set it
  // stops at the first sign of that, and gives no rows.
  absl::StatusOr<WrittenTable> TakeTriples() {
    WrittenTable table;
    table.lists_entries = true;
    while (Advance()) {
      if (token_ == "(") {
        Row row = TakeTuple();
        if (row.cells.size() != 3 || row.width != 3) return WrittenTable();
        RETURN_IF_ERROR(table.Add(std::move(row)));
      } else if (token_ == "\\}") {
        return table.rows.size() < 4 ? WrittenTable() : table;
      } else if (!absl::StrContains(",; &\\\\", Shown(token_))) {
        return WrittenTable();
      }
    }
    if (table.rows.empty()) return table;
    return SyntaxError(LinePlace(table.rows[0].line), "the set has no closing brace");
  }

  Row TakeTuple() {
    Row row;
    row.line = input_.line_number();
    std::string cell;
    for (int64_t depth = 0; row.width <= 3 && Advance();) {
      depth += token_ == "{" ? 1 : token_ == "}" ? -1 : 0;
      if (depth > 0 || (token_ != "," && token_ != ";" && token_ != ")")) {
        AddShown(cell);
        continue;
      }
      row.Add(std::exchange(cell, ""));
      if (token_ == ")") break;
    }
    return row;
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
      } else if (token_ == "\\\\" || token_ == "\\cr" || token_ == "\\tabularnewline" ||
                 token_ == "\\end") {
        const bool last = token_ == "\\end";
        row.Add(std::exchange(cell, ""));
        if (row.width > 1) RETURN_IF_ERROR(table.Add(std::move(row)));
        if (last) return table;
        row = {};
        TakeGroup('[', ']');
      } else {
        AddShown(cell);
      }
    }
    return SyntaxError(place, "the array has no \\end");
  }

  Input& input_;
  std::string line_;
  size_t at_ = 0;
  std::string token_;
  std::string accent_;  // For the next character.
  std::string transcript_;
};

// A paper often gives one bitrade both as squares and as permutations, so the permutations count
// only if there are no squares.
class LatexReader {
 public:
  explicit LatexReader(Input& input)
      : scanner_(input), parser_(PairTablesOfDocument([this] { return scanner_.Next(); }, input)) {}

  Parsed Next() {
    Parsed next = parser_();
    if (std::exchange(started_, true) || (next.ok() && *next)) return next;
    text_.emplace(scanner_.transcript());
    Parser cycles = CyclesParser(*text_);
    const bool has_squares = absl::IsFailedPrecondition(next.status());
    Parsed first = cycles();
    if (has_squares || (first.ok() ? !*first : !next.ok())) return next;
    parser_ = std::move(cycles);
    return first;
  }

 private:
  LatexScanner scanner_;
  Parser parser_;
  bool started_ = false;
  std::optional<Input> text_;
};

}  // namespace

bool LooksLikeLatex(absl::string_view line) {
  constexpr absl::string_view kBegin = "\\begin{";
  for (size_t at = 0; (at = line.find(kBegin, at)) != absl::string_view::npos;) {
    at += kBegin.size();
    if (TableArguments(line.substr(at, line.find('}', at) - at))) return true;
  }
  return absl::StartsWith(line, "\\documentclass") || absl::StartsWith(line, "\\section") ||
         absl::StrContains(line, "\\{");
}

Parser LatexParser(Input& input) {
  return [reader = std::make_shared<LatexReader>(input)] { return reader->Next(); };
}

}  // namespace bitrade::formats
