#include "common/query/question.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <random>
#include <set>

#include "common/bitrade/species.h"
#include "common/counting/expectation.h"
#include "common/query/search_for.h"

namespace bitrade {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::IsEmpty;
using Names = std::vector<std::string>;

Query Asking(const std::string& where, const Names& count_by = {}) {
  Query query;
  query.where = where;
  query.count_by = count_by;
  return query;
}

Programs Given(const std::string& command) {
  Programs programs;
  programs.commands["mine"] = command;
  programs.format = "canonical";
  return programs;
}

struct How {
  Engine engine = Engine::kSpecies;
  InstructionSet instruction_set = SupportedInstructionSets().front();
  Programs programs{};
  Room room{};
};

// Runs to the end, feeding back whatever is handed back.
absl::StatusOr<Answer> Solve(const Query& query, int size, const How& how = {}) {
  const auto question = Question::Compile(query, size, how.programs, how.instruction_set);
  if (!question.ok()) return question.status();
  const auto search =
      MakeSearch({how.engine, 1, size}, (*question)->query(), how.instruction_set).value();
  Answer whole{{}, {}, search->Roots()};
  while (!whole.remaining.empty()) {
    const auto part = (*question)->Explore(*search, whole.remaining, {}, how.room);
    if (!part.ok()) return part.status();
    EXPECT_LE(part->kept.size(), how.room.kept);
    Add(part->result, whole.result);
    whole.kept.insert(whole.kept.end(), part->kept.begin(), part->kept.end());
    whole.remaining = part->remaining;
  }
  EXPECT_THAT((*question)->FindFalseWitnesses(whole.result.histogram).value(), IsEmpty());
  const auto expectation = Expectation::For((*question)->query(), size).value();
  for (const CheckResult& check : expectation.Certify(whole.result, Coverage::kComplete)) {
    EXPECT_TRUE(check.passed()) << ToString(query) << ": " << check.name << ": " << check.detail;
  }
  return whole;
}

std::string Failure(const Query& query, const Programs& programs = {}) {
  return std::string(Solve(query, 10, {.programs = programs}).status().message());
}

// Asks each class on its own, so it shares neither views nor groups with a search.
Result ClassByClass(const Query& query, int size) {
  const auto question = Question::Compile(query, size).value();
  const auto search = MakeSearch({Engine::kSpecies, 1, size}, InstructionSet::kPortable).value();
  Result result;
  const auto visit = [&](const Triangulation& graph, const SpeciesSummary& summary) {
    std::set<RowKey> rows;
    for (const Triangulation& one : ClassesOfSpecies(graph)) {
      const Reply reply = question->Ask(std::vector{ToBitrade(ToTau(one))}).value()[0];
      if (!reply.matches) continue;
      RowKey key{graph.size, {}};
      for (const auto& value : reply.values) key.values.push_back(value.value());
      Add(Tally{{graph.size,
                 {rows.empty() ? 1U : 0U, 1, {{ShapeOf(one), 1}}, {{summary.automorphisms, 1}}}}},
          result.matched);
      ++result.histogram[key].classes;
      if (rows.insert(key).second) ++result.histogram[key].species;
    }
  };
  result.found = search->Explore(search->Roots(), {}, visit).value().tally;
  return result;
}

TEST(Question, AgreesWithAskingEachClass) {
  for (const Query& query : {
           Asking("rows <= columns or not chiral", {"symbols", "symmetries", "degrees"}),
           Asking("rows != 4 and group_order > 9", {"group", "columns", "separating_triangles"}),
           Asking("group_rank == 1 or max_degree > 8", {"group_order", "four_connected"}),
           Asking("least_cyclic != group_order or rows == 3", {"least_cyclic", "shape"}),
       }) {
    EXPECT_EQ(Solve(query, 14)->result, ClassByClass(query, 14)) << ToString(query);
  }
}

TEST(Question, BothEnginesAndEveryInstructionSetGiveTheSameHistograms) {
  for (const Query& query :
       {Asking("", {"group"}), Asking("", {"least_cyclic", "rows"}),
        Asking("rows < symbols", {"shape", "automorphisms", "symmetries", "chiral", "max_degree",
                                  "degrees", "separating_triangles"})}) {
    const Result paper = Solve(query, 16, {.engine = Engine::kPaper})->result;
    for (const InstructionSet set : SupportedInstructionSets()) {
      EXPECT_EQ(Solve(query, 16, {.instruction_set = set})->result, paper) << ToString(query);
    }
  }
}

TEST(Question, TheFlagsAreShorthand) {
  Query flags;
  flags.shape = Shape{4, 6, 6};
  flags.min_automorphisms = 2;
  flags.four_connected = true;
  const Result result = Solve(flags, 14)->result;
  EXPECT_FALSE(result.matched.empty());
  EXPECT_EQ(result,
            Solve(Asking("shape == 4,6,6 and automorphisms >= 2 and four_connected"), 14)->result);
  EXPECT_EQ(Question::Compile(flags, 14).value()->query(), flags);
  EXPECT_THAT(NeededFeatures(flags), IsEmpty());
}

std::string RandomCondition(std::mt19937& random, int depth) {
  const auto pick = [&](const Names& names) { return names[random() % names.size()]; };
  const auto number = [&](int least, int count) {
    return std::to_string(least + random() % count);
  };
  const std::string sign = pick({" < ", " <= ", " <= ", " == ", " != ", " > "});
  if (depth > 0) {
    return pick({"(", "(", "not ("}) + RandomCondition(random, depth - 1) +
           pick({" and ", " and ", " or "}) + RandomCondition(random, random() % depth) + ")";
  }
  return pick({pick({"rows", "columns", "symbols"}) + sign + number(2, 6),
               "rows" + sign + pick({"columns", "symbols", "max_degree"}),
               "max_degree" + sign + number(5, 7), "size" + sign + number(9, 9),
               "shape == " + number(3, 3) + "," + number(4, 3) + "," + number(5, 3),
               pick({"chiral", "four_connected", "group_rank > 1"})});
}

TEST(Question, PrunedAndUnprunedMatchesAgree) {
  int by_shape = 0;
  int by_degree = 0;
  for (int seed = 0; seed < 200; ++seed) {
    std::mt19937 random(seed);
    const Engine engine = seed % 8 == 0 ? Engine::kPaper : Engine::kSpecies;
    const int size = engine == Engine::kPaper ? 14 : 17;
    Query query = Asking(RandomCondition(random, seed % 3), {"max_degree"});
    const Result whole = Solve(query, size)->result;
    query.only_matches = true;
    const Result pruned = Solve(query, size, {.engine = engine})->result;
    ASSERT_EQ(pruned.matched, whole.matched) << query.where;
    ASSERT_EQ(pruned.histogram, whole.histogram) << query.where;
    if (pruned.found != whole.found)
      ++(Expectation::For(query, size)->exact() ? by_shape : by_degree);
  }
  EXPECT_GT(by_shape, 20);
  EXPECT_GT(by_degree, 10);
}

TEST(Question, LittleRoomLosesNothing) {
  for (const Query& query : {Asking("chiral", {"degrees"}), Asking("rows == 4", {"group"}),
                             Asking("least_cyclic == 0", {"rows"})}) {
    Answer roomy = Solve(query, 15, {.room = {.kept = 100000}}).value();
    Answer tight = Solve(query, 15, {.room = {.kept = 7, .histogram_bytes = 600}}).value();
    EXPECT_EQ(tight.result, roomy.result);
    std::ranges::sort(roomy.kept);
    std::ranges::sort(tight.kept);
    EXPECT_EQ(tight.kept, roomy.kept);
    EXPECT_EQ(std::set(tight.kept.begin(), tight.kept.end()).size(), tight.kept.size());
  }
}

TEST(Question, ListsTheClassesThatItCounts) {
  const Query query = Asking("rows == 4 and least_cyclic != 0");
  const auto question = Question::Compile(query, 13).value();
  const auto search = MakeSearch({Engine::kSpecies, 1, 13}, InstructionSet::kPortable).value();
  uint64_t classes = 0;
  std::vector<Triangulation> species;
  const auto count = [&](const Match& match) {
    for (const Triangulation& one : ClassesOfSpecies(match.graph)) {
      if (!match.has_class || match.has_class(one)) ++classes;
    }
    species.push_back(match.graph);
  };
  ASSERT_TRUE(question->ForEachMatch(*search, search->Roots(), {}, 13, count).ok());
  const uint64_t expected = Solve(query, 13)->result.matched[13].classes;
  EXPECT_EQ(std::exchange(classes, 0), expected);
  ASSERT_TRUE(question->ForEachMatch(std::exchange(species, {}), count).ok());
  EXPECT_EQ(classes, expected);
}

TEST(Question, FindsFalseWitnessesAndWrongCounts) {
  const Query query = Asking("rows > 2", {"group"});
  Result result = Solve(query, 10)->result;
  result.histogram[{10, {"2x4"}}].witness = result.histogram[{10, {"8"}}].witness;
  result.histogram[{9, {"7"}}].witness = "4:2,1,4";
  EXPECT_EQ(Question::Compile(query, 10).value()->FindFalseWitnesses(result.histogram)->size(), 2);

  ++result.histogram[{10, {"8"}}].classes;
  --result.matched[9].by_shape.begin()->second;
  // Moving whole species between shapes keeps every total.
  for (auto& [shape, count] : result.found[10].by_shape) {
    count += shape == Shape{4, 4, 4}                                     ? 3
             : std::min({shape.rows, shape.columns, shape.symbols}) == 2 ? -1
                                                                         : 0;
  }
  Names failed;
  for (const auto& check : Expectation::For(query, 10)->Certify(result, Coverage::kComplete)) {
    if (!check.passed()) failed.push_back(check.name);
  }
  EXPECT_EQ(failed, (Names{"shape formula", "shape formula for the matches", "histogram"}));
}

TEST(Question, AsksOfDissections) {
  Query query = Asking("separated and size == 10", {"side"});
  query.dissections = true;
  const Result result = Solve(query, 11)->result;
  EXPECT_EQ(result.dissections.at(10).matching, 20);
  EXPECT_EQ(result.histogram.at({10, {"8"}}).dissections, 11);
  query.count_by = {"group"};
  EXPECT_THAT(Failure(query), HasSubstr("--dissections cannot use it"));
  EXPECT_THAT(Failure(Asking("perfect")), HasSubstr("needs --dissections"));
}

TEST(Question, RefusesWhatItCannotAnswer) {
  EXPECT_THAT(Failure(Asking("", {"grup"})), HasSubstr("the nearest is 'group'"));
  EXPECT_THAT(Failure(Asking("", {"rows", "rows"})), HasSubstr("twice"));
  Query later = Asking("", {"group"});
  later.property_versions["group"] = 2;
  EXPECT_THAT(Failure(later), HasSubstr("needs version 2 of the property 'group'"));
}

TEST(Program, ItsValuesAreCountedAndCompared) {
  const How how{.programs = Given("cut -d: -f1"), .room = {.kept = 50}};
  EXPECT_EQ(Solve(Asking("mine > 9 and rows == 4", {"mine"}), 13, how)->result,
            Solve(Asking("size > 9 and rows == 4", {"size"}), 13)->result);
  EXPECT_EQ(
      Solve(Asking("not mine"), 9, {.programs = Given("sed 's/^7.*/False/;t;c True'")})->result,
      Solve(Asking("size == 7"), 9)->result);
}

TEST(Program, AFaultNamesTheInputAndTheStandardError) {
  const auto failure = [](const std::string& command) {
    Programs programs = Given(command);
    if (command.find("sleep") != std::string::npos)
      programs.timeout = std::chrono::milliseconds(300);
    return Failure(Asking("mine > 0"), programs);
  };
  EXPECT_THAT(failure(R"(awk '/^7:/ {print "seven" >"/dev/stderr"; exit 3} {print 1}')"),
              AllOf(HasSubstr("status 3; its standard error: seven"), HasSubstr("its input: 7:")));
  EXPECT_THAT(failure("sed '/^9:/d;c 1'"), AllOf(HasSubstr("too few"), HasSubstr("its input: 9:")));
  EXPECT_THAT(failure("sed '/^8:/p' | cut -c1"),
              AllOf(HasSubstr("more lines"), HasSubstr("its input: 8:")));
  EXPECT_THAT(failure("sleep 1000"), AllOf(HasSubstr("hung"), HasSubstr("its input: 4:")));
  EXPECT_THAT(failure("kill -s SEGV $$"), HasSubstr("signal 11"));
  EXPECT_THAT(failure("yes"), HasSubstr("more lines"));
  EXPECT_THAT(failure("cat /dev/zero"), HasSubstr("more than 512 bytes"));
  EXPECT_THAT(failure(R"(printf '\377\n')"), HasSubstr("not UTF-8"));
  EXPECT_THAT(failure("no-such-program"), HasSubstr("not found"));
  EXPECT_THAT(failure("sed 'c many'"),
              AllOf(HasSubstr("needs an integer"), HasSubstr("its input: 4:")));
}

TEST(Program, AnotherCommandOrFileIsRefused) {
  const std::string path = testing::TempDir() + "/my script";
  std::ofstream(path) << "cut -c1\n";
  const Programs programs = Given("sh '" + path + "'");
  const auto question = Question::Compile(Asking("", {"mine"}), 10, programs).value();
  const Query& stored = question->query();
  EXPECT_EQ(Failure(stored, programs), "");
  EXPECT_THAT(OfferedFeatures(programs).value(), testing::IsSupersetOf(NeededFeatures(stored)));
  EXPECT_THAT(Failure(stored), HasSubstr("needs a program for 'mine'"));
  EXPECT_THAT(Failure(stored, Given("cut -c1")), HasSubstr("differs"));
  std::ofstream(path) << "cut -c2\n";
  EXPECT_THAT(Failure(stored, programs), HasSubstr("differs"));
  EXPECT_THAT(question->Ask(std::vector{ToBitrade(Bicyclic(4, 0))}).status().ToString(),
              HasSubstr("changed while it was in use"));
}

}  // namespace
}  // namespace bitrade
