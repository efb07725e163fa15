#include "common/dissection/dissection.h"

#include <algorithm>
#include <cstdint>
#include <set>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "common/dissection/drawing.h"
#include "common/dissection/geometry.h"
#include "common/dissection/line.h"
#include "common/dissection/records.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace bitrade {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr const char* kQuarters = "D2:0,0,1/0,1,1/1,0,1/1,1,-1";
constexpr const char* kNinths = "D3:0,0,1/0,1,1/0,2,1/1,0,1/1,1,-1/1,1,1/1,2,-1/2,0,1/2,1,-1";
constexpr const char* kStrip = "D3:0,0,1/0,1,2/1,0,1/1,1,-1/2,0,1/2,1,-1";
constexpr const char* kLeastStrip = "D3:0,0,1/0,1,1/0,2,1/1,0,2/1,1,-1/1,2,-1";

Dissection Read(const std::string& line) { return ReadDissectionLine(line).value(); }

std::string Fault(const std::string& line) {
  return std::string(CheckTiling(Read(line)).message());
}

// Each record's line, or its error.
std::vector<std::string> ReadAll(const std::string& text) {
  std::istringstream in(text);
  std::vector<std::string> records;
  while (true) {
    const auto next = NextDissection([&](std::string& line) { return !!std::getline(in, line); });
    if (next.ok() && !*next) return records;
    records.push_back(next.ok() ? DissectionLine(**next) : std::string(next.status().message()));
  }
}

TEST(DissectionTest, CanonicalFormIgnoresScaleOrderAndTurning) {
  for (const char* line : {kStrip, "D6:2,0,4/0,4,2/0,0,2/0,2,2/2,4,-2/2,2,-2",
                           "D3:0,0,2/0,2,1/1,1,1/2,0,1/1,2,-1/2,1,-1"})
    EXPECT_EQ(DissectionLine(CanonicalForm(Read(line))), kLeastStrip);
  EXPECT_EQ(SymmetryOrder(Read(kStrip)), 2);
  EXPECT_EQ(SymmetryOrder(Read(kNinths)), 6);
  EXPECT_THAT(SignedSides(Read(kStrip)), ElementsAre(-1, -1, 1, 1, 1, 2));
}

TEST(GeometryTest, NamesEachFault) {
  EXPECT_EQ(Fault(kQuarters), "");
  EXPECT_THAT(Fault("D0:0,0,1/0,1,1"), HasSubstr("the outer side is 0"));
  EXPECT_THAT(Fault("D1:0,0,1"), HasSubstr("from 2 to 10000 pieces, but this has 1"));
  EXPECT_THAT(Fault("D2:0,0,1/0,1,1/1,0,1"), HasSubstr("a gap of 1 "));
  EXPECT_THAT(Fault("D2:0,0,2/1,1,0"), HasSubstr("piece 2 (1,1,0) has side 0"));
  EXPECT_THAT(Fault("D2:0,0,1/0,1,1/1,0,1/1,1,1"), HasSubstr("piece 4 (1,1,1) reaches outside"));
  // The areas of these sum to the right total.
  EXPECT_EQ(Fault("D2:0,0,1/0,1,1/1,0,1/0,1,1"), "piece 4 (0,1,1) overlaps piece 2 (0,1,1)");
  EXPECT_THAT(Fault("D2:0,0,1/9223372036854775807,1,1"), HasSubstr("reaches outside"));
  EXPECT_THAT(Fault("D2:0,0,1/0,0,-9223372036854775808"), HasSubstr("reaches outside"));
}

TEST(GeometryTest, IsExactAtTheGreatestSide) {
  constexpr int64_t kHalf = kMaxDissectionSide / 2;
  Dissection huge = {2 * kHalf,
                     {{0, 0, kHalf}, {0, kHalf, kHalf}, {kHalf, 0, kHalf}, {kHalf, kHalf, -kHalf}}};
  EXPECT_TRUE(CheckTiling(huge).ok());
  --huge.pieces[0].side;
  EXPECT_THAT(CheckTiling(huge).message(), HasSubstr("a gap of 999999999999999 "));
}

TEST(GeometryTest, FindsAnOverlapJustWhenTwoPiecesShareACell) {
  constexpr int kSide = 6;
  std::vector<std::pair<Piece, std::set<std::pair<int, int>>>> pieces;
  for (int x = 0; x <= kSide; ++x) {
    for (int y = 0; x + y <= kSide; ++y) {
      for (int side = -std::min(x, y); x + y + side <= kSide; ++side) {
        if (side == 0) continue;
        // The centres of its cells, in thirds.
        std::set<std::pair<int, int>> cells;
        const int sign = side > 0 ? 1 : -1;
        for (int i = 1; i < 3 * side * sign; ++i) {
          for (int j = 1; i + j < 3 * side * sign; ++j) {
            if (i % 3 == j % 3 && i % 3 != 0) cells.emplace(3 * x + sign * i, 3 * y + sign * j);
          }
        }
        pieces.push_back({{x, y, side}, cells});
      }
    }
  }
  for (const auto& [a, a_cells] : pieces) {
    for (const auto& [b, b_cells] : pieces) {
      const bool share = std::ranges::find_first_of(a_cells, b_cells) != a_cells.end();
      const std::string fault(CheckTiling({kSide, {a, b}}).message());
      ASSERT_EQ(fault.find("overlaps") != std::string::npos, share) << fault;
    }
  }
}

TEST(GeometryTest, TellsBothWaysOfNotBeingSeparated) {
  EXPECT_TRUE(Classify(Read(kStrip)).separated);
  EXPECT_EQ(CountSixWayPoints(Read(kNinths)), 1);
  EXPECT_EQ(CountBrokenLines(Read(kNinths)), 0);
  EXPECT_FALSE(Classify(Read(kNinths)).separated);

  // Two corners are quartered, and the middle piece lies between their level cuts.
  const Dissection broken =
      Read("D4:0,2,2/2,2,-2/0,0,1/0,1,1/1,0,1/1,1,-1/2,0,1/2,1,1/3,0,1/3,1,-1");
  ASSERT_TRUE(CheckTiling(broken).ok());
  EXPECT_EQ(CountSixWayPoints(broken), 0);
  EXPECT_EQ(CountBrokenLines(broken), 1);
  EXPECT_FALSE(Classify(broken).separated);
}

TEST(RecordsTest, ReadsWhatItWrites) {
  std::string text = "# A comment\n\n";
  for (const char* format : {"line", "canonical", "jsonl"})
    AppendDissection(Read(kStrip), ParseDissectionFormat(format).value(), text);
  EXPECT_THAT(text, HasSubstr(R"({"size":6,"side":3,"triangles":[[0,0,1],[0,1,2],)"));
  EXPECT_TRUE(StartsDissections(text));
  EXPECT_THAT(ReadAll(text), ElementsAre(kStrip, kLeastStrip, kStrip));
  EXPECT_THAT(ParseDissectionFormat("grid").status().message(), HasSubstr("choose from line, "));
}

TEST(RecordsTest, ReadsWhatPeopleType) {
  const std::string json =
      "{\n \"side\": 2,\n \"triangles\": [[0,0,1], [0,1,1],\n [1,0,1], [1,1,-1]],\n"
      " \"note\": \"a } and a \\\"\"\n}\n";
  EXPECT_TRUE(StartsDissections(json));
  EXPECT_THAT(ReadAll(json + " D2: 0,0,1 / 0, 1, 1 / 1,0,+1 / 1,1,-1 \r\n"),
              ElementsAre(kQuarters, kQuarters));
}

TEST(RecordsTest, LeavesBitradesAlone) {
  for (const char* start : {"", "#", "D", "D2", "D:", "DQc", "4:2,1,4,3:3,4,1,2", "{\"size\":4}"})
    EXPECT_FALSE(StartsDissections(start)) << start;
}

TEST(RecordsTest, NamesEachSlipAndReadsOn) {
  const std::string deep = std::string(100'000, '[') + std::string(100'000, ']');
  EXPECT_THAT(ReadAll("D2:0,0,1/0,1\nD2:0,0,1,1\nD99999999999999999999:0,0,1\n\x1b[2J\n"
                      "{\"side\":2.5,\"triangles\":[]}\n{\"side\":2}\n"
                      "{\"side\":2,\"triangles\":[[0,0,18446744073709551615]]}\n"
                      "{\"size\":2,\"side\":2,\"triangles\":[[0,0,1]]}\n"
                      "{\"triangles\":[" +
                      deep + "],\"side\":2}\n{\"side\":2,"),
              ElementsAre(HasSubstr("piece 2 is '0,1'"), HasSubstr("piece 1 is '0,0,1,1'"),
                          HasSubstr("is greater than"), HasSubstr("this is '\\x1b[2J'"),
                          HasSubstr("needs \"side\""), HasSubstr("needs \"triangles\""),
                          HasSubstr("piece 1 must be"), HasSubstr("which is 1"),
                          HasSubstr("piece 1 must be"), HasSubstr("not one whole JSON object")));
}

TEST(DrawingTest, PutsEachSideAtTheCentreOfItsPiece) {
  const std::vector<Dissection> strip = {Read(kStrip)};
  const std::string svg = DrawDissectionsSvg(strip);
  EXPECT_THAT(svg, HasSubstr("points=\"100.000,-173.205 500.000,-173.205 300.000,-519.615\""));
  EXPECT_THAT(svg, HasSubstr("x=\"300.000\" y=\"-279.675\" font-size=\"25.000\">2<"));
  EXPECT_THAT(svg, HasSubstr("6 pieces, side 3, separated"));
  EXPECT_THAT(DrawDissectionTikz(strip[0]), HasSubstr("at (170.717,164.272) {2};"));
}

}  // namespace
}  // namespace bitrade
