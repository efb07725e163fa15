#include "common/formats/text/latex_table.h"

#include <algorithm>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/formats/text/latex_text.h"

namespace bitrade::formats {
namespace {

// A page of the article class holds the first at 10 and 11 pt, and the second at any size.
constexpr size_t kMaxUnbrokenRows = 37;
constexpr size_t kRowsInPiece = 32;

constexpr double kIndentPoints = 15;
constexpr double kSeparationPoints = 6;

// Upright lower-case letters are narrower than LatexPoints allows, since it covers italics too.
double CharacterPoints(char c) {
  if (absl::StrContains(" ,.fijlrst", c)) return 4;
  if (absl::StrContains("acegoz", c)) return 5;
  if (absl::ascii_islower(c)) return c == 'm' || c == 'w' ? 8.4 : 5.6;
  return absl::ascii_isascii(c) ? LatexPoints({&c, 1}) : 4;
}

// The width of what a cell shows, taking a command for one character.
double CellPoints(absl::string_view latex) {
  double points = 0;
  bool in_command = false;
  for (const char c : latex) {
    in_command = c == '\\' || (in_command && absl::ascii_isalpha(c));
    if (c == '\\' || (!in_command && !absl::StrContains("${}", c))) points += CharacterPoints(c);
  }
  return points;
}

// Text that may break inside a long word, such as an expression without spaces.
std::string Paragraph(const std::string& note) {
  constexpr int kMaxUnbroken = 24;
  std::string text;
  int run = 0;
  for (const char c : LatexText(note)) {
    text += c;
    run = c == ' ' ? 0 : run + 1;
    if (run < kMaxUnbroken || (c != ',' && c != '=' && c != ')')) continue;
    text += "\\allowbreak{}";
    run = 0;
  }
  return absl::StrCat("\n{\\raggedright ", text, "\\par}\n");
}

// Commands that bring a table within the line, given the width of its text.
std::string Shrinking(double points, size_t columns) {
  const auto fits = [&](double scale, double separation) {
    return scale * points + 2 * separation * static_cast<double>(columns) <= kLatexLinePoints;
  };
  if (fits(1, kSeparationPoints + kIndentPoints / 2 / static_cast<double>(columns))) return "";
  const char* size = fits(1, 3)      ? ""
                     : fits(0.85, 3) ? "\\footnotesize"
                     : fits(0.8, 3)  ? "\\scriptsize"
                                     : "\\tiny";
  return absl::StrCat(size, "\\setlength{\\tabcolsep}{3pt}\\setlength{\\parindent}{0pt}");
}

}  // namespace

std::string LatexTable(const std::vector<std::string>& headings,
                       const std::vector<std::vector<std::string>>& rows,
                       const std::vector<std::string>& notes) {
  const size_t columns = headings.size();
  double points = 0;
  for (size_t column = 0; column < columns; ++column) {
    double widest = CellPoints(headings[column]);
    for (const auto& row : rows) widest = std::max(widest, CellPoints(row[column]));
    points += widest;
  }
  const std::string shrinking = Shrinking(points, columns);
  const bool is_whole = rows.size() <= kMaxUnbrokenRows;

  std::string text = shrinking.empty() ? "" : absl::StrCat("{", shrinking, "%\n");
  std::span rest(rows);
  while (true) {
    absl::StrAppend(&text, "\\begin{tabular}{", std::string(columns, 'r'), "}\n\\hline\n",
                    absl::StrJoin(headings, " & "), " \\\\\n\\hline\n");
    const auto piece = is_whole ? rest : rest.first(std::min(rest.size(), kRowsInPiece));
    for (const auto& row : piece) absl::StrAppend(&text, absl::StrJoin(row, " & "), " \\\\\n");
    text += "\\hline\n";
    rest = rest.subspan(piece.size());
    if (rest.empty()) break;
    text += "\\end{tabular}\n\n";
  }
  // A note stays in the table, where it cannot be parted from it, unless it needs several lines.
  constexpr size_t kMaxNoteInTable = 60;
  std::string after;
  for (const std::string& note : notes) {
    if (note.size() > kMaxNoteInTable) {
      after += Paragraph(note);
    } else {
      absl::StrAppend(&text, "\\multicolumn{", columns, "}{l}{", LatexText(note), "} \\\\\n");
    }
  }
  return absl::StrCat(text, "\\end{tabular}\n", shrinking.empty() ? "" : "\\par}\n", after);
}

}  // namespace bitrade::formats
