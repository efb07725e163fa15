#include "common/query/expression.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "common/query/description.h"
#include "tests/support/bitrades/samples.h"

namespace bitrade {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::IsSupersetOf;
using testing::Key;
using testing::Not;
using Pairs = std::map<std::string, std::string>;

std::string Spelling(const std::string& text) {
  const auto expression = ParseExpression(text);
  return expression.ok() ? ToString(*expression) : std::string(expression.status().message());
}

Truth TruthOf(const std::string& text, const Bitrade& bitrade) {
  return Evaluate(ParseExpression(text).value(), Subject(bitrade)).value();
}

Pairs ValuesOf(const Bitrade& bitrade) {
  Pairs values;
  for (const auto& [name, value] : Describe(bitrade).values) values[name] = value.ToString();
  return values;
}

TEST(Expression, HasOneSpelling) {
  for (const auto& [typed, spelt] :
       Pairs{{"((rows=+03))AND(not(chiral))", "rows == 3 and not chiral"},
             {"chiral or (chiral and (size<9 and size>5))",
              "chiral or chiral and size < 9 and size > 5"},
             {"(chiral or true) and not (chiral and false)",
              "(chiral or true) and not (chiral and false)"},
             {"group==2x4 or group=='8' or 8==group",
              R"(group == "2x4" or group == "8" or "8" == group)"},
             {"shape != 3,4,5", R"(shape != "3,4,5")"},
             {R"('a"\\' == "b")", R"("a\"\\" == "b")"}}) {
    EXPECT_EQ(Spelling(typed), spelt);
    EXPECT_EQ(Spelling(spelt), spelt);
  }
}

TEST(Expression, AnErrorGivesThePlaceAndTheCause) {
  EXPECT_THAT(Spelling("size > 4 and max_degre <= 8"),
              AllOf(HasSubstr("at character 14"), HasSubstr("the nearest is 'max_degree'")));
  for (const auto& [typed, cause] :
       Pairs{{" ", "at its end: expected a property or a value"},
             {"rows", "'rows' is an integer, so it must be compared"},
             {"rows <", "at its end"},
             {"(chiral", "never closed"},
             {"chiral)", "closes no '('"},
             {"chiral && chiral", "write 'and'"},
             {"3 < rows < 5", "cannot be chained"},
             {"rows ≤ 3", "not '≤'"},
             {"rows == chiral", "'rows' is an integer, but 'chiral' is true or false"},
             {"rows < 2.5", "not '.'"},
             {"group < 8", "only == and != can compare"},
             {"group == 4x6", "write this group as 2x12"},
             {"group == cyclic", "put it in quotes"},
             {"shape == 3,4", "is not a shape"},
             {"degrees == 6,4", "increasing order"},
             {"group == '2", "never closed"},
             {"group == '\xff'", "not UTF-8"},
             {std::string(1000, '('), "nested only 32 deep"},
             {std::string(5000, ' '), "the limit is 4096"}}) {
    EXPECT_THAT(Spelling(typed), HasSubstr(cause)) << typed;
  }
}

TEST(Expression, AnyTextParsesBackOrIsRefused) {
  const std::vector<std::string> pieces = {"(",      ")",      " not ", " and ", " or ",
                                           "chiral", "rows<3", "==",    "size",  "'",
                                           "\\",     "-",      "7",     "é"};
  std::mt19937 random(1);
  int parsed = 0;
  for (int trial = 0; trial < 20000; ++trial) {
    std::string text;
    for (size_t length = random() % 7; length > 0; --length)
      text += pieces[random() % pieces.size()];
    const auto expression = ParseExpression(text);
    if (!expression.ok()) continue;
    ++parsed;
    ASSERT_EQ(Spelling(ToString(*expression)), ToString(*expression));
  }
  EXPECT_GT(parsed, 100);
}

TEST(Expression, AMissingValueDecidesNothing) {
  const Bitrade torus = samples::CyclicTable(3);
  EXPECT_EQ(TruthOf("not four_connected", torus), Truth::kUnknown);
  EXPECT_EQ(TruthOf("four_connected or size == 9", torus), Truth::kTrue);
  EXPECT_EQ(TruthOf("four_connected and size != 9", torus), Truth::kFalse);
  EXPECT_EQ(TruthOf("size < 100000000000000000000 and size > -100000000000000000000", torus),
            Truth::kTrue);
}

TEST(Description, OfTheIntercalateAndATorus) {
  EXPECT_THAT(ValuesOf(samples::Intercalate()), IsSupersetOf(Pairs{{"symmetries", "48"},
                                                                   {"chiral", "false"},
                                                                   {"degrees", "4,4,4,4,4,4"},
                                                                   {"group", "2"},
                                                                   {"least_cyclic", "2"},
                                                                   {"homogeneity", "2"},
                                                                   {"four_connected", "true"}}));
  EXPECT_THAT(ValuesOf(samples::CyclicTable(3)), AllOf(IsSupersetOf(Pairs{{"automorphisms", "9"},
                                                                          {"symmetries", "108"},
                                                                          {"genus", "1"},
                                                                          {"group", "3"},
                                                                          {"homogeneity", "3"},
                                                                          {"max_degree", "6"}}),
                                                       Not(Contains(Key("four_connected")))));
}

TEST(Description, PastTheSizesOfASearch) {
  EXPECT_THAT(ValuesOf(ToBitrade(Bicyclic(100, 0))),
              IsSupersetOf(Pairs{{"symmetries", "400"},
                                 {"chiral", "false"},
                                 {"max_degree", "100"},
                                 {"least_cyclic", "50"},
                                 {"four_connected", "true"}}));
}

TEST(Description, TheEmbeddingAddsUp) {
  const Bitrade bitrade = samples::PaperExample();
  const GroupEmbedding embedding = Describe(bitrade).embedding.value();
  for (const Entry& entry : bitrade.halves[0]) {
    const auto element = [&](int c) { return std::stoi(embedding.elements[c].at(entry[c])); };
    EXPECT_EQ((element(kRow) + element(kColumn)) % std::stoi(embedding.group), element(kSymbol));
  }
}

}  // namespace
}  // namespace bitrade
