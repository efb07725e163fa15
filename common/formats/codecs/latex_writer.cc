// Two LaTeX arrays with their labels, which need no package and fit the page: side by side, or one
// under the other, or in small type. Squares that no page could hold become two sets of triples.

#include <algorithm>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/text/latex_text.h"

namespace bitrade::formats {
namespace {

struct Style {
  const char* commands;
  double scale;       // Of the characters.
  double separation;  // On each side of a column, in points.
  int max_rows;       // On a page, at any of the article class's sizes.
};

// The first that fits is used.
constexpr std::array<Style, 3> kStyles = {{
    {"", 1, 5, 34},
    {R"(\setlength{\arraycolsep}{2pt})", 1, 2, 34},
    {R"(\scriptsize\setlength{\arraycolsep}{1.5pt})", 0.8, 1.5, 52},
}};

constexpr double kCornerPoints = 8;
constexpr double kQquadPoints = 20;

// The labels as LaTeX, and the width that they give to a square without its separations.
struct SetLabels {
  explicit SetLabels(const Squares& squares) {
    const std::array counts = {squares.shape.rows, squares.shape.columns, squares.shape.symbols};
    std::array<std::vector<double>, 3> widths;
    for (int c = 0; c < 3; ++c) {
      for (int i = 0; i < counts[c]; ++i) {
        const std::string label = squares.Label(c, i);
        text[c].push_back(LatexLabel(label));
        widths[c].push_back(LatexPoints(label));
      }
    }
    // A column has the same symbols in both squares.
    std::vector<double>& columns = widths[kColumn];
    for (const auto& [row, column, symbol] : squares.halves[0]) {
      columns[column] = std::max(columns[column], widths[kSymbol][symbol]);
    }
    points = std::accumulate(columns.begin(), columns.end(),
                             std::max(kCornerPoints, std::ranges::max(widths[kRow])));
  }

  Labels text;
  double points;
};

void AppendLatexArray(const Squares& squares, int half, const Labels& labels, std::string& out) {
  const auto [rows, columns, symbols] = squares.shape;
  absl::StrAppend(&out, "\\begin{array}{c|", std::string(columns, 'c'), "}\n",
                  half == 0 ? "\\diamond" : "\\otimes");
  for (const std::string& label : labels[kColumn]) absl::StrAppend(&out, " & ", label);
  out += " \\\\\n\\hline\n";
  auto entry = squares.halves[half].begin();
  for (int row = 0; row < rows; ++row) {
    out += labels[kRow][row];
    for (int column = 0; column < columns; ++column) {
      const bool filled = entry != squares.halves[half].end() && (*entry)[kRow] == row &&
                          (*entry)[kColumn] == column;
      out += " & ";
      out += filled ? std::string_view(labels[kSymbol][(*entry++)[kSymbol]]) : "~";
    }
    out += row + 1 < rows ? " \\\\\n" : "\n";
  }
  out += "\\end{array}\n";
}

// A paragraph, which breaks across lines and pages. Only long labels need a break inside an entry.
void AppendSet(const Squares& squares, int half, const Labels& labels, std::string& out) {
  absl::StrAppend(&out, "\\begin{flushleft}\n$T^", half == 0 ? "\\diamond" : "\\otimes", " = \\{");
  const char* before = "(";
  for (const auto& [row, column, symbol] : squares.halves[half]) {
    const std::array<absl::string_view, 3> parts = {labels[kRow][row], labels[kColumn][column],
                                                    labels[kSymbol][symbol]};
    const char* comma = parts[0].size() + parts[1].size() + parts[2].size() > 20 ? "$, $" : ",";
    absl::StrAppend(&out, std::exchange(before, "$,\n$("), parts[0], comma, parts[1], comma,
                    parts[2], ")");
  }
  out += "\\}$\n\\end{flushleft}\n";
}

}  // namespace

void AppendLatex(const Squares& squares, std::string& out) {
  const SetLabels labels(squares);
  for (const auto& [commands, scale, separation, max_rows] : kStyles) {
    const double points = scale * labels.points + 2 * separation * (squares.shape.columns + 1);
    if (points > kLatexLinePoints || squares.shape.rows > max_rows) continue;
    const bool grouped = *commands != '\0';
    if (grouped) absl::StrAppend(&out, "{", commands, "%\n");
    out += "\\[\n";
    AppendLatexArray(squares, 0, labels.text, out);
    out += 2 * points + kQquadPoints <= kLatexLinePoints ? "\\qquad\n" : "\\]\n\\[\n";
    AppendLatexArray(squares, 1, labels.text, out);
    out += grouped ? "\\]\n\\par}\n" : "\\]\n";
    return;
  }
  for (const int half : {0, 1}) AppendSet(squares, half, labels.text, out);
}

}  // namespace bitrade::formats
