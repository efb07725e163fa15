#include "proto/convert.h"

#include <gtest/gtest.h>

#include <functional>
#include <vector>

namespace bitrade {
namespace {

template <typename Value>
auto ThereAndBack(const Value& value) {
  auto message = ToProto(value);
  EXPECT_TRUE(message.ParseFromString(message.SerializeAsString()));
  return FromProto(message).value();
}

Query FourConnected() { return {std::nullopt, 0, true, "", 0}; }

Query FullQuery() {
  return {Shape{3, 4, 5},
          2,
          true,
          "mine",
          7,
          "rows < 5",
          {"group", "ham"},
          true,
          true,
          {{"group", 1}, {"rows", 2}},
          {{"ham", "0123abcd"}}};
}

JobResult FullResult() {
  JobResult result;
  AddSpecies({{3, 4, 5}, 2, 6}, 5, result.found);
  AddSpecies({{3, 4, 5}, 2, 6}, 1, result.matched);
  result.kept = {"kept"};
  result.remaining = {"one", std::string("t\0o", 3)};
  result.elapsed = absl::Milliseconds(1500);
  result.dissections[10] = {9, 5, 1, 2};
  result.histogram[{10, {"2x4", "é"}}] = {.classes = 6, .species = 1, .witness = "10:..."};
  return result;
}

TEST(ConvertTest, ARunRoundTrips) {
  for (const Query& query : {Query{}, FourConnected(), FullQuery()}) {
    const RunSpec run{{Engine::kPaper, 1, 20}, query, 17};
    EXPECT_EQ(ThereAndBack(run), run);
    EXPECT_EQ(ThereAndBack(query), query);
  }
}

TEST(ConvertTest, AQueryThatReleasedWorkersCanAnswerLooksAsItDid) {
  const v1::Run run = ToProto(RunSpec{{Engine::kSpecies, 1, 20}, FourConnected()});
  EXPECT_TRUE(run.filter().four_connected());
  EXPECT_FALSE(run.has_query());
}

TEST(ConvertTest, AQueryOfAnotherVersionIsRefused) {
  v1::Query query = ToProto(FullQuery());
  query.set_version(2);
  EXPECT_TRUE(absl::IsFailedPrecondition(FromProto(query).status()));
}

TEST(ConvertTest, AJobRoundTrips) {
  const Job job = ThereAndBack(Job{{"a", "b"}, {"c"}, 3, absl::Milliseconds(250), true});
  EXPECT_EQ(job.nodes, (std::vector<Node>{"a", "b"}));
  EXPECT_EQ(job.excluded, std::vector<Node>{"c"});
  EXPECT_EQ(job.depth_limit, 3);
  EXPECT_EQ(job.time_limit, absl::Milliseconds(250));
  EXPECT_TRUE(job.keep);
}

TEST(ConvertTest, AResultRoundTrips) {
  const JobResult sent = FullResult();
  const JobResult received = ThereAndBack(sent);
  EXPECT_EQ(received.counts(), sent.counts());
  EXPECT_EQ(received.histogram.begin()->second.witness, "10:...");
  EXPECT_EQ(received.kept, sent.kept);
  EXPECT_EQ(received.remaining, sent.remaining);
  EXPECT_EQ(received.elapsed, sent.elapsed);
}

TEST(ConvertTest, ImpossibleRowsAndDissectionsAreRefused) {
  using Report = v1::ReportRequest;
  const std::vector<std::function<void(Report&)>> spoilers = {
      [](Report& r) { r.mutable_histogram(0)->set_size(41); },
      [](Report& r) { r.mutable_histogram(0)->clear_values(); },
      [](Report& r) { r.mutable_histogram(0)->set_values(0, "two\nlines"); },
      [](Report& r) {
        r.mutable_histogram(0)->set_values(0, std::string(kMaxValueBytes + 1, 'x'));
      },
      [](Report& r) { r.mutable_histogram(0)->set_witness("\x1b[2J"); },
      [](Report& r) { r.mutable_histogram(0)->set_species(7); },
      [](Report& r) { r.mutable_histogram(0)->set_dissections(1); },
      [](Report& r) { *r.add_histogram() = v1::HistogramRow(r.histogram(0)); },
      [](Report& r) { r.mutable_dissections(0)->set_perfect(10); },
      [](Report& r) { *r.add_dissections() = v1::DissectionCounts(r.dissections(0)); },
  };
  for (size_t i = 0; i < spoilers.size(); ++i) {
    Report report = ToProto(FullResult());
    spoilers[i](report);
    EXPECT_TRUE(absl::IsInvalidArgument(FromProto(report).status())) << i;
  }
}

}  // namespace
}  // namespace bitrade
