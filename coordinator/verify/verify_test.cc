// Verify, and the repairs that follow from it.

#include "coordinator/verify/verify.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <map>

#include "absl/strings/str_cat.h"
#include "coordinator/ledger/encoding.h"
#include "coordinator/ledger/ledger_reader.h"
#include "coordinator/ledger/tables.h"
#include "tests/support/queue/expectations.h"
#include "tests/support/queue/test_queue.h"

namespace bitrade {
namespace {

using Failures = std::map<std::string, std::string>;  // Details, by the name of the check.

constexpr uint64_t kEveryJob = 1'000'000;
constexpr int kPolls = 2;

testing::AssertionResult Names(const Failures& failures, const std::string& check,
                               const std::string& words) {
  if (failures.contains(check) && failures.at(check).find(words) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << "no '" << words << "' in " << check << " among " << testing::PrintToString(failures);
}

class VerifyTest : public testing::TestWithParam<Engine> {
 protected:
  Failures Check(uint64_t recheck = 0) {
    Failures failures;
    summary_ = Must(Verify(path_, {recheck, 1, 2}, [&](const CheckReport& report) {
      if (!report.passed()) failures[report.name()] = report.detail();
    }));
    EXPECT_EQ(summary_.failures, failures.size());
    return failures;
  }

  // Finishes the run, and returns a job that found something and handed nothing back.
  JobId FinishAndStop() {
    queue_.Work(good_, 3, kPolls);
    queue_.Work(good_);
    queue_.Stop();
    database_ = Must(Database::Open(path_));
    return Must(database_->Integer("SELECT max(job) FROM results WHERE handed_back = 0"));
  }

  // Finishes the run, with `tamper` applied to the first few jobs.
  void FinishWithABadWorker(const TestQueue::Tamper& tamper) {
    queue_.Work(bad_, 3, kPolls, tamper);
    queue_.Work(good_, 3, kPolls);
    queue_.Work(good_);
    ASSERT_TRUE(queue_.scheduler().complete());
  }

  uint64_t Repair(const std::string& worker) {
    v1::RepairRequest request;
    request.set_worker(worker);
    return Must(queue_.scheduler().Repair(request)).queued();
  }

  void ExpectRepairToGiveTheExactRun() {
    EXPECT_EQ(Repair("bad"), 3);
    EXPECT_EQ(Repair("bad:1"), 0);
    queue_.Restart();
    EXPECT_FALSE(queue_.scheduler().complete());
    queue_.Work(good_, 3, kPolls);
    queue_.Work(good_);
    EXPECT_TRUE(queue_.scheduler().complete());
    EXPECT_GT(queue_.totals().repairs_changed, 0);
    const JobResult truth = SearchDirectly(run_);
    EXPECT_EQ(queue_.totals().found, truth.found);
    EXPECT_EQ(queue_.totals().matched, truth.matched);
    std::vector<std::string> kept;
    Must(Must(LedgerReader::Open(path_))->ForEachKept([&](const std::string& code) {
      kept.push_back(code);
      return true;
    }));
    std::ranges::sort(kept);
    EXPECT_EQ(kept, truth.kept);
    EXPECT_EQ(Check(kEveryJob), Failures());
  }

  const std::string path_ = NewPath();
  const RunSpec run_ = KeepingRun(14, 1000, GetParam());
  TestQueue queue_{path_, RequestFor(run_)};
  const v1::Worker good_ = queue_.Worker("good:1");
  const v1::Worker bad_ = queue_.Worker("bad:1");
  std::unique_ptr<Database> database_;
  VerifySummary summary_;
};

INSTANTIATE_TEST_SUITE_P(EachEngine, VerifyTest, testing::Values(Engine::kSpecies, Engine::kPaper),
                         [](const auto& test) { return ToString(test.param); });

TEST_P(VerifyTest, PassesASoundRunAtEveryStage) {
  EXPECT_EQ(Check(kEveryJob), Failures());
  queue_.Work(good_, 4, kPolls);
  EXPECT_EQ(Check(kEveryJob), Failures());
  EXPECT_FALSE(summary_.run_complete);
  FinishAndStop();
  EXPECT_EQ(Check(kEveryJob), Failures());
  EXPECT_TRUE(summary_.run_complete);
}

TEST_P(VerifyTest, CatchesAnAlteredTally) {
  const JobId job = FinishAndStop();
  Result counts = Must(tables::ReadResult(*database_, job))->counts;
  Tally& tally = counts.found;
  ++tally.begin()->second.classes;
  const std::string size = absl::StrCat("size ", tally.begin()->first, ":");
  std::string bytes = EncodeResult(counts);
  Must(database_->Execute("UPDATE results SET counts = ? WHERE job = ?", {Blob{bytes}, job}));
  EXPECT_TRUE(Names(Check(), "totals", size));
  EXPECT_TRUE(Names(Check(kEveryJob), "recheck", absl::StrCat("job ", job, " by good:1 (", size)));
  ++bytes[1];
  Must(database_->Execute("UPDATE results SET counts = ? WHERE job = ?", {Blob{bytes}, job}));
  EXPECT_TRUE(Names(Check(), "totals", absl::StrCat("job ", job, " fails its checksum")));
}

TEST_P(VerifyTest, CatchesAlteredTotals) {
  FinishAndStop();
  Totals totals = Must(tables::ReadTotals(*database_));
  ++totals.found[10].classes;
  --totals.found[11].by_automorphisms[1];
  ++totals.found[12].species;
  Must(tables::WriteTotals(*database_, totals));
  const Failures failures = Check();
  EXPECT_TRUE(Names(failures, "totals", "size 10: 31 classes, but the jobs give 30"));
  EXPECT_TRUE(Names(failures, "class formula", "10"));
  EXPECT_TRUE(Names(failures, "mass formula", "11"));
  EXPECT_TRUE(Names(failures, "published counts", "33 species"));
}

TEST_P(VerifyTest, CatchesALostJob) {
  const JobId job = FinishAndStop();
  const JobId parent = Must(database_->Integer("SELECT parent FROM jobs WHERE id = ?", {job}));
  Must(database_->Execute("DELETE FROM results WHERE job = ?", {job}));
  EXPECT_TRUE(Names(Check(), "job ledger", absl::StrCat("job ", job, " is lost")));
  Must(database_->Execute("DELETE FROM jobs WHERE id = ?", {job}));
  EXPECT_TRUE(Names(Check(), "job ledger", absl::StrCat("job ", parent, " handed back")));
  EXPECT_TRUE(Names(Check(), "job ledger", "a child is lost"));
}

TEST_P(VerifyTest, CatchesADoubledJobEvenIfTheTotalsAgree) {
  const JobId job = FinishAndStop();
  Must(database_->Execute("INSERT INTO jobs SELECT NULL, parent, nodes FROM jobs WHERE id = ?",
                          {job}));
  const JobId twin = database_->last_row_id();
  ResultRecord result = *Must(tables::ReadResult(*database_, job));
  Must(tables::InsertResult(*database_, twin, result));
  Totals totals = Must(tables::ReadTotals(*database_));
  Add(result.counts, totals);
  ++totals.finished_jobs;
  Must(tables::WriteTotals(*database_, totals));
  const Failures failures = Check();
  EXPECT_FALSE(failures.contains("totals"));
  EXPECT_TRUE(Names(failures, "job ledger", "a child is doubled"));
  EXPECT_TRUE(failures.contains("class formula"));
}

TEST_P(VerifyTest, CatchesAChangedMatchAndADamagedPage) {
  FinishAndStop();
  Must(database_->Script("UPDATE kept SET code = (SELECT min(code) FROM kept) WHERE id = 9"));
  EXPECT_TRUE(Names(Check(), "kept species", "keep the same species"));
  const int64_t page =
      Must(database_->Integer("SELECT rootpage FROM sqlite_schema WHERE name = 'jobs'"));
  std::fstream(path_).seekp((page - 1) * 4096) << std::string(4096, 'x');
  EXPECT_TRUE(Check(kEveryJob).contains("SQLite integrity"));
}

TEST_P(VerifyTest, AWorkerThatMiscountsIsCaughtAndRepaired) {
  FinishWithABadWorker(
      [](const v1::Job&, JobResult& result) { AddSpecies({{5, 5, 6}, 1, 12}, 1, result.found); });
  EXPECT_TRUE(Names(Check(), "class formula", "1659 classes, expected 1623"));
  EXPECT_TRUE(Names(Check(kEveryJob), "recheck", "job 1 by bad:1 (size 14:"));
  ExpectRepairToGiveTheExactRun();
}

TEST_P(VerifyTest, AWorkerThatLosesNodesIsCaughtAndRepaired) {
  FinishWithABadWorker([](const v1::Job& job, JobResult& result) {
    const auto lost = std::ranges::find_if(result.remaining, [&](const Node& node) {
      return std::ranges::count(job.nodes(), node) == 0;
    });
    if (lost != result.remaining.end()) result.remaining.erase(lost);
  });
  EXPECT_TRUE(Check().contains("mass formula"));
  EXPECT_TRUE(Names(Check(kEveryJob), "recheck", "by bad:1"));
  ExpectRepairToGiveTheExactRun();
}

TEST_P(VerifyTest, AWorkerThatMissesMatchesIsCaughtAndRepaired) {
  FinishWithABadWorker([](const v1::Job&, JobResult& result) {
    result.matched.clear();
    result.kept.clear();
  });
  EXPECT_TRUE(Check().contains("published 4-connected counts"));
  EXPECT_TRUE(Names(Check(kEveryJob), "recheck", "by bad:1 (matches of size"));
  ExpectRepairToGiveTheExactRun();
}

TEST_P(VerifyTest, RepairingSoundJobsChangesNothing) {
  FinishWithABadWorker({});
  const Totals before = queue_.totals();
  v1::RepairRequest request;
  request.set_build("test");
  EXPECT_EQ(Must(queue_.scheduler().Repair(request)).queued(), before.finished_jobs);
  queue_.Work(queue_.Worker("third:1"));
  EXPECT_EQ(queue_.totals().repairs_done, before.finished_jobs);
  EXPECT_EQ(queue_.totals().repairs_changed, 0);
  EXPECT_EQ(queue_.totals().found, before.found);
}

TEST_P(VerifyTest, ARepairGoesAsFarFromTheSuspectAsItCan) {
  FinishWithABadWorker({});
  Repair("bad");
  const v1::Worker neighbour = queue_.Worker("bad:2");
  EXPECT_FALSE(queue_.Lease(bad_));
  EXPECT_FALSE(queue_.Lease(neighbour));
  queue_.Wait(absl::Seconds(16));
  queue_.Heartbeat(neighbour, {});
  EXPECT_FALSE(queue_.Lease(bad_));
  EXPECT_TRUE(queue_.Lease(neighbour));
  queue_.Wait(absl::Seconds(16));
  EXPECT_TRUE(queue_.Lease(bad_));
}

TEST_P(VerifyTest, ARepairOfSomethingUnknownChangesNothing) {
  FinishWithABadWorker({});
  v1::RepairRequest request;
  const auto refused = [&](const std::string& words) {
    return Fails(queue_.scheduler().Repair(request).status(), absl::StatusCode::kInvalidArgument,
                 words);
  };
  EXPECT_TRUE(refused("name a job"));
  request.add_job_ids(kRootJob);
  request.set_worker("ba");
  EXPECT_TRUE(refused("worker 'ba'"));
  request.add_job_ids(999'999);
  EXPECT_TRUE(refused("job 999999"));
  EXPECT_TRUE(queue_.scheduler().complete());
}

}  // namespace
}  // namespace bitrade
