#include "common/job/job_runner.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

namespace bitrade {
namespace {

// Each reading takes a millisecond, so a job's time is a measure of its work.
struct CountingClock : Clock {
  absl::Duration Monotonic() const override { return absl::Milliseconds(++readings); }
  absl::Time Wall() const override { return absl::UnixEpoch(); }

  mutable int64_t readings = 0;
};

class JobRunnerTest : public testing::Test {
 protected:
  void Start(int max_size, Engine engine = Engine::kSpecies) {
    const RunSpec run{{engine, LatestRule(engine), max_size}, {}, 0};
    const InstructionSet fastest = SupportedInstructionSets().front();
    search_ = *MakeSearch(run.search, fastest);
    runner_ = *JobRunner::Create(run, fastest, clock_);
    job_ = Job();
    job_.nodes = search_->Roots();
  }

  JobResult Run(int polls = 1 << 30) {
    return runner_->Run(job_, [&] { return polls-- <= 0; }).value();
  }

  CountingClock clock_;
  std::unique_ptr<Search> search_;
  std::unique_ptr<JobRunner> runner_;
  Job job_;
};

TEST_F(JobRunnerTest, ExcludingWhatWasHandedBackGivesTheSameResult) {
  for (const Engine engine : {Engine::kSpecies, Engine::kPaper}) {
    for (const int polls : {0, 1, 7, 30, 1000}) {
      Start(15, engine);
      job_.keep = true;
      job_.depth_limit = polls == 1000 ? 3 : 0;
      JobResult first = Run(polls);
      job_.depth_limit = 0;
      job_.excluded = first.remaining;
      JobResult second = Run();
      EXPECT_EQ(second.found, first.found);
      EXPECT_TRUE(second.remaining.empty());
      EXPECT_TRUE(std::ranges::is_permutation(second.kept, first.kept));
    }
  }
}

TEST_F(JobRunnerTest, ALongJobKeepsToItsTimeAndHandsBackFewerNodes) {
  // Only the second is long enough to be worth tidying.
  std::map<int, size_t> handed_back = {{199, 0}, {200, 0}};
  for (auto& [milliseconds, nodes] : handed_back) {
    for (int max_size = 28; max_size <= 40; ++max_size) {
      Start(max_size);
      job_.time_limit = absl::Milliseconds(milliseconds);
      const JobResult result = Run();
      EXPECT_LE(result.elapsed, job_.time_limit * 1.1);
      nodes += result.remaining.size();
    }
  }
  EXPECT_LT(handed_back[200], handed_back[199]);
}

TEST_F(JobRunnerTest, TidyingLosesNothing) {
  Start(21);
  const Tally whole = Run().found;
  job_.time_limit = absl::Milliseconds(200);
  Tally sum;
  int jobs = 0;
  for (; !job_.nodes.empty(); ++jobs) {
    const JobResult result = Run();
    Add(result.found, sum);
    job_.nodes = result.remaining;
  }
  EXPECT_EQ(sum, whole);
  EXPECT_GT(jobs, 1);
}

TEST_F(JobRunnerTest, ResultsAreBounded) {
  Start(40);
  job_.depth_limit = 12;
  EXPECT_LE(Run().remaining.size(), kMaxRemainingNodes);
  job_.depth_limit = 0;
  job_.keep = true;
  const JobResult result = Run();
  EXPECT_LE(result.kept.size(), kMaxKeptPerJob);
  EXPECT_EQ(result.kept.size(), CountSpecies(result.found));
}

TEST_F(JobRunnerTest, RefusesNodesThatAreNotTheRuns) {
  Start(12);
  const std::vector<Node> roots = job_.nodes;
  job_.nodes = {"junk"};
  EXPECT_TRUE(absl::IsInvalidArgument(runner_->Run(job_, {}).status()));
  job_.nodes = {roots[0]};
  for (const Node& excluded : {Node("junk"), roots[1]}) {
    job_.excluded = {excluded};
    EXPECT_TRUE(absl::IsInvalidArgument(runner_->Run(job_, {}).status()));
  }
}

TEST(JobRunner, NeedsTheRunsFilter) {
  RunSpec run{{Engine::kSpecies, 1, 10}, {}, 0};
  run.filter.name = "absent";
  EXPECT_TRUE(
      absl::IsFailedPrecondition(JobRunner::Create(run, InstructionSet::kPortable).status()));
}

}  // namespace
}  // namespace bitrade
