#include "common/drawing/tikz.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/formats/text/latex_text.h"
#include "common/formats/writer.h"

namespace bitrade {
namespace {

// In points, for labels at 10 pt.
constexpr double kTikzRadius = 8;
constexpr double kLeastSide = 180;
constexpr double kGreatestSide = formats::kLatexLinePoints - 3 * kTikzRadius;
constexpr double kMaxLabelInTikzVertex = 18;

// The three kinds of vertex differ in print without colour too.
constexpr absl::string_view kStyles = R"(  first/.style={fill=yellow!30!orange!25},
  row/.style={vertex, rectangle, fill=white, draw=red!70!black},
  column/.style={vertex, circle, fill=white, draw=blue!70!black},
  symbol/.style={vertex, circle, fill=green!35!black, draw=green!35!black, text=white}]
)";

void AppendSphere(const Sphere& sphere, std::string& out) {
  const formats::Layout& layout = sphere.layout;
  // The picture grows until vertices of full size stand clear of the edges; then they shrink.
  const double side = std::clamp(2.1 * kTikzRadius / layout.clearance, kLeastSide, kGreatestSide);
  const double scale = std::clamp(0.6 * side * layout.clearance / kTikzRadius, 0.02, 1.0);
  absl::StrAppendFormat(
      &out,
      "\\begin{center}\n\\begin{tikzpicture}[x=%.1fpt, y=%.1fpt, line width=%.2fpt, line "
      "join=round,\n"
      "  vertex/.style={scale=%.2f, minimum size=%.0fpt, inner sep=0pt, font=\\footnotesize},\n%s",
      side, side, 0.5 * scale, scale, 1.75 * kTikzRadius, kStyles);
  for (size_t v = 0; v < layout.vertices.size(); ++v) {
    absl::StrAppendFormat(&out, "\\coordinate (v%d) at (%.4f,%.4f);\n", v,
                          layout.vertices[v].real(), layout.vertices[v].imag());
  }
  for (const auto& [row, column, symbol] : layout.first_half) {
    absl::StrAppendFormat(&out, "\\draw[first] (v%d) -- (v%d) -- (v%d) -- cycle;\n", row, column,
                          symbol);
  }
  for (size_t v = 0; v < sphere.vertices.size(); ++v) {
    const auto& [coordinate, label] = sphere.vertices[v];
    const std::string math = absl::StrCat("$", formats::LatexLabel(label), "$");
    if (formats::LatexPoints(label) <= kMaxLabelInTikzVertex) {
      absl::StrAppendFormat(&out, "\\node[%s] at (v%d) {%s};\n", CoordinateName(coordinate), v,
                            math);
      continue;
    }
    // A long label stands over its vertex, and does not widen the picture.
    absl::StrAppendFormat(
        &out,
        "\\node[%s, scale=0.5] at (v%d) {};\n"
        "\\node[vertex, overlay, above=%.1fpt, fill=white, minimum size=0pt] at (v%d) {%s};\n",
        CoordinateName(coordinate), v, 0.7 * scale * kTikzRadius, v, math);
  }
  out += "\\end{tikzpicture}\n\\end{center}\n";
}

}  // namespace

std::string DrawTikz(std::span<const LabelledBitrade> records, FigureParts parts) {
  std::string out =
      "% Needs \\usepackage{tikz}. Rows are squares, columns white discs and symbols dark discs.\n"
      "% Shaded triangles are the entries of the first square.\n";
  for (const LabelledBitrade& record : records) {
    const Figure figure = MakeFigure(record, parts);
    // That format holds any bitrade.
    if (figure.has_squares) AppendRecord(Format::kLatex, record, out).IgnoreError();
    for (const Sphere& sphere : figure.spheres) AppendSphere(sphere, out);
    for (const std::string& omission : figure.omissions) {
      absl::StrAppend(&out, "\\begin{center}\n", omission, "\n\\end{center}\n");
    }
  }
  return out;
}

}  // namespace bitrade
