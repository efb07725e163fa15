#include "common/listing/class_writer.h"

#include <gtest/gtest.h>

#include "common/bitrade/species.h"
#include "common/search/engine.h"

namespace bitrade {
namespace {

void ExpectThePlainBytes(const Triangulation& graph, const SpeciesSummary& summary) {
  const std::vector<Triangulation> members = ClassesOfSpecies(graph);
  for (const Format format : {Format::kCanonical, Format::kTriplesBinary, Format::kGrid}) {
    std::string plain = "before";
    for (const Triangulation& member : members) AppendRecord(format, member, plain);
    std::string shared = "before";
    AppendClasses({format}, graph, summary.classes, shared);
    ASSERT_EQ(shared, plain);
  }
  for (const Triangulation& member : members) {
    std::string plain;
    AppendRecord(Format::kPlanarCode, member, plain);
    std::string fast;
    AppendClass({Format::kPlanarCode}, member, SupportedInstructionSets().front(), fast);
    ASSERT_EQ(fast, plain);
  }
}

std::unique_ptr<Search> SearchTo(int size) {
  return MakeSearch({Engine::kSpecies, 1, size}, InstructionSet::kPortable).value();
}

TEST(ClassWriterTest, AgreesWithThePlainWritersOnEverySmallSpecies) {
  const auto search = SearchTo(16);
  EXPECT_TRUE(search->Explore(search->Roots(), {}, ExpectThePlainBytes).ok());
}

// Large roots have the most rows and the longest cycles that a size allows.
TEST(ClassWriterTest, AgreesUnderEveryRootToTheLargestSize) {
  const auto search = SearchTo(kMaxSize);
  for (const Node& root : search->Roots()) {
    int polls = 150;
    Limits limits;
    limits.should_stop = [&polls] { return --polls < 0; };
    EXPECT_TRUE(search->Explore({&root, 1}, limits, ExpectThePlainBytes).ok());
  }
}

}  // namespace
}  // namespace bitrade
