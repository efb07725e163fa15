// Jobs that kill their workers, workers that die by chance, and disks that fail.

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "absl/strings/str_cat.h"
#include "tests/support/queue/expectations.h"
#include "tests/support/queue/fault_disk.h"
#include "tests/support/queue/test_queue.h"

namespace bitrade {
namespace {

using absl::StatusCode;

SchedulerOptions ShortLeases() {
  SchedulerOptions options;
  options.lease_time = absl::Seconds(2);
  return options;
}

class PoisonTest : public testing::Test {
 protected:
  v1::Worker NewWorker(int threads = 1) {
    return queue_.Worker(absl::StrCat("host:", ++workers_), threads);
  }

  // Dies holding `job`, having done what a worker does first.
  void Die(const v1::Worker& worker, const v1::Job& job) {
    if (job.announce()) queue_.Heartbeat(worker, {job});
    queue_.Wait(ShortLeases().lease_time);
  }

  void Leave(const v1::Worker& worker, const v1::Job& job, const std::string& error) {
    v1::ReleaseRequest request;
    *request.mutable_worker() = worker;
    *request.add_leases() = job.lease();
    request.set_error(error);
    request.set_leaving(true);
    Must(queue_.scheduler().Release(request));
  }

  // Runs until no job is left, and returns how many workers `poison` killed.
  int WorkAround(const Node& poison) {
    int deaths = 0;
    for (v1::Worker worker = NewWorker(); const auto job = queue_.Lease(worker);) {
      if (std::ranges::count(job->nodes(), poison) == 0) {
        queue_.Finish(worker, *job);
        continue;
      }
      Die(worker, *job);
      worker = NewWorker();
      ++deaths;
    }
    return deaths;
  }

  const RunSpec run_ = PlainRun(16);
  FaultDisk disk_{1};
  TestQueue queue_{"run.db", RequestFor(run_), ShortLeases(), On(disk_)};
  int workers_ = 0;
};

TEST_F(PoisonTest, APoisonousNodeIsSetAsideAloneAndCanBeRetried) {
  const Node poison = queue_.ledger().search().Roots()[2];
  EXPECT_EQ(WorkAround(poison), SchedulerOptions().max_attempts);
  queue_.Restart();
  EXPECT_TRUE(queue_.scheduler().stuck());
  const v1::RunStatus status = queue_.scheduler().GetStatus();
  EXPECT_FALSE(status.complete());
  ASSERT_EQ(status.set_aside_size(), 1);
  EXPECT_EQ(status.set_aside(0).reason(), "worker host:6 fell silent");
  const auto id = static_cast<JobId>(status.set_aside(0).job_id());
  EXPECT_EQ(Must(queue_.ledger().ReadJob(id)).nodes, std::vector{poison});

  v1::RetryRequest request;
  request.add_job_ids(kRootJob);
  EXPECT_TRUE(Fails(queue_.scheduler().Retry(request).status(), StatusCode::kInvalidArgument,
                    "job 1 is not set aside"));
  EXPECT_EQ(Must(queue_.scheduler().Retry({})).queued(), 1);
  queue_.Work(NewWorker());
  EXPECT_TRUE(queue_.scheduler().complete());
  EXPECT_EQ(queue_.totals().found, SearchDirectly(run_).found);
}

TEST_F(PoisonTest, AReportedCrashCountsAtOnceAndItsTextStaysText) {
  std::string error = "\x1b[2Jx";
  for (int i = 0; i < 1000; ++i) error += "é";
  for (v1::Worker worker = NewWorker(); const auto job = queue_.Lease(worker);
       worker = NewWorker()) {
    Leave(worker, *job, error);
  }
  const v1::RunStatus status = queue_.scheduler().GetStatus();
  EXPECT_EQ(status.jobs().set_aside(), queue_.ledger().search().Roots().size());
  EXPECT_LT(status.set_aside(0).reason().size(), 500);
  EXPECT_EQ(status.set_aside(0).reason().find('\x1b'), std::string::npos);
  EXPECT_TRUE(v1::RunStatus().ParseFromString(status.SerializeAsString()));
}

TEST_F(PoisonTest, PreemptionIsNotTheJobsFault) {
  for (int i = 0; i < 50; ++i) {
    const v1::Worker worker = NewWorker();
    const v1::Job job = *queue_.Lease(worker);
    EXPECT_EQ(job.lease().job_id(), kRootJob);
    EXPECT_FALSE(job.announce());
    Leave(worker, job, "");
  }
}

TEST_F(PoisonTest, ALeaseThatNeverArrivedIsNotTheJobsFault) {
  for (int i = 0; i < 100; ++i) {
    ASSERT_TRUE(queue_.Lease(NewWorker()));
    queue_.Wait(ShortLeases().lease_time);
  }
  EXPECT_EQ(queue_.totals().set_aside_jobs, 0);
}

TEST_F(PoisonTest, AWorkerHoldsOneSuspectAtATime) {
  for (int i = 0; i < 2; ++i) {
    const v1::Worker worker = NewWorker();
    Die(worker, *queue_.Lease(worker));
  }
  const v1::Worker worker = NewWorker(4);
  EXPECT_TRUE(queue_.Lease(worker)->announce());
  EXPECT_FALSE(queue_.Lease(worker));
  EXPECT_TRUE(queue_.Lease(NewWorker()));
}

// Workers live for ten seconds on average, a third of a job's time.
TEST(Poison, AThousandRandomKillsSetNothingAside) {
  TestQueue queue("", RequestFor(PlainRun(36)), ShortLeases());
  std::mt19937_64 random(1);
  for (int kills = 0; kills < 1000; ++kills) {
    const v1::Worker worker = queue.Worker(absl::StrCat("host:", kills));
    for (double life = std::exponential_distribution(0.1)(random);;) {
      const v1::Job job = *queue.Lease(worker);
      queue.Heartbeat(worker, {job});
      if ((life -= job.time_limit_seconds()) < 0) break;
      JobResult result = queue.Do(job, 0);
      result.elapsed = absl::Seconds(job.time_limit_seconds());
      Must(queue.Send(MakeReport(worker, job, result)));
    }
    queue.Wait(ShortLeases().lease_time);
  }
  EXPECT_EQ(queue.totals().set_aside_jobs, 0);
}

class DiskTest : public testing::Test {
 protected:
  FaultDisk disk_{1};
  const RunSpec run_ = KeepingRun(12, 1000);
};

TEST_F(DiskTest, WhicheverWriteOrSyncFailsAnAcknowledgedReportSurvivesAPowerCut) {
  const JobResult truth = SearchDirectly(run_);
  for (const auto fault : {FaultDisk::Fault::kError, FaultDisk::Fault::kFull}) {
    for (int after = 0;; ++after) {
      disk_.Restore({});
      TestQueue queue("run.db", RequestFor(run_), {}, On(disk_));
      const v1::Worker worker = queue.Worker("w");
      const v1::Job job = *queue.Lease(worker);
      const v1::ReportRequest report = MakeReport(worker, job, queue.Do(job));
      disk_.Schedule(fault, after, 1);
      const absl::Status first = queue.Send(report).status();
      disk_.Heal();
      if (first.ok()) {
        EXPECT_GT(after, 10);
        break;
      }
      EXPECT_TRUE(Fails(first, StatusCode::kUnavailable, "run.db"));
      EXPECT_EQ(queue.totals().finished_jobs, 0);
      EXPECT_NE(queue.scheduler().GetStatus().write_error(), "");
      EXPECT_NE(Must(queue.Send(report)).outcome(), v1::ReportResponse::STALE);

      disk_.CutPower();
      queue.Restart();
      EXPECT_EQ(queue.totals().finished_jobs, 1) << after;
      queue.Work(worker);
      EXPECT_EQ(queue.totals().found, truth.found);
      EXPECT_EQ(queue.totals().kept_species, truth.kept.size());
    }
  }
}

TEST_F(DiskTest, ADiskThatStaysFullStopsTheCoordinatorAndTheRunResumesLater) {
  TestQueue queue("run.db", RequestFor(run_), {}, On(disk_));
  disk_.Schedule(FaultDisk::Fault::kFull, 0, 1'000'000);
  queue.Wait(SchedulerOptions().write_patience);
  queue.clock.elapsed += absl::Seconds(1);
  EXPECT_TRUE(Fails(queue.scheduler().Tick(), StatusCode::kUnavailable,
                    "the disk is full; nothing is lost"));
  queue.Stop();
  disk_.Heal();
  queue.Restart();
  queue.Work(queue.Worker("w"));
  EXPECT_EQ(queue.totals().found, SearchDirectly(run_).found);
}

TEST_F(DiskTest, WithoutLocksAReplacedCoordinatorWritesNothing) {
  TestQueue old("run.db", RequestFor(run_), {}, On(disk_));
  const v1::Worker worker = old.Worker("w");
  const v1::Job job = *old.Lease(worker);
  TestQueue replacement("run.db", {}, {}, On(disk_));
  EXPECT_TRUE(Fails(old.Send(MakeReport(worker, job, old.Do(job))).status(),
                    StatusCode::kUnavailable, "taken over"));
  EXPECT_TRUE(Fails(old.scheduler().Tick(), StatusCode::kFailedPrecondition, "taken over"));
  replacement.Work(worker);
  EXPECT_EQ(replacement.totals().found, SearchDirectly(run_).found);
}

}  // namespace
}  // namespace bitrade
