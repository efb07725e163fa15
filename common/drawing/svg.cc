#include "common/drawing/svg.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "common/bitrade/canonical.h"
#include "common/formats/text/characters.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

using formats::Point;
using formats::TextWidth;

// For rows, columns and symbols. They differ for colour-blind readers too, as do the shapes.
constexpr std::array kColours = {"#c8481b", "#0b69b0", "#0a7d5a"};
constexpr std::array kHalfFills = {"#fbe8b8", "#ffffff"};
constexpr const char* kInk = "#24292f";
constexpr const char* kFaintInk = "#59636e";
constexpr const char* kRuling = "#c5ccd3";
constexpr const char* kEmptyFill = "#eceff2";
constexpr const char* kPaper = "#f9fafb";

constexpr double kMargin = 28;
constexpr double kCell = 30;
constexpr double kFont = 14;
constexpr double kCharacter = 0.64 * kFont;  // Wide enough for the usual sans-serif fonts.
constexpr double kRadius = 12;
constexpr int kMaxLabelInVertex = 2;

// Some SVG, and the size of the box that it fills from the origin.
struct Picture {
  void Add(const Picture& part, double x, double y) {
    absl::StrAppendFormat(&svg, "<g transform=\"translate(%.1f %.1f)\">\n%s</g>\n", x, y, part.svg);
    width = std::max(width, x + part.width);
    height = std::max(height, y + part.height);
  }
  void AddBelow(const Picture& part, double gap) { Add(part, 0, height == 0 ? 0 : height + gap); }

  std::string svg;
  double width = 0;
  double height = 0;
};

void AppendText(Point centre, const std::string& text, double size, const char* colour,
                const char* attributes, std::string& svg) {
  absl::StrAppendFormat(
      &svg, "<text x=\"%.2f\" y=\"%.2f\" font-size=\"%.3g\" fill=\"%s\" %s>%s</text>\n",
      centre.real(), centre.imag() + 0.36 * size, size, colour, attributes,
      absl::StrReplaceAll(text, {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}}));
}

constexpr const char* kBoldCentred = R"(text-anchor="middle" font-weight="bold")";

Picture Caption(const std::string& text, double size = kFont, const char* colour = kFaintInk) {
  Picture caption{"", 0.56 * size * TextWidth(text), 1.3 * size};
  AppendText({0, caption.height / 2}, text, size, colour, R"(text-anchor="start")", caption.svg);
  return caption;
}

void AppendRectangle(Point corner, Point size, const char* fill, const char* stroke,
                     std::string& svg) {
  absl::StrAppendFormat(
      &svg,
      "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\" stroke=\"%s\"/>\n",
      corner.real(), corner.imag(), size.real(), size.imag(), fill, stroke);
}

// A square for a row, a disc for a column, and a hexagon for a symbol.
void AppendMarker(int coordinate, Point centre, double radius, std::string& svg) {
  const double x = centre.real();
  const double y = centre.imag();
  if (coordinate == kRow) {
    const double half = 0.88 * radius;
    absl::StrAppendFormat(&svg, R"(<rect x="%.2f" y="%.2f" width="%.2f" height="%.2f" rx="%.2f")",
                          x - half, y - half, 2 * half, 2 * half, half / 2);
  } else if (coordinate == kColumn) {
    absl::StrAppendFormat(&svg, R"(<circle cx="%.2f" cy="%.2f" r="%.2f")", x, y, radius);
  } else {
    const double half = 0.54 * radius;
    const double rise = std::sqrt(3.0) * half;
    absl::StrAppendFormat(&svg, R"(<path d="M%.2f %.2fl%.2f %.2fh%.2fl%.2f %.2f %.2f %.2fh%.2fz")",
                          x - 2 * half, y, half, -rise, 2 * half, half, rise, -half, rise,
                          -2 * half);
  }
  absl::StrAppendFormat(&svg, " fill=\"%s\"/>\n", kColours[coordinate]);
}

double CellWidth(const std::vector<std::string>& labels) {
  double width = kCell;
  for (const std::string& label : labels)
    width = std::max(width, kCharacter * TextWidth(label) + 12);
  return width;
}

Picture DrawSquare(const LabelledBitrade& record, int half) {
  const auto& [rows, columns, symbols] = record.labels;
  const Point cell(std::max(CellWidth(columns), CellWidth(symbols)), kCell);
  const Point origin(CellWidth(rows), kCell);
  const auto at = [&](double row, double column) {
    return origin + Point(column * cell.real(), row * cell.imag());
  };
  const Point end = at(static_cast<double>(rows.size()), static_cast<double>(columns.size()));
  Picture square{"", end.real(), end.imag()};

  AppendRectangle(origin, end - origin, kEmptyFill, kRuling, square.svg);
  std::string ruling;
  for (int row = 0; row < std::ssize(rows); ++row) {
    absl::StrAppendFormat(&ruling, "M%.1f %.1fH%.1f", origin.real(), at(row, 0).imag(), end.real());
    AppendText({origin.real() / 2, at(row + 0.5, 0).imag()}, rows[row], kFont, kColours[kRow],
               kBoldCentred, square.svg);
  }
  for (int column = 0; column < std::ssize(columns); ++column) {
    absl::StrAppendFormat(&ruling, "M%.1f %.1fV%.1f", at(0, column).real(), kCell, end.imag());
    AppendText(at(-0.5, column + 0.5), columns[column], kFont, kColours[kColumn], kBoldCentred,
               square.svg);
  }
  absl::StrAppendFormat(&square.svg, "<path d=\"%s\" stroke=\"%s\"/>\n", ruling, kRuling);
  for (const auto& [row, column, symbol] : record.bitrade.halves[half]) {
    AppendRectangle(at(row, column), cell, kHalfFills[half], kFaintInk, square.svg);
    AppendText(at(row + 0.5, column + 0.5), symbols[symbol], kFont, kColours[kSymbol], kBoldCentred,
               square.svg);
  }
  return square;
}

Picture DrawTriangulation(const Sphere& sphere) {
  const formats::Layout& layout = sphere.layout;
  // The picture grows until vertices of full size stand clear of the edges; then they shrink.
  const double largest = std::max(1600.0, 100 * std::sqrt(layout.first_half.size()));
  const double side = std::clamp(2.1 * kRadius / layout.clearance, 400.0, largest);
  const double radius = std::min(kRadius, 0.48 * side * layout.clearance);
  const double border = kRadius + 2;
  Picture picture{"", side + 2 * border, side * std::sqrt(0.75) + 2 * border};
  const auto at = [&](int v) {
    return Point(border, picture.height - border) + side * std::conj(layout.vertices[v]);
  };

  absl::StrAppendFormat(&picture.svg, "<path d=\"M%.2f %.2fh%.2fL%.2f %.2fz\" fill=\"%s\"/>\n",
                        border, picture.height - border, side, picture.width / 2, border,
                        kHalfFills[1]);
  absl::StrAppendFormat(&picture.svg, "<g fill=\"%s\" stroke=\"%s\" stroke-width=\"%.3g\" %s>\n",
                        kHalfFills[0], kFaintInk, std::max(radius / 10, 0.05),
                        R"(stroke-linejoin="round")");
  for (const auto& [a, b, c] : layout.first_half) {
    absl::StrAppendFormat(&picture.svg, "<polygon points=\"%.3f,%.3f %.3f,%.3f %.3f,%.3f\"/>\n",
                          at(a).real(), at(a).imag(), at(b).real(), at(b).imag(), at(c).real(),
                          at(c).imag());
  }
  picture.svg += "</g>\n";

  for (int v = 0; v < std::ssize(sphere.vertices); ++v) {
    const auto& [coordinate, label] = sphere.vertices[v];
    const Point centre = at(v);
    const double font = kFont * radius / kRadius;
    const int length = TextWidth(label);
    if (length <= kMaxLabelInVertex) {
      AppendMarker(coordinate, centre, radius, picture.svg);
      AppendText(centre, label, font * (length == 1 ? 1 : 0.85), "#fff", kBoldCentred, picture.svg);
      continue;
    }
    // A long label stands beside its vertex, with a halo to part it from the edges.
    const Point start = centre + Point(0.8 * radius, 0);
    AppendMarker(coordinate, centre, 0.6 * radius, picture.svg);
    AppendText(start, label, font, "#fff",
               R"(stroke="#fff" stroke-width="0.3em" stroke-linejoin="round")", picture.svg);
    AppendText(start, label, font, kColours[coordinate], R"(text-anchor="start")", picture.svg);
    picture.width = std::max(picture.width, start.real() + kCharacter * length);
  }
  return picture;
}

Picture DrawKey() {
  Picture key;
  const auto add = [&key](const Picture& sign, const std::string& name) {
    key.Add(sign, key.width == 0 ? 0 : key.width + 18, 0);
    key.Add(Caption(name), key.width + 6, 0);
  };
  for (int coordinate = 0; coordinate < 3; ++coordinate) {
    Picture sign{"", 16, 18};
    AppendMarker(coordinate, {8, 9}, 8, sign.svg);
    add(sign, CoordinateName(coordinate));
  }
  for (int half = 0; half < 2; ++half) {
    add({absl::StrFormat("<path d=\"M0 16h18L9 1z\" fill=\"%s\" stroke=\"%s\"/>\n",
                         kHalfFills[half], kFaintInk),
         18, 18},
        half == 0 ? "first square" : "second square");
  }
  return key;
}

std::string Summary(const Shape& shape, const Tau& tau) {
  const size_t components = ComponentPoints(tau).size();
  std::string summary = "Shape " + ToString(shape);
  if (tau.shape() != shape) summary += " · not separated; its separation is drawn";
  if (components > 1) summary += " · " + Plural(components, "component");
  absl::StrAppend(&summary, " · genus ", Genus(tau));
  if (components > 1) return summary;
  return absl::StrCat(summary, " · τ-automorphism order ", AutomorphismOrder(tau));
}

Picture DrawBody(const LabelledBitrade& record, const Figure& figure, const Picture& graphs) {
  if (!figure.has_squares) return graphs;
  // The squares stand beside the triangulations: one above the other, if there is room for that.
  Picture body = DrawSquare(record, 0);
  if (const Picture second = DrawSquare(record, 1); 2 * second.height < graphs.height + 4 * kCell) {
    body.AddBelow(second, kMargin / 2);
  } else {
    body.Add(second, body.width + kMargin / 2, 0);
  }
  if (graphs.height > 0) {
    body.Add(graphs, body.width + kMargin, std::max(0.0, body.height - graphs.height) / 2);
  }
  return body;
}

Picture DrawPanel(const LabelledBitrade& record, FigureParts parts, const std::string& title) {
  const Figure figure = MakeFigure(record, parts);
  Picture graphs;
  for (const Sphere& sphere : figure.spheres) graphs.AddBelow(DrawTriangulation(sphere), kMargin);
  Picture body = DrawBody(record, figure, graphs);
  if (parts != FigureParts::kAll && figure.omissions.empty()) return body;

  const Tau tau = ToTau(record.bitrade);
  Picture panel = Caption(absl::StrCat(title, " of size ", tau.size()), 20, kInk);
  panel.AddBelow(Caption(Summary(ShapeOf(record.bitrade), tau)), 2);
  panel.AddBelow(body, kMargin / 2);
  if (graphs.height > 0) {
    const Picture key = DrawKey();
    const double centred = body.width - (graphs.width + key.width) / 2;
    panel.Add(key, std::max(0.0, std::min(centred, body.width - key.width)),
              panel.height + kMargin / 2);
  }
  for (const std::string& omission : figure.omissions)
    panel.AddBelow(Caption(omission), kMargin / 2);
  return panel;
}

}  // namespace

std::string DrawSvg(std::span<const LabelledBitrade> records) {
  return DrawSvg(records, FigureParts::kAll);
}

std::string DrawSvg(std::span<const LabelledBitrade> records, FigureParts parts) {
  Picture panels;
  for (size_t i = 0; i < records.size(); ++i) {
    const std::string number = records.size() == 1 ? "" : absl::StrCat(i + 1, ". ");
    panels.AddBelow(DrawPanel(records[i], parts, number + "Latin bitrade"), 2 * kMargin);
  }
  Picture page;
  page.Add(panels, kMargin, kMargin);
  const double width = std::ceil(page.width + kMargin);
  const double height = std::ceil(page.height + kMargin);
  const std::string frame = absl::StrFormat(
      R"(<rect x="0.5" y="0.5" width="%.0f" height="%.0f" rx="10" fill="%s" stroke="%s"/>)"
      "\n",
      width - 1, height - 1, kPaper, kRuling);
  return absl::StrFormat(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="%1$.0f" height="%2$.0f" )"
      R"(viewBox="0 0 %1$.0f %2$.0f" font-family="Helvetica, Arial, sans-serif" role="img">)"
      "\n<title>%3$s</title>\n%4$s%5$s</svg>\n",
      width, height, Plural(records.size(), "latin bitrade"),
      parts == FigureParts::kAll ? frame : "", page.svg);
}

}  // namespace bitrade
