// Work that must not be wasted, and threads that must not idle: across a restart, when a search or
// the disk hangs, and behind suspects.

#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "tests/support/queue/expectations.h"
#include "tests/support/queue/test_queue.h"

namespace bitrade {
namespace {

using Outcome = v1::ReportResponse;

constexpr absl::Duration kLease = absl::Seconds(20);
constexpr absl::Duration kSecond = absl::Seconds(1);

SchedulerOptions Options() {
  SchedulerOptions options;
  options.job_time = kSecond;
  options.lease_time = kLease;
  return options;
}

class LivenessTest : public testing::Test {
 protected:
  ~LivenessTest() override { disk_.OnSync({}); }

  v1::Worker Join(const std::string& name, int threads = 1) {
    v1::JoinRequest request;
    *request.mutable_worker() = queue_.Worker(name, threads);
    Must(queue_.scheduler().Join(request));
    return request.worker();
  }

  void Leave(const v1::Worker& worker) {
    v1::ReleaseRequest request;
    *request.mutable_worker() = worker;
    request.set_leaving(true);
    Must(queue_.scheduler().Release(request));
  }

  // Cuts the run into at least this many jobs.
  void FanOut(int jobs) {
    const v1::Worker worker = Join("cutter", jobs);
    while (std::cmp_less(queue_.scheduler().queued(), jobs)) {
      ASSERT_EQ(queue_.Work(worker, 1, /*polls=*/3), 1);
    }
    Leave(worker);
  }

  std::vector<v1::Job> LeaseAll(const v1::Worker& worker) {
    std::vector<v1::Job> jobs;
    while (jobs.size() < worker.threads()) {
      const auto job = queue_.Lease(worker);
      if (!job) break;
      jobs.push_back(*job);
    }
    return jobs;
  }

  void KeepBeating(const v1::Worker& worker, const std::vector<v1::Job>& jobs,
                   absl::Duration time) {
    for (; time > absl::ZeroDuration(); time -= kSecond) {
      queue_.Heartbeat(worker, jobs);
      queue_.Wait(kSecond);
    }
  }

  // The status is stored first, as it is each second.
  void Restart() {
    queue_.Wait(kSecond);
    queue_.Restart();
  }

  int CountLogged(const std::string& words) const {
    return static_cast<int>(std::ranges::count_if(queue_.log, [&](const std::string& line) {
      return line.find(words) != std::string::npos;
    }));
  }

  uint64_t Leased() { return queue_.scheduler().GetStatus().jobs().leased(); }

  FaultDisk disk_{1};
  TestQueue queue_{"run.db", RequestFor(PlainRun(30)), Options(), On(disk_)};
};

TEST_F(LivenessTest, TheFirstWorkerBackIsNotLentWhatOthersHaveInHand) {
  FanOut(8);
  const v1::Worker early = Join("early");
  const v1::Worker late = Join("late", 3);
  const std::vector<v1::Job> jobs = LeaseAll(late);
  // The second coordinator dies before it has heard of the late worker.
  for (int restarts = 0; restarts < 2; ++restarts) {
    Restart();
    EXPECT_FALSE(queue_.Lease(early));
    queue_.Wait(absl::Seconds(8));
    EXPECT_FALSE(queue_.Lease(early));
  }
  // A heartbeat that was written before the last lease arrived does not tell all.
  queue_.Heartbeat(late, {jobs[0], jobs[1]});
  EXPECT_FALSE(queue_.Lease(early));
  queue_.Heartbeat(late, jobs);
  EXPECT_TRUE(queue_.Lease(early));
  EXPECT_EQ(Leased(), 4);
  for (const v1::Job& job : jobs) EXPECT_EQ(queue_.Finish(late, job, 1), Outcome::ACCEPTED);
}

TEST_F(LivenessTest, WhatIsHandedBackAfterARestartIsLentAtOnce) {
  const v1::Worker worker = Join("worker");
  const v1::Job job = *queue_.Lease(worker);
  Join("absent");
  Restart();
  EXPECT_EQ(queue_.Finish(worker, job, 1), Outcome::ACCEPTED);
  EXPECT_TRUE(queue_.Lease(worker));
}

TEST_F(LivenessTest, AFreshFleetWaitsFiveSecondsForOneThatVanishedAndNotForOneThatLeft) {
  ASSERT_TRUE(queue_.Lease(Join("vanished")));
  Restart();
  const v1::Worker fresh = Join("fresh");
  EXPECT_FALSE(queue_.Lease(fresh));
  queue_.Wait(absl::Seconds(5));
  EXPECT_TRUE(queue_.Lease(fresh));
  EXPECT_EQ(CountLogged("workers with 1 thread have not come back"), 1);

  Leave(fresh);
  Restart();
  EXPECT_TRUE(queue_.Lease(Join("next")));
}

TEST_F(LivenessTest, AReportCountsWhileItsJobIsOpenWhoeverHoldsIt) {
  const v1::Worker first = Join("first");
  const v1::Job job = *queue_.Lease(first);
  queue_.Wait(kLease);
  const v1::Worker second = Join("second");
  const v1::Job again = *queue_.Lease(second);
  const v1::HeartbeatResponse news = queue_.Heartbeat(first, {job});
  EXPECT_EQ(news.hand_back_tokens_size(), 1);
  EXPECT_EQ(news.lost_tokens_size(), 0);
  EXPECT_EQ(queue_.Finish(first, job, 1), Outcome::ACCEPTED);
  EXPECT_EQ(queue_.Heartbeat(second, {again}).lost_tokens_size(), 1);
  EXPECT_EQ(queue_.Finish(second, again, 1), Outcome::STALE);
}

TEST_F(LivenessTest, AHungJobIsTakenBackWithBlameThoughItsHeartbeatsGoOn) {
  const v1::Worker worker = Join("a:1");
  const v1::Job job = *queue_.Lease(worker);
  KeepBeating(worker, {job}, kLease);
  EXPECT_EQ(Leased(), 1);
  KeepBeating(worker, {job}, kLease);
  EXPECT_EQ(Leased(), 0);
  EXPECT_EQ(CountLogged("job 1 is taken back from a:1"), 1);
  EXPECT_EQ(Must(queue_.ledger().ReadOpenJobs())[0].failures, 1);
  // It was only slow.
  EXPECT_EQ(queue_.Heartbeat(worker, {job}).lost_tokens_size(), 0);
  EXPECT_EQ(queue_.Finish(worker, job, 1), Outcome::ACCEPTED);
}

TEST_F(LivenessTest, AWorkerWhoseEveryThreadHangsGivesNoRateAndKeepsNoJobFromOthers) {
  FanOut(4);
  const v1::Worker hung = Join("a:1");
  const v1::Job first = *queue_.Lease(hung);
  queue_.Wait(2 * kSecond);
  queue_.Finish(hung, first, 1);
  const v1::Job job = *queue_.Lease(hung);
  EXPECT_TRUE(queue_.scheduler().GetStatus().has_seconds_left());
  KeepBeating(hung, {job}, 3 * kLease);
  EXPECT_FALSE(queue_.scheduler().GetStatus().has_seconds_left());

  // A job that failed on one host is kept for another, but only for one that can take it.
  const v1::Worker other = Join("b:1", 2);
  const std::vector<v1::Job> jobs = LeaseAll(other);
  v1::ReleaseRequest failure;
  *failure.mutable_worker() = other;
  *failure.add_leases() = jobs.at(1).lease();
  failure.set_error("it ran out of memory");
  Must(queue_.scheduler().Release(failure));
  EXPECT_EQ(queue_.Lease(other).value().lease().job_id(), jobs[1].lease().job_id());
}

TEST_F(LivenessTest, SuspectsDoNotHideTheJobsBehindThem) {
  FanOut(32);
  for (const char* name : {"host:1", "host:2"}) {
    ASSERT_EQ(LeaseAll(Join(name, 32)).size(), 32);
    queue_.Wait(kLease);
  }
  // Its one suspect at a time must be cut up to feed its other threads.
  const v1::Worker worker = Join("host:3", 32);
  std::vector<v1::Job> jobs = LeaseAll(worker);
  for (int round = 0; round < 4 && jobs.size() < 32; ++round) {
    for (const v1::Job& job : jobs) queue_.Finish(worker, job, 30);
    jobs = LeaseAll(worker);
  }
  EXPECT_EQ(jobs.size(), 32);
  EXPECT_EQ(std::ranges::count_if(jobs, &v1::Job::announce), 1);
}

TEST_F(LivenessTest, SlowSyncsExpireNoLeaseAndMakeNoJobOverdue) {
  const v1::Worker worker = Join("worker");
  const v1::Job job = *queue_.Lease(worker);
  queue_.Heartbeat(worker, {job});
  // Each commit is shorter than half a lease, and together they are far longer than one.
  disk_.OnSync([this] { queue_.clock.elapsed += 2 * kSecond; });
  queue_.Wait(2 * kLease);
  EXPECT_EQ(Leased(), 1);
  EXPECT_EQ(queue_.log, std::vector<std::string>());
}

TEST_F(LivenessTest, AHeartbeatThatWaitedThroughAStallLosesNoLease) {
  const v1::Worker worker = Join("worker");
  ASSERT_TRUE(queue_.Lease(worker));
  queue_.clock.elapsed += absl::Hours(1);
  queue_.Heartbeat(worker, {});
  EXPECT_EQ(Leased(), 1);
  // Nor does the stall make the lease last any longer afterwards.
  queue_.Wait(kLease);
  EXPECT_EQ(Leased(), 0);
}

TEST_F(LivenessTest, SyncsThatEachFailSlowlyStopTheCoordinator) {
  disk_.OnSync([this] { queue_.clock.elapsed += Options().write_patience + kSecond; });
  disk_.FailSyncs(true);
  EXPECT_TRUE(queue_.scheduler().Tick().ok());
  EXPECT_TRUE(Fails(queue_.scheduler().Tick(), absl::StatusCode::kUnavailable, "nothing is lost"));
}

TEST(Liveness, TimeInWhichNoReportCouldBeStoredMakesNoJobOverdue) {
  SchedulerOptions options = Options();
  options.write_patience = absl::InfiniteDuration();
  FaultDisk disk(1);
  TestQueue queue("run.db", RequestFor(PlainRun(12)), options, On(disk));
  const v1::Worker worker = queue.Worker("worker");
  const v1::Job job = *queue.Lease(worker);
  for (int beats = 0; beats < 8; ++beats) {
    disk.FailSyncs(beats < 7);
    queue.Heartbeat(worker, {job});
    queue.Wait(kLease / 2);
  }
  EXPECT_EQ(queue.scheduler().GetStatus().jobs().leased(), 1);
}

}  // namespace
}  // namespace bitrade
