// Histograms through restarts, wrong workers, `verify` and repairs.

#include <gtest/gtest.h>

#include <string>

#include "coordinator/ledger/database.h"
#include "coordinator/ledger/ledger_reader.h"
#include "coordinator/verify/verify.h"
#include "tests/support/queue/expectations.h"
#include "tests/support/queue/test_queue.h"

namespace bitrade {
namespace {

using testing::IsSubstring;

constexpr int kPolls = 2;

class HistogramTest : public testing::TestWithParam<Engine> {
 protected:
  // Every failed check of `verify --recheck`, a line each.
  std::string Faults() {
    std::string faults;
    Must(Verify(path_, {.recheck = 1000}, [&](const CheckReport& report) {
      if (!report.passed()) faults += report.name() + ": " + report.detail() + "\n";
    }));
    return faults;
  }

  void FinishWithABadWorker(const TestQueue::Tamper& tamper) {
    queue_.Work(queue_.Worker("bad:1"), 3, kPolls, tamper);
    queue_.Work(good_, 3, kPolls);
    queue_.Work(good_);
  }

  void ExpectRepairToGiveTheExactHistogram() {
    v1::RepairRequest request;
    request.set_worker("bad");
    Must(queue_.scheduler().Repair(request));
    queue_.Work(good_);
    const Histogram& rows = queue_.totals().histogram;
    EXPECT_EQ(rows, SearchDirectly(run_).histogram);
    const Totals stored = Must(Must(LedgerReader::Open(path_))->ReadTotals());
    ASSERT_EQ(stored, queue_.totals());
    for (const auto& [key, row] : rows) EXPECT_EQ(row.witness, stored.histogram.at(key).witness);
    EXPECT_EQ(Faults(), "");
  }

  const std::string path_ = NewPath();
  const RunSpec run_ = AskingRun(13, {.count_by = {"group"}}, GetParam());
  TestQueue queue_{path_, RequestFor(run_)};
  const v1::Worker good_ = queue_.Worker("good:1");
};

INSTANTIATE_TEST_SUITE_P(EachEngine, HistogramTest,
                         testing::Values(Engine::kSpecies, Engine::kPaper),
                         [](const auto& test) { return ToString(test.param); });

TEST_P(HistogramTest, ARowThatAWorkerInventsIsCaughtAndGoesWithItsWitness) {
  FinishWithABadWorker([](const v1::Job&, JobResult& result) {
    if (result.histogram.empty()) return;
    auto row = result.histogram.extract(result.histogram.begin());
    row.key().values = {"invented"};
    result.histogram.insert(std::move(row));
  });
  const std::string faults = Faults();
  EXPECT_PRED_FORMAT2(IsSubstring, "witnesses: job 1 gave the row invented of size 4", faults);
  EXPECT_PRED_FORMAT2(IsSubstring, "recheck: job 1 by bad:1 (the row 2 of size 4", faults);
  ExpectRepairToGiveTheExactHistogram();
}

TEST_P(HistogramTest, AFalseWitnessOfATrueRowIsCaughtAndReplaced) {
  FinishWithABadWorker([](const v1::Job&, JobResult& result) {
    for (auto& [key, row] : result.histogram) row.witness = "4:2,1,4,3:3,4,1,2";
  });
  EXPECT_PRED_FORMAT2(IsSubstring, "a false witness", Faults());
  ExpectRepairToGiveTheExactHistogram();
}

TEST_P(HistogramTest, VerifyNamesAJobForARowWithNoWitness) {
  FinishWithABadWorker({});
  queue_.Stop();
  Must(Must(Database::Open(path_))->Script("DELETE FROM witnesses WHERE size = 4"));
  EXPECT_PRED_FORMAT2(IsSubstring, "the row 2 of size 4 has no witness, and job 1 can give one",
                      Faults());
}

TEST_P(HistogramTest, VerifyCatchesAnAlteredRow) {
  FinishWithABadWorker({});
  queue_.Stop();
  Must(Must(Database::Open(path_))->Script("UPDATE histogram SET classes = 2 WHERE size = 4"));
  EXPECT_PRED_FORMAT2(IsSubstring, "the row 2 of size 4: 2 classes, but the jobs give 1", Faults());
}

TEST_P(HistogramTest, AReportThatIgnoresTheQueryIsRefused) {
  const v1::Job job = queue_.Lease(good_).value();
  JobResult result = queue_.Do(job);
  result.histogram.clear();
  EXPECT_TRUE(Fails(queue_.Send(MakeReport(good_, job, result)).status(),
                    absl::StatusCode::kInvalidArgument, "does not add up"));
}

TEST_P(HistogramTest, AWorkerThatStatesNoFeaturesIsRefused) {
  v1::JoinRequest request;
  *request.mutable_worker() = good_;
  EXPECT_TRUE(queue_.scheduler().Join(request).ok());
  request.mutable_worker()->clear_features();
  EXPECT_TRUE(Fails(queue_.scheduler().Join(request).status(),
                    absl::StatusCode::kFailedPrecondition, "but this worker has none"));
}

}  // namespace
}  // namespace bitrade
