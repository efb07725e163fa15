#include <gtest/gtest.h>

#include <algorithm>

#include "common/drawing/layout.h"
#include "common/drawing/svg.h"
#include "common/drawing/tikz.h"
#include "tests/support/bitrades/in_memory_files.h"
#include "tests/support/bitrades/samples.h"

namespace bitrade::formats {
namespace {

double Turn(Point a, Point b, Point c) { return (std::conj(b - a) * (c - a)).imag(); }

// Compares every edge with every vertex and every other edge.
void ExpectPlane(const Layout& layout) {
  std::vector<std::pair<Point, Point>> edges;
  for (const auto& face : layout.first_half) {
    for (int i = 0; i < 3; ++i) {
      edges.emplace_back(layout.vertices[face[i]], layout.vertices[face[(i + 1) % 3]]);
    }
  }
  ASSERT_EQ(edges.size(), 3 * layout.vertices.size() - 6);
  ASSERT_GT(layout.clearance, 0);
  for (const auto& [a, b] : edges) {
    for (const Point v : layout.vertices) {
      if (v == a || v == b) continue;
      const double along = std::clamp(((v - a) / (b - a)).real(), 0.0, 1.0);
      ASSERT_GE(std::abs(a + along * (b - a) - v), 0.999 * layout.clearance);
    }
    for (const auto& [c, d] : edges) {
      ASSERT_FALSE(Turn(a, b, c) * Turn(a, b, d) < -1e-24 &&
                   Turn(c, d, a) * Turn(c, d, b) < -1e-24);
    }
  }
}

TEST(Layout, IsPlaneAndRoomyAtSize24) {
  std::mt19937 random(1);
  std::vector<Tau> cases = {Bicyclic(4, 0), Bicyclic(24, 0), Bicyclic(24, 2),
                            ToTau(Nest(ToBitrade(Bicyclic(6, 0)), 6))};
  for (int i = 0; i < 20; ++i) cases.push_back(samples::RandomSpherical(24, random));
  for (const Tau& tau : cases) {
    const Layout layout = LayOut(tau);
    ExpectPlane(layout);
    // Then vertices of full size fit in a picture 1100 pixels wide.
    EXPECT_GT(layout.clearance, 0.023);
  }
}

TEST(Layout, IsPlaneAtGreatDepth) {
  std::mt19937 random(2);
  ExpectPlane(LayOut(ToTau(Nest(samples::Intercalate(), 60))));
  ExpectPlane(LayOut(samples::RandomSpherical(200, random)));
}

int Count(const std::string& text, const std::string& part) {
  int count = 0;
  for (size_t at = 0; (at = text.find(part, at)) != std::string::npos; ++at) ++count;
  return count;
}

std::string Drawn(const Bitrade& bitrade, const Labels& labels = {}) {
  return DrawSvg(std::vector{Complete({bitrade, labels, {}}, "").value()});
}

TEST(Drawing, HasATriangulationForEachSphere) {
  EXPECT_EQ(Count(Drawn(samples::PaperExample()), "<polygon"), 12);
  EXPECT_EQ(Count(Drawn(samples::CyclicTable(3)), "<polygon"), 0);
  const Tau mixed = samples::DisjointUnion(samples::Torus(2), Bicyclic(6, 0));
  EXPECT_EQ(Count(Drawn(ToBitrade(mixed)), "<polygon"), 6);
}

TEST(Drawing, ShowsThePartsThatAreAskedForAndCanBeRead) {
  const std::vector small = {Complete({samples::PaperExample(), {}, {}}, "").value()};
  EXPECT_EQ(Count(DrawSvg(small, FigureParts::kTriangulation), "<text"), 14);
  EXPECT_EQ(Count(DrawSvg(small, FigureParts::kSquares), "<polygon"), 0);
  EXPECT_EQ(Count(DrawTikz(small, FigureParts::kAll), "\\begin{array}"), 2);
  EXPECT_EQ(Count(DrawTikz(small, FigureParts::kTriangulation), "\\begin{array}"), 0);
  EXPECT_EQ(Count(DrawTikz(small, FigureParts::kTriangulation), "-- cycle"), 12);

  const std::vector large = {Complete({samples::CyclicTable(25), {}, {}}, "").value()};
  EXPECT_EQ(Count(DrawSvg(large), "25 rows and 25 columns, are too large"), 1);
  EXPECT_LT(Count(DrawSvg(large), "<text"), 10);
  EXPECT_GT(Count(DrawSvg(large, FigureParts::kSquares), "<text"), 2 * 25 * 25);
}

TEST(Drawing, LabelsStayText) {
  const std::string svg = Drawn(samples::Intercalate(), {{{"<", "&"}, {}, {"<script>", "]]>\""}}});
  EXPECT_EQ(Count(svg, "<script"), 0);
  EXPECT_EQ(Count(svg, ">&lt;</text>"), 3);
  EXPECT_EQ(Count(svg, ">&amp;</text>"), 3);
  EXPECT_GE(Count(svg, ">&lt;script&gt;</text>"), 5);
  EXPECT_GE(Count(svg, ">]]&gt;&quot;</text>"), 5);
}

}  // namespace
}  // namespace bitrade::formats
