#include "common/listing/class_writer.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "common/bitrade/species.h"
#include "common/listing/planar_code_vector.h"
#include "common/search/engine.h"

namespace bitrade {
namespace {

void ExpectThePlainPlanarCode(const Triangulation& graph) {
  std::string plain = "before";
  AppendRecord(Format::kPlanarCode, graph, plain);
  for (const InstructionSet path : SupportedInstructionSets()) {
    std::string fast = "before";
    AppendClass({Format::kPlanarCode}, graph, path, fast);
    ASSERT_EQ(fast, plain) << ToString(path);
  }
}

void ExpectThePlainBytes(const Triangulation& graph, const SpeciesSummary& summary) {
  const std::vector<Triangulation> members = ClassesOfSpecies(graph);
  for (const Format format : {Format::kCanonical, Format::kTriplesBinary, Format::kGrid}) {
    std::string plain = "before";
    for (const Triangulation& member : members) AppendRecord(format, member, plain);
    std::string shared = "before";
    AppendClasses({format}, graph, summary.classes, shared);
    ASSERT_EQ(shared, plain);
  }
  ExpectThePlainPlanarCode(graph);
  for (const Triangulation& member : members) ExpectThePlainPlanarCode(member);
}

std::unique_ptr<Search> SearchTo(int size) {
  return MakeSearch({Engine::kSpecies, 1, size}, SupportedInstructionSets().front()).value();
}

TEST(ClassWriterTest, AgreesWithThePlainWritersOnEverySmallSpecies) {
  const auto search = SearchTo(16);
  EXPECT_TRUE(search->Explore(search->Roots(), {}, ExpectThePlainBytes).ok());
}

// Large roots have the most rows and the longest cycles that a size allows.
void VisitSomeUnderEveryRoot(int max_size, const Visitor& visit) {
  const auto search = SearchTo(max_size);
  for (const Node& root : search->Roots()) {
    int polls = 150;
    Limits limits;
    limits.should_stop = [&polls] { return --polls < 0; };
    EXPECT_TRUE(search->Explore({&root, 1}, limits, visit).ok());
  }
}

TEST(ClassWriterTest, AgreesUnderEveryRootToTheLargestSize) {
  VisitSomeUnderEveryRoot(kMaxSize, ExpectThePlainBytes);
}

#ifdef __x86_64__
// Otherwise the tests above would compare the plain writer with itself.
TEST(ClassWriterTest, TheAvx2WriterTakesWhatAVectorKernelFindsToSize30) {
  if (SupportedInstructionSets().size() == 1) GTEST_SKIP() << "this processor has no vector path";
  std::set<int> taken;
  std::set<int> refused;
  const auto offer = [&](const Triangulation& graph, const SpeciesSummary& /*summary*/) {
    std::string record(PlanarCodeBytes(graph.size), '\0');
    (WritePlanarCodeAvx2(graph, record.data()) ? taken : refused).insert(graph.size);
    ExpectThePlainPlanarCode(graph);
  };
  VisitSomeUnderEveryRoot(31, offer);
  EXPECT_THAT(taken, testing::Contains(30));
  EXPECT_THAT(refused, testing::ElementsAre(31));
}
#endif

}  // namespace
}  // namespace bitrade
