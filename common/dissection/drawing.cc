#include "common/dissection/drawing.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/dissection/geometry.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

constexpr double kHeight = std::numbers::sqrt3 / 2;  // Of a triangle of side 1.

struct Spot {
  double right = 0;
  double up = 0;
};

// A piece as it is drawn, in the units of the picture.
struct Tile {
  std::array<Spot, 3> corners;
  Spot centre;
  bool points_up = true;
  std::string label;
  double font = 0;  // The label fits inside at this size.
};

Tile TileOf(const Piece& piece, int64_t outer_side, double width) {
  const double scale = width / static_cast<double>(outer_side);
  const double x = scale * static_cast<double>(piece.x);
  const double y = scale * static_cast<double>(piece.y);
  const double side = scale * static_cast<double>(piece.side);
  const auto spot = [](double along, double aslant) {
    return Spot{along + aslant / 2, aslant * kHeight};
  };
  const std::string label = absl::StrCat(std::abs(piece.side));
  // Digits are 0.56 of the font wide and 0.72 high, and the box round them is centred.
  const double fitting = 0.6 * std::abs(side) / (0.56 * static_cast<double>(label.size()) + 0.42);
  return {.corners = {spot(x, y), spot(x + side, y), spot(x, y + side)},
          .centre = spot(x + side / 3, y + side / 3),
          .points_up = piece.side > 0,
          .label = label,
          .font = std::min(fitting, width / 24)};
}

// Lines thin down with the smallest piece, so that they do not hide its label.
double LineWidth(const Dissection& dissection, double width) {
  const double share =
      static_cast<double>(SmallestPiece(dissection)) / static_cast<double>(dissection.side);
  return width * std::clamp(share / 16, 1.0 / 2000, 1.0 / 500);
}

std::string Caption(const Dissection& dissection) {
  const ClassifiedDissection classified = Classify(dissection);
  return absl::StrCat(dissection.size(), " pieces, side ", dissection.side,
                      classified.perfect ? ", perfect" : "",
                      classified.separated ? ", separated" : ", not separated");
}

constexpr double kSvgWidth = 600;
constexpr double kSvgMargin = 28;
constexpr double kSvgCaption = 34;
constexpr int kSvgColumns = 2;

// With the left corner at the origin.
void AppendPanel(const Dissection& dissection, const std::string& caption, std::string& svg) {
  absl::StrAppendFormat(&svg, "<g stroke=\"#24292f\" stroke-width=\"%.2f\">\n",
                        LineWidth(dissection, kSvgWidth));
  std::string labels;
  for (const Piece& piece : dissection.pieces) {
    const Tile tile = TileOf(piece, dissection.side, kSvgWidth);
    const auto [a, b, c] = tile.corners;
    absl::StrAppendFormat(&svg, "<polygon points=\"%.3f,%.3f %.3f,%.3f %.3f,%.3f\" fill=\"%s\"/>\n",
                          a.right, -a.up, b.right, -b.up, c.right, -c.up,
                          tile.points_up ? "#fbe8b8" : "#dcecf9");
    absl::StrAppendFormat(&labels, "<text x=\"%.3f\" y=\"%.3f\" font-size=\"%.3f\">%s</text>\n",
                          tile.centre.right, 0.36 * tile.font - tile.centre.up, tile.font,
                          tile.label);
  }
  absl::StrAppendFormat(&svg, "</g>\n%s<text x=\"%.0f\" y=\"%.0f\" font-size=\"18\">%s</text>\n",
                        labels, kSvgWidth / 2, kSvgCaption - 4, caption);
}

}  // namespace

std::string DrawDissectionsSvg(std::span<const Dissection> dissections) {
  const int count = static_cast<int>(dissections.size());
  const double panel_width = kSvgWidth + kSvgMargin;
  const double panel_height = std::ceil(kSvgWidth * kHeight + kSvgCaption + kSvgMargin);
  const int rows = (count + kSvgColumns - 1) / kSvgColumns;
  const double width = std::min(count, kSvgColumns) * panel_width + kSvgMargin;
  const double height = rows * panel_height + kSvgMargin / 2;
  std::string svg = absl::StrFormat(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="%1$.0f" height="%2$.0f" )"
      R"(viewBox="0 0 %1$.0f %2$.0f" font-family="Helvetica, Arial, sans-serif" role="img" )"
      R"(text-anchor="middle" fill="#24292f" stroke-linejoin="round">)"
      "\n<title>%3$s</title>\n"
      R"(<rect width="%1$.0f" height="%2$.0f" rx="10" fill="#f9fafb"/>)"
      "\n",
      width, height, Plural(count, "triangle dissection"));
  for (int i = 0; i < count; ++i) {
    const int row = i / kSvgColumns;
    absl::StrAppendFormat(&svg, "<g transform=\"translate(%.0f %.0f)\">\n",
                          kSvgMargin + i % kSvgColumns * panel_width,
                          (row + 1) * panel_height - kSvgCaption);
    const std::string number = count == 1 ? "" : absl::StrCat("No. ", i + 1, ": ");
    AppendPanel(dissections[i], number + Caption(dissections[i]), svg);
    svg += "</g>\n";
  }
  return svg + "</svg>\n";
}

std::string DrawDissectionTikz(const Dissection& dissection) {
  constexpr double kWidth = 12 / 2.54 * 72.27;  // In points.
  constexpr double kFont = 10;
  std::string tikz = absl::StrFormat(
      "%% %s\n\\begin{tikzpicture}[x=1pt, y=1pt, line width=%.2fpt, line join=round,\n"
      "    inner sep=0pt, font=\\fontsize{10}{12}\\selectfont]\n",
      Caption(dissection), LineWidth(dissection, kWidth));
  for (const Piece& piece : dissection.pieces) {
    const Tile tile = TileOf(piece, dissection.side, kWidth);
    const auto [a, b, c] = tile.corners;
    // TeX cannot invert a much smaller scale.
    const double scale = std::max(tile.font / kFont, 0.02);
    absl::StrAppendFormat(&tikz,
                          "  \\draw[fill=%s] (%.3f,%.3f) -- (%.3f,%.3f) -- (%.3f,%.3f) -- cycle;\n"
                          "  \\node[scale=%.3f] at (%.3f,%.3f) {%s};\n",
                          tile.points_up ? "black!10" : "white", a.right, a.up, b.right, b.up,
                          c.right, c.up, scale, tile.centre.right, tile.centre.up, tile.label);
  }
  return tikz + "\\end{tikzpicture}";
}

}  // namespace bitrade
