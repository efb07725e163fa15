#include "common/dissection/generator.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "common/bitrade/samples.h"
#include "common/bitrade/species.h"
#include "common/dissection/evaluator.h"
#include "common/dissection/geometry.h"
#include "common/dissection/line.h"
#include "common/dissection/plain_generator.h"
#include "common/search/code/orbits.h"
#include "common/search/engine.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace bitrade {
namespace {

using ::testing::HasSubstr;

InstructionSet Fastest() { return SupportedInstructionSets().front(); }

void ForEachSpecies(int max_size, const Visitor& visit) {
  const auto search = MakeSearch({.max_size = max_size}, Fastest()).value();
  ASSERT_TRUE(search->Explore(search->Roots(), {}, visit).ok());
}

Result Evaluate(int max_size, const DissectionQuestion& question, InstructionSet instruction_set) {
  DissectionEvaluator evaluator(question, instruction_set);
  ForEachSpecies(max_size, [&](const Triangulation& graph, const SpeciesSummary& summary) {
    evaluator.Count(graph, summary);
  });
  Result result;
  std::move(evaluator).Finish(result);
  return result;
}

// Holds a generator for each instruction set to the plain one, and to the geometry.
class Twins {
 public:
  Twins() {
    for (const InstructionSet set : SupportedInstructionSets()) generators_.emplace(set, set);
  }

  // Returns the dissections.
  std::vector<Dissection> Compare(const Triangulation& graph) {
    const std::vector<Dissection> plain = DissectionsCreditedTo(ToTau(graph)).value();
    std::vector<ClassifiedDissection> expected;
    for (const Dissection& dissection : plain) {
      EXPECT_TRUE(CheckTiling(dissection).ok()) << DissectionLine(dissection);
      expected.push_back(Classify(dissection));
    }
    for (auto& [set, generator] : generators_)
      EXPECT_TRUE(Generate(graph, generator) == expected) << ToString(set) << ", " << graph.size;
    return plain;
  }

 private:
  static std::vector<ClassifiedDissection> Generate(const Triangulation& graph,
                                                    DissectionGenerator& generator) {
    generator.Solve(graph, species::SummarizeOrbit(ShapeOf(graph), species::LeastOrbit(graph)));
    std::vector<ClassifiedDissection> found;
    generator.ForEach([&](Choice choice) {
      ClassifiedDissection& built = found.emplace_back(generator.Build(choice));
      built.dissection = CanonicalForm(built.dissection);
      const Outline outline = generator.OutlineOf(choice, DissectionDetail::kExtremes);
      EXPECT_EQ(outline.side, built.dissection.side);
      EXPECT_EQ(outline.largest_piece, LargestPiece(built.dissection));
      EXPECT_EQ(outline.smallest_piece, SmallestPiece(built.dissection));
    });
    std::ranges::sort(found);
    return found;
  }

  std::map<InstructionSet, DissectionGenerator> generators_;
};

TEST(GeneratorTest, MatchesThePublishedCounts) {
  // All: OEIS A299705. Separated: A167123. Perfect: A290653.
  const DissectionTally published = {{4, {1, 1, 0}},
                                     {6, {1, 1, 0}},
                                     {7, {2, 2, 0}},
                                     {8, {3, 3, 0}},
                                     {9, {9, 8, 0}},
                                     {10, {23, 20, 0}},
                                     {11, {62, 55, 0}},
                                     {12, {188, 161, 0}},
                                     {13, {574, 478, 0}},
                                     {14, {1826, 1496, 0}},
                                     {15, {5953, 4804, 2}},
                                     {16, {19665, 15589, 2}},
                                     {17, {66051, 51377, 6}},
                                     {18, {224708, 172162, 23}},
                                     {19, {771893, 583810, 64}},
                                     {20, {2674866, 1998407, 181}}};
  for (const InstructionSet set : SupportedInstructionSets())
    EXPECT_EQ(Evaluate(20, {}, set).dissections, published) << ToString(set);
}

TEST(GeneratorTest, AgreesWithThePlainOneAndCreditsEveryDissectionOnce) {
  Twins twins;
  std::vector<Dissection> credited;
  std::set<Dissection> all;
  ForEachSpecies(13, [&](const Triangulation& graph, const SpeciesSummary&) {
    std::ranges::copy(twins.Compare(graph), std::back_inserter(credited));
    std::ranges::copy(DissectionsOf(ToTau(graph)).value(), std::inserter(all, all.end()));
  });
  std::ranges::sort(credited);
  EXPECT_TRUE(std::ranges::equal(credited, all));
  EXPECT_EQ(all.size(), 863);
}

TEST(GeneratorTest, AgreesWithThePlainOneAtEverySize) {
  Twins twins;
  std::mt19937 random(1);
  int too_long_for_narrow_lanes = 0;
  int past_one_row_of_eight = 0;
  for (int size = 14; size <= kMaxSize; ++size) {
    for (int round = 0; round < 4; ++round) {
      const Triangulation graph = ToTriangulation(samples::RandomSpherical(size, random));
      const Shape shape = ShapeOf(graph);
      past_one_row_of_eight += std::min({shape.rows, shape.columns, shape.symbols}) > 9;
      for (const Dissection& dissection : twins.Compare(graph))
        too_long_for_narrow_lanes += size * dissection.side > UINT16_MAX;
    }
  }
  twins.Compare(ToTriangulation(Bicyclic(kMaxSize, 0)));
  EXPECT_GT(too_long_for_narrow_lanes, 0);
  EXPECT_GT(past_one_row_of_eight, 0);
}

TEST(PlainGeneratorTest, RefusesWhatItCannotDissect) {
  const auto refusal = [](const Tau& tau) {
    return std::string(DissectionsOf(tau).status().message());
  };
  EXPECT_THAT(refusal(samples::Torus(2)), HasSubstr("has genus 1"));
  EXPECT_THAT(refusal(samples::DisjointUnion(Bicyclic(4, 0), Bicyclic(6, 0))),
              HasSubstr("is not connected"));
  EXPECT_THAT(refusal(Bicyclic(kMaxDissectedSize + 2, 0)), HasSubstr("up to size 200"));
  std::mt19937 random(1);
  EXPECT_THAT(refusal(samples::RandomSpherical(kMaxDissectedSize, random)),
              HasSubstr("the limit is 1000000000000000"));
}

TEST(PlainGeneratorTest, DissectsBitradesBeyondTheSizeOfASearch) {
  const std::vector<Dissection> dissections = DissectionsOf(Bicyclic(100, 0)).value();
  ASSERT_EQ(dissections.size(), 1);
  EXPECT_EQ(dissections[0].side, 50);
  EXPECT_TRUE(CheckTiling(dissections[0]).ok());
}

TEST(EvaluatorTest, MemosChangeNoAnswer) {
  DissectionQuestion question = {
      .matches = [](const ClassifiedDissection& it) { return it.dissection.side % 3 != 0; },
      .matches_detail = DissectionDetail::kPieces,
      .values =
          [](const ClassifiedDissection& it) {
            return std::vector{std::to_string(LargestPiece(it.dissection)),
                               std::to_string(it.separated), std::to_string(it.perfect)};
          },
      .values_detail = DissectionDetail::kPieces};
  const Result unaided = Evaluate(15, question, Fastest());
  uint64_t total = 0;
  for (const auto& [key, row] : unaided.histogram) {
    const Dissection witness = ReadDissectionLine(row.witness).value();
    ASSERT_TRUE(CheckTiling(witness).ok());
    EXPECT_EQ(witness.size(), key.size);
    EXPECT_TRUE(question.matches(Classify(witness)));
    EXPECT_EQ(question.values(Classify(witness)), key.values);
    if (key.size == 15) total += row.dissections;
  }
  EXPECT_EQ(total, unaided.dissections.at(15).matching);
  EXPECT_GT(total, 0);
  EXPECT_LT(total, unaided.dissections.at(15).all);

  for (const auto matches : {DissectionDetail::kSide, DissectionDetail::kPieces}) {
    for (const auto values : {DissectionDetail::kExtremes, DissectionDetail::kPieces}) {
      question.matches_detail = matches;
      question.values_detail = values;
      EXPECT_EQ(Evaluate(15, question, Fastest()), unaided);
    }
  }
}

}  // namespace
}  // namespace bitrade
