#include "common/formats/writer.h"

#include <gtest/gtest.h>

#include <map>

#include "common/bitrade/canonical.h"
#include "common/bitrade/species.h"
#include "tests/support/bitrades/in_memory_files.h"
#include "tests/support/bitrades/samples.h"

namespace bitrade::formats {
namespace {

using std::string_literals::operator""s;

void ExpectClasses(const std::string& text, Format format, const std::vector<Tau>& expected) {
  SCOPED_TRACE(ToString(format));
  const Contents contents = ReadAll(text);
  EXPECT_EQ(contents.format, format);
  EXPECT_EQ(contents.errors, "");
  ASSERT_EQ(contents.records.size(), expected.size());
  for (size_t i = 0; i < expected.size(); ++i) {
    ASSERT_TRUE(CanonicalForm(ToTau(contents.records[i].bitrade)) == CanonicalForm(expected[i]))
        << "record " << i;
  }
}

// Programs depend on these bytes.
TEST(Writer, WritesTheIntercalate) {
  const std::map<Format, std::string> expected = {
      {Format::kGrid, "0 1\n1 0\n\n1 0\n0 1\n\n\n"},
      {Format::kCycles,
       "if not IsBound(bitrades) then bitrades := []; fi;\ntau1 := (1,2)(3,4);\n"
       "tau2 := (1,3)(2,4);\ntau3 := (1,4)(2,3);\nAdd(bitrades, [tau1, tau2, tau3]);\n"},
      {Format::kTriples, "2 2 2\n4\n0 0 0\n0 1 1\n1 0 1\n1 1 0\n4\n0 0 1\n0 1 0\n1 0 0\n1 1 1\n"},
      {Format::kTriplesBinary, "\2\2\2\4\0\0\0\0\1\1\1\0\1\1\1\0\0\0\1\0\1\0\1\0\0\1\1\1"s},
      {Format::kPlanarCode,
       ">>planar_code<<\6\3\5\4\6\0\3\6\4\5\0\5\1\6\2\0\6\1\5\2\0\1\3\2\4\0\1\4\2\3\0"s},
      {Format::kAscii, "6 cedf,cfde,eafb,faeb,acbd,adbc\n"},
      {Format::kGraph6, "EznW\n"},
      {Format::kSparse6, ":Ea@cgGwCs\n"},
      {Format::kEdgeCode,
       ">>edge_code<<\35\0\1\2\3\xff\4\5\6\7\xff\10\0\11\4\xff\12\2\13\6\xff\1\10\7\13\xff\3\12\5\11"s},
      {Format::kJsonl, R"({"size":4,"shape":[2,2,2],"first":[[0,0,0],[0,1,1],[1,0,1],[1,1,0]],)"
                       R"("second":[[0,0,1],[0,1,0],[1,0,0],[1,1,1]]})"
                       "\n"},
      {Format::kSage,
       "from sage.all import ZZ, matrix\nfrom sage.combinat.matrices.latin import LatinSquare\n"
       "bitrades = globals().get(\"bitrades\", [])\n"
       "bitrades.append((LatinSquare(matrix(ZZ, [[0,1], [1,0]])), "
       "LatinSquare(matrix(ZZ, [[1,0], [0,1]]))))\n"},
      {Format::kLatex, R"(\[
\begin{array}{c|cc}
\diamond & 0 & 1 \\
\hline
0 & 0 & 1 \\
1 & 1 & 0
\end{array}
\qquad
\begin{array}{c|cc}
\otimes & 0 & 1 \\
\hline
0 & 1 & 0 \\
1 & 0 & 1
\end{array}
\]
)"},
      {Format::kCanonical, "4:2,1,4,3:3,4,1,2\n"},
  };
  for (const Format format : AllFormats()) {
    EXPECT_EQ(Written(format, samples::Intercalate()), expected.at(format));
  }
}

TEST(Writer, CanonicalTextNeverChanges) {
  EXPECT_EQ(Written(Format::kCanonical, samples::PaperExample()),
            "12:2,1,8,3,9,12,6,4,10,11,5,7:3,5,1,9,6,2,10,7,4,8,12,11\n");
  EXPECT_EQ(Written(Format::kCanonical, samples::CyclicTable(3)),
            "9:2,3,1,7,8,5,9,6,4:4,7,9,5,1,3,8,2,6\n");
}

TEST(Writer, SagePadsToASquare) {
  const Bitrade two_rows = samples::FromRows({"012", "120"}, {"120", "012"});
  EXPECT_NE(Written(Format::kSage, two_rows).find("[[0,1,2], [1,2,0], [-1,-1,-1]]"),
            std::string::npos);
}

TEST(RoundTrip, KeepsTheClassOfATriangulation) {
  std::mt19937 random(1);
  std::vector<Triangulation> graphs;
  for (int size = 6; size <= kMaxSize; ++size) {
    const auto classes = ClassesOfSpecies(ToTriangulation(samples::RandomSpherical(size, random)));
    graphs.insert(graphs.end(), classes.begin(), classes.end());
  }
  for (int direction = 0; direction < 3; ++direction) {
    graphs.push_back(ToTriangulation(Bicyclic(4, direction)));
    graphs.push_back(ToTriangulation(Bicyclic(kMaxSize, direction)));
  }
  graphs.push_back(ToTriangulation(ToTau(Nest(samples::Intercalate(), 12))));

  std::vector<Tau> expected;
  for (Triangulation& graph : graphs) {
    expected.push_back(ToTau(graph));
    // A search numbers its vertices in any order.
    const Permutation label = samples::RandomPermutation(graph.vertices(), random);
    for (auto& corners : graph.vertex) {
      for (int t = 0; t < graph.triangles(); ++t) corners[t] = label[corners[t]];
    }
  }
  for (const Format format : AllFormats()) {
    std::string text(FileHeader(format));
    for (const Triangulation& graph : graphs) AppendRecord(format, graph, text);
    ExpectClasses(text, format, expected);
  }
}

TEST(RoundTrip, KeepsTheClassOfAnyBitradeAndFilesCanBeJoined) {
  std::mt19937 random(2);
  const Tau torus = samples::Torus(3);
  for (const Format format : AllFormats()) {
    std::vector<Tau> expected = {samples::RandomSpherical(157, random), Bicyclic(156, 2),
                                 samples::RandomSpherical(60, random),
                                 samples::RandomSpherical(61, random)};
    if (!HoldsGraphs(format)) {
      expected.insert(expected.end(), {torus, samples::Grow(torus, 50, random),
                                       samples::DisjointUnion(torus, Bicyclic(6, 1))});
    }
    std::string joined;
    for (const Tau& tau : expected) {
      ExpectClasses(Written(format, ToBitrade(tau)), format, {tau});
      joined += Written(format, ToBitrade(tau));
    }
    ExpectClasses(joined, format, expected);
  }
}

TEST(RoundTrip, KeepsTheClassOfADual) {
  std::mt19937 random(4);
  std::vector<Tau> expected = {Bicyclic(4, 0), ToTau(Nest(samples::Intercalate(), 12))};
  for (int size = 6; size <= kMaxSize; ++size)
    expected.push_back(samples::RandomSpherical(size, random));
  const Tau large = samples::RandomSpherical(79, random);
  for (const Format format : AllFormats()) {
    const WriteOptions options{format, /*dual=*/true};
    ASSERT_EQ(CheckWriteOptions(options).ok(), HoldsGraphs(format));
    if (!HoldsGraphs(format)) continue;
    std::string text(FileHeader(format));
    for (const Tau& tau : expected) AppendRecord(options, ToTriangulation(tau), text);
    ExpectClasses(text, format, expected);
    text = FileHeader(format);
    ASSERT_TRUE(AppendRecord(options, *Complete({ToBitrade(large), {}, {}}, ""), text).ok());
    ExpectClasses(text, format, {large});
  }
  std::string text;
  const auto too_large = Complete({ToBitrade(Bicyclic(80, 0)), {}, {}}, "");
  EXPECT_TRUE(absl::IsOutOfRange(AppendRecord({Format::kAscii, true}, *too_large, text)));
}

TEST(RoundTrip, WorksAtTheSizeLimit) {
  const Bitrade table = samples::CyclicTable(100);
  for (const Format format : {Format::kGrid, Format::kCycles, Format::kTriples, Format::kJsonl,
                              Format::kSage, Format::kLatex, Format::kCanonical}) {
    ExpectClasses(Written(format, table), format, {ToTau(table)});
  }
  const Tau sphere = Bicyclic(kMaxCells, 0);
  for (const Format format : {Format::kGraph6, Format::kSparse6, Format::kEdgeCode}) {
    ExpectClasses(Written(format, ToBitrade(sphere)), format, {sphere});
  }
}

TEST(Writer, RefusesWhatAFormatCannotHold) {
  const auto refusal = [](Format format, const Bitrade& bitrade) {
    std::string out = "before";
    const absl::Status status = AppendRecord(format, bitrade, out);
    EXPECT_EQ(out, "before");
    return std::string(status.message());
  };
  EXPECT_EQ(
      refusal(Format::kPlanarCode, samples::CyclicTable(3)),
      "planar_code holds only spherical bitrades, but this one has genus 1; triples holds any");
  EXPECT_EQ(
      refusal(Format::kGraph6, samples::FromRows({"0123", "1032"}, {"1032", "0123"})),
      "graph6 holds only spherical bitrades, but this one is not separated; triples holds any");
  EXPECT_EQ(
      refusal(Format::kAscii, ToBitrade(samples::DisjointUnion(Bicyclic(4, 0), Bicyclic(4, 0)))),
      "ascii holds only spherical bitrades, but this one has 2 components; triples holds any");
  EXPECT_NE(refusal(Format::kGrid, samples::FromRows({"01"}, {"01"})).find("(R1)"),
            std::string::npos);

  std::mt19937 random(3);
  for (const auto& [format, limit] : {std::pair(Format::kAscii, 157),
                                      {Format::kPlanarCode, 253},
                                      {Format::kTriplesBinary, 255}}) {
    const Tau largest = samples::RandomSpherical(limit, random);
    ExpectClasses(Written(format, ToBitrade(largest)), format, {largest});
    EXPECT_NE(refusal(format, ToBitrade(samples::RandomSpherical(limit + 1, random)))
                  .find("up to " + std::to_string(limit) + " cells"),
              std::string::npos);
  }
}

LabelledBitrade WithLabels(const Labels& labels) {
  return Complete({samples::Intercalate(), labels, {}}, "").value();
}

TEST(RoundTrip, KeepsLabelsWhateverTheyHold) {
  for (const std::string label : {"word",
                                  "two words",
                                  "a,b;c|d",
                                  "#1",
                                  "%",
                                  "say \"hi\"",
                                  "\\begin{array}",
                                  "\\end{array}",
                                  "[[0]]",
                                  "(1,2)(3,4)",
                                  "x_1^2",
                                  "a&b",
                                  "$~$",
                                  "</text>",
                                  "α",
                                  "{\"",
                                  "z:",
                                  "a\\\\b",
                                  "中",
                                  "x'",
                                  "a--b",
                                  "αβ γ",
                                  "1\u0304"}) {
    const LabelledBitrade record = WithLabels({{{"r", label}, {label, "c"}, {"7", label}}});
    for (const Format format : {Format::kGrid, Format::kJsonl, Format::kLatex}) {
      const Contents contents = ReadAll(Written(format, record));
      ASSERT_EQ(contents.records.size(), 1U) << Written(format, record) << contents.errors;
      EXPECT_EQ(contents.records[0].labels, record.labels) << Written(format, record);
      EXPECT_EQ(contents.records[0].bitrade, record.bitrade) << Written(format, record);
    }
    EXPECT_EQ(ReadAll(Written(Format::kSage, record)).records.at(0).bitrade, record.bitrade);
  }
}

TEST(Writer, LabelsStayTextInLatex) {
  const auto record = WithLabels({{{}, {}, {"\\input{x}", "$50%_a^b&#~<|>"}}});
  EXPECT_NE(
      Written(Format::kLatex, record)
          .find(R"(0 & \mbox{\textbackslash{}input\{x\}} & \mbox{\$50\%\_a\textasciicircum{}b)"
                R"(\&\#\textasciitilde{}\textless{}\textbar{}\textgreater{}} \\)"),
      std::string::npos);
}

TEST(Writer, SetsSymbolsAsMathematicsInLatex) {
  const auto record = WithLabels({{{"x'", "Ω^2"}, {"c_10", "c₂"}, {"α", "a_b_c"}}});
  EXPECT_NE(Written(Format::kLatex, record).find(R"(\diamond & c_{10} & c_{2} \\
\hline
x' & \alpha & \mbox{a\_b\_c} \\
\Omega^{2} &)"),
            std::string::npos);
}

TEST(Writer, LabelsStayCommentsInSage) {
  std::string text = Written(Format::kSage, WithLabels({{{}, {}, {"\"]));exit(", "b\\"}}}));
  const std::string comment = R"(# symbols from 0: "\"]));exit(" "b\\")"
                              "\n";
  ASSERT_NE(text.find(comment), std::string::npos) << text;
  EXPECT_EQ(text.erase(text.find(comment), comment.size()),
            Written(Format::kSage, samples::Intercalate()));
  EXPECT_FALSE(Complete({samples::Intercalate(), {{{}, {}, {"a\nexit()", "b"}}}, {}}, "").ok());
}

}  // namespace
}  // namespace bitrade::formats
