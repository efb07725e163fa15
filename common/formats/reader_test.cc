#include "common/formats/reader.h"

#include <gtest/gtest.h>

#include "absl/strings/str_replace.h"
#include "tests/support/bitrades/in_memory_files.h"
#include "tests/support/bitrades/samples.h"

namespace bitrade::formats {
namespace {

using std::string_literals::operator""s;

const std::string kPlain = "0 1 2\n1 2 .\n2 . 0\n\n1 2 0\n2 1 .\n0 . 2\n";

Bitrade Seven() { return samples::FromRows({"012", "12.", "2.0"}, {"120", "21.", "0.2"}); }

std::string Changed(const std::vector<std::pair<std::string, std::string>>& changes) {
  return absl::StrReplaceAll(kPlain, changes);
}

// Alone, and three times over.
void ExpectSeven(const std::string& text) {
  for (const size_t copies : {1, 3}) {
    const Contents contents = ReadAll(copies == 1 ? text : text + '\n' + text + '\n' + text);
    EXPECT_EQ(contents.errors, "") << text;
    EXPECT_EQ(contents.records.size(), copies) << text;
    for (const LabelledBitrade& record : contents.records)
      EXPECT_EQ(record.bitrade, Seven()) << text;
  }
}

void ExpectError(const std::string& text, const std::string& part,
                 std::optional<Format> format = std::nullopt) {
  const Contents contents = ReadAll(text, format);
  EXPECT_EQ(contents.records.size(), 0U) << text.substr(0, 300);
  EXPECT_NE(contents.errors.find(part), std::string::npos)
      << text.substr(0, 300) << contents.errors;
}

std::string Widened(const std::u16string& text, int bytes, bool big_endian) {
  std::string wide;
  for (const char32_t unit : text) {
    for (int i = 0; i < bytes; ++i) {
      wide += static_cast<char>(unit >> 8 * (big_endian ? bytes - 1 - i : i));
    }
  }
  return wide;
}

TEST(Reader, DecodesEveryTextFormat) {
  for (const Format format : AllFormats()) {
    if (IsBinary(format)) continue;
    const std::string text = Written(format, Seven());
    const Bitrade expected = ReadAll(text).records.at(0).bitrade;
    std::vector<std::string> variants = {"\xef\xbb\xbf" + text, "# caf\xe9\n\n" + text + "\n\n",
                                         text.substr(0, text.size() - 1),
                                         "```text\n" + text + "```\n"};
    for (const char* ending : {"\r\n", "\r", "\r\r\n", "  \n", "\n\n"}) {
      variants.push_back(absl::StrReplaceAll(text, {{"\n", ending}}));
    }
    const std::u16string units(text.begin(), text.end());
    for (const bool big_endian : {false, true}) {
      variants.push_back(Widened(units, 2, big_endian));
      variants.push_back(Widened(u"\ufeff" + units, 2, big_endian));
      variants.push_back(Widened(u"\ufeff" + units, 4, big_endian));
    }
    for (const std::string& variant : variants) {
      const Contents contents = ReadAll(variant);
      ASSERT_EQ(contents.records.size(), 1U) << variant << contents.errors;
      EXPECT_EQ(contents.records[0].bitrade, expected) << variant;
    }
  }
}

TEST(Reader, DecodesSurrogatePairs) {
  const Contents contents = ReadAll(Widened(u"\ufeffé 𝔸\n𝔸 é\n\n𝔸 é\né 𝔸\n", 2, false));
  EXPECT_EQ(contents.records.at(0).labels[kSymbol], (std::vector<std::string>{"é", "𝔸"}));
}

TEST(Grid, TakesAnySeparatorMarkAndSymbol) {
  for (const char* separator :
       {" ", "   ", "\t", ",", ", ", ";", " ; ", "|", " | ", " & ", "\u00a0"}) {
    for (const char* mark : {".", "-", "_", "*", "~", "·", "–", "-1", "−1", "NA", "nan", "x"}) {
      ExpectSeven(Changed({{" ", separator}, {".", mark}}));
    }
  }
  for (const char* separator : {"\t", ",", ";"})
    ExpectSeven(Changed({{" ", separator}, {".", ""}}));
  ExpectSeven(Changed({{"0", "1"}, {"1", "2"}, {"2", "3"}}));
  ExpectSeven("1 2 3 0\n2 3 0 0\n3 0 1 0\n\n2 3 1 0\n3 2 0 0\n1 0 3 0\n");
  ExpectSeven(Changed({{"0", "9"}, {"1", "10"}, {"2", "100"}}));
  ExpectSeven(Changed({{"0", "a"}, {"1", "b"}, {"2", "x"}}));
  ExpectSeven(Changed({{"0", "blue"}, {"1", "green"}, {"2", "red"}}));
  ExpectSeven(Changed({{"0", "(0,0)"}, {"1", "(0,1)"}, {"2", "(1,0)"}}));
  ExpectSeven(Changed({{"0", "0.0e+00"}, {"1", "1.0e+00"}, {"2 .", "２ -1.0e+00"}}));
  ExpectSeven(Changed({{"0", "&amp;"}, {"1", "<b>"}, {"2", "x_1"}}));
  ExpectSeven(Changed({{"0", "\"0\""}, {"1", "1.0"}, {" ", ","}, {".", "\"\""}}));
}

TEST(Grid, TakesAnyLayout) {
  for (const char* text : {
           "012\n12.\n2.0\n\n120\n21.\n0.2\n",
           "Before\nabc\nbc-\nc-a\nAfter\n\nbca\ncb-\na-c\n",
           "0 1 2\n1 2\n2   0\n\n1 2 0\n2 1\n0   2\n",
           "0 1 2\n1 2 .\n2 . 0\n-----\n1 2 0\n2 1 .\n0 . 2\n",
           "0 1 2\n\n1 2 .\n2 . 0\n\n1 2 0\n2 1 .\n\n0 . 2\n",
           "0 1 2 | 1 2 0\n1 2 . | 2 1 .\n2 . 0 | 0 . 2\n",
           "old      new\n0 1 2    1 2 0\n1 2 .    2 1 .\n2 . 0    0 . 2\n",
           "0,1,2,,1,2,0\n1,2,,,2,1,\n2,,0,,0,,2\n",
           "0/1 1/2 2/0\n1/2 2/1 .\n2/0 . 0/2\n",
           "0 1 2 .\n. . . .\n1 2 . .\n2 . 0 .\n. . . .\n\n1 2 0 .\n. . . .\n2 1 . .\n0 . 2 .\n",
           "sep=;\n;;;\n;0;1;2\n;1;2\n;2;;0\n;;;\n;1;2;0\n;2;1\n;0;;2\n;;;\n",
           "A = [\n0 1 2;\n1 2 -1;\n2 -1 0\n];\nB = [\n1 2 0;\n2 1 -1;\n0 -1 2\n];\n",
       }) {
    ExpectSeven(text);
  }
  ExpectSeven(Changed({{"\n\n", "\n"}}));
  ExpectSeven(
      "(0,0,0)\n(0,1,1)\n(0,2,2)\n(1,0,1)\n(1,1,2)\n(2,0,2)\n(2,2,0)\n\n"
      "(0,0,1)\n(0,1,2)\n(0,2,0)\n(1,0,2)\n(1,1,1)\n(2,0,0)\n(2,2,2)\n");
}

TEST(Grid, PassesOverTitlesAndComments) {
  for (const char* title : {"Example", "Example 2", "A small bitrade", "T1:", "T =",
                            "Size 7, genus 0", "WrittenTable 1 2 of 2", "Exported;;", "a,b,c",
                            "shape = (3,3,3)", "First", "[draft]", "# 0 1 2", "% note", "// note",
                            "Gr\366\337e 7", "1", "Figure 1(a)(b)", "\"Size 7, genus 0\""}) {
    ExpectSeven(title + "\n"s + kPlain);
    ExpectSeven(title + "\n\n"s + kPlain);
    if (title != "a,b,c"s) ExpectSeven(Changed({{"\n\n", "\n"s + title + "\n"}}));
  }
  ExpectSeven(Changed({{"1 2 .\n", "1 2 .  # short\n# 9 9 9\n"}}));
}

TEST(Grid, ReadsLabels) {
  const std::vector<std::string> rows = {"p", "q", "r"};
  const std::vector<std::string> columns = {"u", "v", "w"};
  for (const char* text : {
           ",u,v,w\np,0,1,2\nq,1,2,\nr,2,,0\n\n,u,v,w\np,1,2,0\nq,2,1,\nr,0,,2\n",
           "  u v w\np 0 1 2\nq 1 2 .\nr 2 . 0\n\n  u v w\np 1 2 0\nq 2 1 .\nr 0 . 2\n",
           "o | u v w\n--+------\np | 0 1 2\nq | 1 2 .\nr | 2 . 0\n\n"
           "⊗ │ u v w\n──┼──────\np │ 1 2 0\nq │ 2 1 .\nr │ 0 . 2\n",
           "| | u | v | w |\n|---|---|---|---|\n| p | 0 | 1 | 2 |\n| q | 1 | 2 | |\n| r | 2 | | 0 "
           "|\n\n"
           "| | u | v | w |\n|---|---|---|---|\n| p | 1 | 2 | 0 |\n| q | 2 | 1 | |\n| r | 0 | | 2 "
           "|\n",
       }) {
    ExpectSeven(text);
    EXPECT_EQ(ReadAll(text).records.at(0).labels[kRow], rows) << text;
    EXPECT_EQ(ReadAll(text).records.at(0).labels[kColumn], columns) << text;
    ExpectSeven(absl::StrReplaceAll(
        text, {{"p", "0"}, {"q", "1"}, {"r", "2"}, {"u", "0"}, {"v", "1"}, {"w", "2"}}));
  }
  ExpectSeven(
      "row,c1,c2,c3\nr1,0,1,2\n,,,\nr2,1,2,\nr3,2,,0\n\nrow,c1,c2,c3\nr1,1,2,0\nr2,2,1,\nr3,0,,"
      "2\n");
  ExpectSeven("0: 0 1 2\n1: 1 2 .\n2: 2 . 0\n\n0: 1 2 0\n1: 2 1 .\n2: 0 . 2\n");
  ExpectSeven("r1 0 1 2\nr2 1 2 .\nr3 2 . 0\n\nr1 1 2 0\nr2 2 1 .\nr3 0 . 2\n");
}

TEST(Grid, NamesTheFaultInTheUsersLabels) {
  ExpectError("title\na b\nb b\n\nb a\na b\n",
              "line 3: the first square is not latin: row 2 repeats symbol b, in columns 1 and 2");
  ExpectError(",u,v\np,0,1\nq,1,0\n\n,u,v\np,1,0\nq,1,2\n",
              "line 7: the second square is not latin: column u repeats symbol 1, in rows p and q");
  ExpectError(Changed({{"0 . 2", "0 . 3"}}),
              "line 3: the squares do not match (R2): the first has symbol 2 in the cell at row 2, "
              "column 0, but in the second row 2 lacks that symbol");
  ExpectError(Changed({{"2 1 .", "2 1"}, {"0 . 2", "0 2"}}), "line 6 has 2 entries where other");
  ExpectError(Changed({{"1 2 .", "1,#REF!,"}, {" ", ","}}), "line 2: the squares do not match");
  ExpectError("0 1\n1 0\n", "line 1: this square has no mate");
  ExpectError(Changed({{"2 1 .\n", ""}}), "lines 1 and 5 differ in height, with 3 and 2 rows");
  ExpectError("0 1 | 0 1\n1 0 | 1 0\n", "(R1)");
  ExpectError(Changed({{"2", "\xe9"}}), "the symbol \"\\xe9\" is not plain text");
  ExpectError(Changed({{"2", "\x1b[31m"}}), "is not plain text");
}

TEST(Grid, DoesNotRescueWhatIsNoBitrade) {
  // Without the first row, the first column or the zeros, each of these would be one.
  ExpectError("0 1 2\n1 2 0\n2 0 1\n\n0 1 2\n2 0 1\n1 2 0\n", "cell at row 0, column 0; if it is");
  ExpectError("0 1 2\n1 2 0\n2 0 1\n\n0 2 1\n1 0 2\n2 1 0\n", "(R1)");
  ExpectError("1 2 0\n2 0 1\n0 1 2\n\n2 1 0\n1 0 2\n0 2 1\n", "if 0 marks an empty cell");
  // Nor is a row in both squares a title.
  ExpectError("a,b\n,b\nb,a\n\nb,a\n,b\na,b\n", "not latin");
  ExpectError("s0 s1\ns1 s0\ns5 s0\n\ns1 s0\ns0 s1\ns5 s0\n", "not latin");
  // Each square of these, taken alone, is a bitrade.
  ExpectError("0 1 1 0\n1 0 0 1\n\n1 0 0 1\n0 1 1 0\n", "not latin");
  ExpectError("0 1\n1 0\n1 0\n0 1\n\n1 0\n0 1\n0 1\n1 0\n", "not latin");
  ExpectError("0 1\n1 0\n. .\n\n. .\n1 0\n0 1\n", "differ in height");
  ExpectError("0 1\n1 0\n    2 3\n    3 2\n\n1 0\n0 1\n    3 2\n    2 3\n", "ambiguous");
}

TEST(Reader, GoesOnAfterARecordThatIsNoBitrade) {
  const Contents contents = ReadAll(kPlain + "\n0 1\n1 0\n\n0 1\n1 0\n\n" + kPlain);
  EXPECT_EQ(contents.records.size(), 2U);
  EXPECT_TRUE(contents.errors.starts_with("line 9: the squares are not disjoint (R1)"));
}

TEST(Reader, ReadsBrackets) {
  ExpectSeven("[ 0  1  2]\n[ 1  2 -1]\n[ 2 -1  0]\n\n[ 1  2  0]\n[ 2  1 -1]\n[ 0 -1  2]\n");
  ExpectSeven("(\n[ 0  1  2]  [ 1  2  0]\n[ 1  2 -1]  [ 2  1 -1]\n[ 2 -1  0], [ 0 -1  2]\n)\n");
  ExpectSeven("[[ 0  1  2]\n [ 1  2 -1]\n [ 2 -1  0]]\n[[ 1  2  0]\n [ 2  1 -1]\n [ 0 -1  2]]\n");
  ExpectSeven("T := [[1,2,3],[2,3],[3,,1]];\nU := [[2,3,1],[3,2],[1,,3]];\n");
  ExpectSeven(
      "[[['a','b','c'],['b','c',None],['c','','a']],[['b','c','a'],['c','b'],['a','','c']]]");
  ExpectError("[[0,1],[1,0]], [[1,0],[0,", "not closed");
}

TEST(Reader, ReadsLatex) {
  ExpectSeven(R"(\begin{align*} T^{\opa} = % & \\ \end{array}
\begin{array}{c|cccc} \opa & 0 & 1 & 2 & 3\\ \hline 0 & 0 & 1 & 2 & ~\\ 1 & 1
& 2 & ~ & ~\\ 2 & 2 & ~ & 0 & ~\\ 3 & ~ & ~ & ~ & ~\end{array} & \quad & T^{\opb} =
\begin{array}{c|cccc} \opb & 0 & 1 & 2 & 3\\ \hline 0 & 1 & 2 & 0 & ~\\ 1 & 2 & 1 & ~ & ~\\
2 & 0 & ~ & 2 & ~\\ 3 & ~ & ~ & ~ & ~\\\end{array} \end{align*} $\tau_1 = (1,2)(3,4)$)");
  ExpectSeven(R"(\begin{array}{cc} \begin{tabular}[t]{|c|c|p{1em}|} \hline
$0$ & \textbf{1} & 2 \\[2pt] \hline 1 & 2 & \phantom{0} \\ \cline{1-2} 2 & & {\bf 0} \\ \hline
\end{tabular} & \begin{pmatrix} 1&2&0 \\ 2&1&\cdot \\ 0&\,&2 \end{pmatrix} \end{array})");
  ExpectSeven(R"(\begin{array}{ccc} 0_1 & 1_{2} & 2_0 \\ 1_2 & 2_1 \\ 2_0 & & 0_2 \end{array})");
  ExpectError("\\begin{array}{cc} 0 & 1 \\\\ 1 & 0", "line 1: the array has no \\end");
}

TEST(Reader, ReadsCycles) {
  const std::string intercalate = Written(Format::kCanonical, samples::Intercalate());
  for (
      const char* text : {
          "(1,2)(3,4)\n(1,3)(2,4)\n(1,4)(2,3)\n",
          "From a paper (2009), see (T1)\n[ (a b)(c d), (a c)\n(b d), (a,\nd)(b,c) ]",
          "t1 = (1,20) (3,4); t2 = (1,3)(2\\\n0,4); t3 = (1,4)*(20,3);",
          R"($\tau_1 = (000,011)(101,110)$, $\tau_2 = (000,101)(011,110)$, $\tau_3 = (000,110)(011,101)$)",
      }) {
    const Contents contents = ReadAll(text);
    ASSERT_EQ(contents.records.size(), 1U) << text << contents.errors;
    EXPECT_EQ(Written(Format::kCanonical, contents.records[0]), intercalate);
  }
  const Contents reordered =
      ReadAll("τ₃ = (1,5)(2,6)(3,4)\nτ₁ = (1,2,3)(4,6,5)\nτ₂ = (1,4)(2,5)(3,6)\n");
  EXPECT_EQ(ShapeOf(reordered.records.at(0).bitrade), (Shape{2, 3, 3}));
  ExpectError("(1,5)(2,6)(3,4)\n(1,4)(2,5)(3,6)\n(1,2,3)(4,6,5)\n", "from right to left");
  ExpectError("a := (7,8,9);\nb := (7,8,9);\nc := (7,8,9);\n", "(T2) fails: the points");
  ExpectError("a := (7,8);\nb := (7,8);\nc := ();\n", "line 1: (T");
  ExpectError("(1,2)(3,4)", "needs three permutations, not 1");
  ExpectError("(1,2)(2,4)", "the point 2 appears twice");
  ExpectError("(1,2)(3,4\n(1,3)(2,4)", "line 1: a cycle has no closing bracket");
}

void ExpectIntercalates(const std::string& text, size_t count = 1) {
  const Contents contents = ReadAll(text);
  EXPECT_EQ(contents.errors, "") << text;
  EXPECT_EQ(contents.records.size(), count) << text;
  for (const LabelledBitrade& record : contents.records) {
    EXPECT_EQ(Written(Format::kCanonical, record), "4:2,1,4,3:3,4,1,2\n") << text;
  }
}

TEST(Reader, ReadsCyclesAsPapersSetThem) {
  for (const char* space : {"\\,", ",\\;", "\\ ", "~", "{,}", ",\\quad ", ", \\\\ & "}) {
    ExpectIntercalates(absl::StrReplaceAll(
        "\\tau_1 &= (5,6)(7,8) \\\\\n\\tau_2 &= (5,7)\\,(6,8) \\\\\n\\tau_3 &= (5,8)(6,7).",
        {{"5,", "5"s + space}, {"6,", "6"s + space}}));
  }
  const std::string cycles =
      "An entry $e = (i,j,k)$, or $(1,1,2)$, as in (2009), gives\n"
      "$\\tau_1 = \\left(1,2\\right)\\left(3,4\\right)$, $\\tau_2 = (1,3)(2,4)$ and\n"
      "$\\tau_3 = (1,4)(2,3)$, of shape $(2,2,2)$ on the points $(i,j,k)$ (a (b).\n";
  ExpectIntercalates(cycles);
  ExpectIntercalates(
      "\\documentclass{article}\n\\begin{tabular}{cc} n & a \\\\ 7 & 9 \\end{tabular}\n" + cycles +
          cycles,
      2);
}

TEST(Reader, FindsTheThirdPermutation) {
  const std::array<std::string, 3> lines = {"t1 := (1,2,3)(4,6,5);\n", "t2 := (1,4)(2,5)(3,6);\n",
                                            "t3 := (1,5)(2,6)(3,4);\n"};
  const Bitrade whole = ReadAll(lines[0] + lines[1] + lines[2]).records.at(0).bitrade;
  for (const std::string& text :
       {lines[0] + lines[1], lines[2] + lines[0], lines[1] + lines[2],
        lines[0] + lines[1] + "t3 := (t1*t2)^-1;\n", lines[0] + lines[1] + "t3 = (t1 t2)^{-1}\n"}) {
    const Contents contents = ReadAll(text + text);
    ASSERT_EQ(contents.records.size(), 2U) << text << contents.errors;
    EXPECT_EQ(contents.records[1].bitrade, whole) << text;
    EXPECT_TRUE(contents.notes.starts_with("line 1: two permutations are given")) << text;
  }
}

TEST(Reader, ReadsWhatSagePrints) {
  const std::string pair =
      "([ 0  1  2]\n[ 1  2 -1]\n[ 2 -1  0], [ 1  2  0]\n[ 2  1 -1]\n[ 0 -1  2])";
  ExpectSeven(pair);
  ExpectSeven("[\n[ 0  1  2]  [ 1  2  0]\n[ 1  2 -1]  [ 2  1 -1]\n[ 2 -1  0], [ 0 -1  2]\n]");
  ExpectSeven("T = matrix(ZZ, 3, 3, [0,1,2,1,2,-1,2,-1,0])\nU = Matrix(3, [1,2,0,2,1,-1,0,-1,2])");
  ExpectIntercalates("[(1, 2), (3, 4)]\n[(1, 3), (2, 4)]\n[(1, 4), (2, 3)]\n");
  EXPECT_EQ(ReadAll("[" + pair + ", " + pair + "]").records.size(), 2U);
  ExpectSeven(
      "T = matrix([(0, 1, 2), (1, 2, -1),\n (2, -1, 0)])\nU = matrix([(1,2,0),(2,1,-1),(0,-1,2)])");
  ExpectSeven("T = ((0, 1, 2), (1, 2, -1), (2, -1, 0))\nU = ((1, 2, 0), (2, 1, -1), (0, -1, 2))");
  ExpectSeven("{{0,1,2},{1,2,-1},{2,-1,0}}\n{{1,2,0},{2,1,-1},{0,-1,2}}");
}

TEST(Reader, ReadsListsOfImages) {
  const std::string lists = "[3, 4, 1, 2]\n[2, 1, 4, 3]\n[4, 3, 2, 1]\n";
  ExpectIntercalates(lists + lists + lists + "\n" + lists, 4);
  ExpectIntercalates("sage: a\n[2, 1, 4, 3]\nsage: b\n[3, 4, 1, 2]\n\n[4, 3, 2, 1]\n");
  ExpectIntercalates("([1, 0, 3, 2], [2, 3, 0, 1], [3, 2, 1, 0])");
  ExpectIntercalates("a = [2,1,4,3]\nb = [3,4,1,2]\nc = [4,3,2,1]\n");
  ExpectError("[2, 1, 4, 3]\n[3, 4, 1, 2]\n[4, 3, 1, 2]\n", "as three permutations: (T1) fails");
}

TEST(Reader, ReadsSetsOfTriples) {
  const std::string first = "(0,0,0), (0,1,1), (0,2,2), (1,0,1),\n (1,1,2), (2,0,2), (2,2,0)";
  const std::string second = "(2,2,2), (0,0,1), (0,1,2), (0,2,0), (1,0,2), (1,1,1), (2,0,0)";
  for (const auto& [open, close] : {std::pair("T = {", "}"),
                                    {"set([", "])"},
                                    {"(", ")"},
                                    {"$T = \\{\\,", "\\}$, where $i \\in \\{1,2\\}$"},
                                    {"T &= \\left\\{ ", " \\right\\} \\\\"}}) {
    const std::string text = open + first + close + "\n" + open + second + close;
    ExpectSeven(text);
    ExpectSeven(absl::StrReplaceAll(text, {{",0)", ";0)"}, {",1)", ";1)"}, {",2)", ";2)"}}));
  }
  ExpectError("{" + first + "}\n{" + first + "}", "(R1)");
  ExpectError("{" + first + "}\n{" + absl::StrReplaceAll(second, {{"(2,0,0)", "(2,0,5)"}}) + "}",
              "the first has symbol 0 in the cell at row 2, column 2");
}

TEST(Reader, SkipsTheOtherTablesOfAPaper) {
  const std::string other =
      "\\begin{tabular}{cc} order & squares \\\\ 2 & 2 \\\\ 3 & 12 \\end{tabular}\n";
  const std::string first = "\\begin{pmatrix} a & b \\\\ b & a \\end{pmatrix}\n";
  const std::string second = "\\begin{pmatrix} b & a \\\\ a & b \\end{pmatrix}\n";
  const std::string paper = other + first + second + first + first + second + other;
  ExpectIntercalates(paper, 2);
  EXPECT_EQ(ReadAll(paper).notes,
            absl::StrReplaceAll("line 1#line 4#line 7#",
                                {{"#", ": skipped a table that is no square of a bitrade\n"}}));
  ExpectIntercalates(other + other + first + second + other + other);
  // A slip is reported, not skipped.
  ExpectError(other + first + absl::StrReplaceAll(second, {{"a & b", "a & c"}}),
              "line 2: the squares do not match");
  ExpectError(other, "line 1: this square has no mate");
}

TEST(Reader, ReadsLatexSymbols) {
  const Contents contents = ReadAll(R"(
\begin{tabular}{c|cc} $\circ$ & \multicolumn{1}{c}{$c_{10}$} & $c _2$ \\
  $\bar{1}$ & $\alpha$ & $\infty$ \\ $\hat a$ & $\infty$ & $\alpha$ \end{tabular}
\begin{array}{c|cc} \star & c_{10} & c_2 \\
  \bar 1 & \infty & \alpha \\ \hat{a} & \alpha & \infty \end{array})");
  EXPECT_EQ(contents.records.at(0).labels,
            (Labels{{{"1\u0304", "a\u0302"}, {"c_10", "c_2"}, {"α", "∞"}}}));
}

TEST(Reader, ReadsGraphsWithoutHeaders) {
  for (const Format format : {Format::kPlanarCode, Format::kEdgeCode}) {
    const std::string record = Written(format, Seven()).substr(FileHeader(format).size());
    const Contents contents = ReadAll(record + record);
    EXPECT_EQ(contents.format, format);
    EXPECT_EQ(contents.records.size(), 2U);
  }
  ExpectIntercalates(">>sparse6<<" + Written(Format::kSparse6, samples::Intercalate()));
  ExpectIntercalates("8 bde,afc,bgd,cha,ahf,egb,fhc,ged\n");
  ExpectError("4 ABC ADE BEF CFD 4 ADC AEB BFC DFE\n", "without -T");
}

TEST(Reader, ReadsTriplesAndJsonLoosely) {
  const std::string triples = Written(Format::kTriples, Seven());
  ExpectSeven("A title\n" + absl::StrReplaceAll(triples, {{" ", ";"}, {"7", "7;;"}}));
  ExpectSeven(absl::StrReplaceAll(triples, {{"0", "1"}, {"1", "2"}, {"2", "3"}}));
  ExpectError(absl::StrReplaceAll(triples, {{"2 2 0", "2 3 0"}}),
              "line 9: column 3 does not fit the 3 columns of line 1");
  const std::string json = Written(Format::kJsonl, Seven());
  ExpectSeven("[\n" + absl::StrReplaceAll(json, {{",", ",\n  "}, {"{", "{\n"}}) + "]");
  ExpectError(absl::StrReplaceAll(json, {{"[0,0,0]", "[0,0,-1]"}}), "entry 1 of \"first\"");
  ExpectError(R"({"size": 4})", "needs the lists");
  ExpectError(R"({"size": })", "not valid JSON");
  ExpectError("4:2,1,4,3:3,4,1,1\n", "list 2 is not a permutation of 1 to 4");
}

TEST(Reader, ReadsLinesInQuotes) {
  for (const char* text : {"\"4:2,1,4,3:3,4,1,2\"\n", "\"6 cedf,cfde,eafb,faeb,acbd,adbc\"\n",
                           "\"(1,2)(3,4)\"\n\"(1,3)(2,4)\"\n\"(1,4)(2,3)\"\n"}) {
    const Contents contents = ReadAll(text);
    ASSERT_EQ(contents.records.size(), 1U) << text << contents.errors;
    EXPECT_EQ(Written(Format::kCanonical, contents.records[0]), "4:2,1,4,3:3,4,1,2\n");
  }
}

TEST(Reader, RefusesOtherGraphs) {
  ExpectError("4 bcd,adc,abd,acb\n", "vertex 1 has degree 3");
  ExpectError("6 cedf,cdfe,eafb,faeb,acbd,adbc\n", "is not a triangle");
  ExpectError("6 cedz,cfde,eafb,faeb,acbd,adbc\n", "vertex 26, which does not exist");
  ExpectError("E~~w\n", "6 vertices and 15 edges");
  ExpectError("E~z_\n", "not a plane Eulerian triangulation");
  ExpectError("EFz_\n", "cubic, but is not planar");
  ExpectError("E{Sw\n", "in the dual of the cubic graph");
  ExpectError("6 bcd,acd,abd,abc,abc,abc\n", "an edge with one end");
  ExpectError(":Fa@x^\n", "7 vertices and 4 edges");
  ExpectError(":A_\n", "a loop or a double edge");
  ExpectError(">>edge_code<<\3\0\xff\1"s, "does not have two ends");
  ExpectError(">>planar_code<<\0\6\0"s, "two-byte");
}

TEST(Reader, RefusesAFileThatIsCutShort) {
  for (const Format format : AllFormats()) {
    const std::string text = Written(format, samples::PaperExample());
    const Bitrade whole = ReadAll(text).records.at(0).bitrade;
    for (size_t length = FileHeader(format).size() + 1; length < text.size(); ++length) {
      const Contents contents = ReadAll(text.substr(0, length), format);
      if (!contents.errors.empty()) continue;
      ASSERT_EQ(contents.records.size(), 1U) << text.substr(0, length);
      EXPECT_EQ(contents.records[0].bitrade, whole) << text.substr(0, length);
    }
  }
}

TEST(Reader, TellsAnEmptyListFromOtherFiles) {
  for (const Format format : AllFormats()) {
    const std::string header(FileHeader(format));
    EXPECT_EQ(ReadAll(header, format).errors, "");
    EXPECT_EQ(ReadAll(header).errors,
              header.empty() ? "no bitrade found: the input is empty\n" : "");
  }
  ExpectError("Just some words.\n", "no bitrade found");
  ExpectError("\x1f\x8b\x08\0\0\0\0\0"s, "zcat");
  ExpectError("PK\3\4\0\0"s, "save it as CSV");
  ExpectError("\x89PNG\r\n\x1a\n\0\0\0\rIHDR"s, "not a text file");
}

TEST(Reader, RefusesTooManyCells) {
  const std::string limit = "more than 10000 cells";
  std::string grid;
  for (int row = 0; row < 202; ++row) {
    for (int column = 0; column < 101; ++column) {
      grid += std::to_string((row + row / 101 + column) % 101) + ' ';
    }
    grid += row == 100 ? "\n\n" : "\n";
  }
  ExpectError(grid, limit);
  ExpectError("5 5 5\n10001\n", limit);
  ExpectError("10001:2,1", limit);
  ExpectError("~C??", limit, Format::kGraph6);
  std::string cycles;
  for (int point = 0; point <= kMaxCells; point += 2) {
    cycles += '(' + std::to_string(point) + ',' + std::to_string(point + 1) + ')';
  }
  ExpectError(cycles, limit);
}

}  // namespace
}  // namespace bitrade::formats
