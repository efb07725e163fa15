#include "common/drawing/figure.h"

#include <algorithm>

#include "absl/strings/str_format.h"

namespace bitrade {
namespace {

// `points` are the component's entries in the first half of `record`.
Sphere MakeSphere(const Tau& component, const std::vector<int>& points,
                  const LabelledBitrade& record) {
  Sphere sphere{formats::LayOut(component), {}};
  for (int coordinate = 0; coordinate < 3; ++coordinate) {
    const size_t first = sphere.vertices.size();
    sphere.vertices.resize(first + component.CycleCount(coordinate));
    for (int point = 0; point < component.size(); ++point) {
      const int number = record.bitrade.halves[0][points[point]][coordinate];
      sphere.vertices[first + component.Cycle(coordinate, point)] = {
          coordinate, record.labels[coordinate][number]};
    }
  }
  return sphere;
}

}  // namespace

Figure MakeFigure(const LabelledBitrade& record, FigureParts parts) {
  Figure figure;
  figure.has_squares = parts != FigureParts::kTriangulation;
  if (parts == FigureParts::kSquares) return figure;

  const Shape shape = ShapeOf(record.bitrade);
  if (figure.has_squares && std::max(shape.rows, shape.columns) > kMaxDrawnLines) {
    figure.has_squares = false;
    figure.omissions.push_back(
        absl::StrFormat("The squares, of %d rows and %d columns, are too large to show.",
                        shape.rows, shape.columns));
  }
  const Tau tau = ToTau(record.bitrade);
  const std::vector<std::vector<int>> points = ComponentPoints(tau);
  const std::vector<Tau> components = Components(tau);
  for (size_t i = 0; i < components.size(); ++i) {
    if (Genus(components[i]) == 0)
      figure.spheres.push_back(MakeSphere(components[i], points[i], record));
  }
  if (figure.spheres.size() < components.size()) {
    figure.omissions.emplace_back("A surface of genus above 0 has no drawing in the plane.");
  }
  return figure;
}

}  // namespace bitrade
