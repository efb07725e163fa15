#include "coordinator/scheduler/scheduler.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "common/counting/formulas.h"
#include "coordinator/scheduler/admission.h"
#include "coordinator/scheduler/throughput.h"
#include "proto/convert.h"
#include "tests/support/queue/expectations.h"
#include "tests/support/queue/test_queue.h"

namespace bitrade {
namespace {

using absl::StatusCode;
using Outcome = v1::ReportResponse;

constexpr absl::Duration kLease = absl::Minutes(2);  // The default.

class SchedulerTest : public testing::Test {
 protected:
  void ExpectExactEnd() {
    queue_.Work(queue_.Worker("last"));
    EXPECT_TRUE(queue_.scheduler().complete());
    EXPECT_EQ(queue_.totals().found, SearchDirectly(run_).found);
  }

  const RunSpec run_ = PlainRun(16);
  FaultDisk disk_{1};
  TestQueue queue_{"run.db", RequestFor(run_), {}, On(disk_)};
  const v1::Worker a_ = queue_.Worker("a:1");
  const v1::Worker b_ = queue_.Worker("b:1");
};

TEST(Scheduler, TalliesDoNotDependOnHowTheWorkIsCut) {
  for (const Engine engine : {Engine::kSpecies, Engine::kPaper}) {
    for (int size = kMinSize; size <= 13; ++size) {
      for (const int depth : {1, 2, 50}) {
        SchedulerOptions options;
        options.split_depth = depth;
        options.job_time = absl::Milliseconds(depth);
        const RunSpec run = PlainRun(size, engine);
        TestQueue queue("", RequestFor(run), options);
        queue.Work(queue.Worker("w", 8 / depth + 1), TestQueue::kWholeJob, depth);
        EXPECT_TRUE(queue.scheduler().complete());
        EXPECT_EQ(queue.totals().found, SearchDirectly(run).found) << size << " " << depth;
      }
    }
  }
}

TEST(Scheduler, HeartbeatsKeepALeaseAndSilenceLosesIt) {
  SchedulerOptions options;
  options.overrun_time = absl::InfiniteDuration();
  TestQueue queue("", RequestFor(PlainRun(16)), options);
  const v1::Worker holder = queue.Worker("a:1");
  const v1::Worker other = queue.Worker("b:1");
  const v1::Job job = *queue.Lease(holder);
  for (int i = 0; i < 3; ++i) {
    queue.Wait(kLease * 0.9);
    EXPECT_TRUE(queue.Heartbeat(holder, {job}).lost_tokens().empty());
    EXPECT_FALSE(queue.Lease(other));
  }
  queue.Wait(kLease);
  const v1::Job again = *queue.Lease(other);
  EXPECT_EQ(again.lease().job_id(), job.lease().job_id());
  EXPECT_NE(again.lease().token(), job.lease().token());
}

TEST_F(SchedulerTest, TheWallClockDoesNotMoveLeases) {
  const v1::Job job = *queue_.Lease(a_);
  queue_.clock.wall_at_start += absl::Hours(1000);
  queue_.Wait(absl::Seconds(1));
  EXPECT_FALSE(queue_.Lease(b_));
  queue_.clock.wall_at_start -= absl::Hours(5000);
  queue_.Wait(kLease);
  EXPECT_TRUE(queue_.Lease(b_));
}

TEST_F(SchedulerTest, AStalledCoordinatorDoesNotBlameItsWorkers) {
  const v1::Job job = *queue_.Lease(a_);
  queue_.Wait(absl::Seconds(1));
  queue_.clock.elapsed += 10 * kLease;
  queue_.Wait(absl::Seconds(1));
  EXPECT_FALSE(queue_.Lease(b_));
}

TEST_F(SchedulerTest, AWorkerThatWakesAfterAnotherFinishedItsJobIsStale) {
  const v1::Job first = *queue_.Lease(a_);
  queue_.Wait(kLease);
  EXPECT_EQ(queue_.Finish(b_, *queue_.Lease(b_)), Outcome::ACCEPTED);
  EXPECT_EQ(queue_.Heartbeat(a_, {first}).lost_tokens(0), first.lease().token());
  EXPECT_EQ(queue_.Finish(a_, first), Outcome::STALE);
  ExpectExactEnd();
}

TEST_F(SchedulerTest, ALateReportCountsIfNobodyTookTheJob) {
  const v1::Job job = *queue_.Lease(a_);
  queue_.Wait(kLease);
  EXPECT_EQ(queue_.Finish(a_, job), Outcome::ACCEPTED);
  ExpectExactEnd();
}

TEST_F(SchedulerTest, ARepeatedReportCountsOnceEvenInOneBatchOrAfterARestart) {
  const v1::Job job = *queue_.Lease(a_);
  const v1::ReportRequest report = MakeReport(a_, job, queue_.Do(job));
  const auto answers = queue_.scheduler().Report(std::vector{&report, &report});
  EXPECT_EQ(answers[0]->outcome(), Outcome::ACCEPTED);
  EXPECT_EQ(answers[1]->outcome(), Outcome::REPEATED);
  queue_.Restart();
  EXPECT_EQ(queue_.Send(report)->outcome(), Outcome::REPEATED);
  ExpectExactEnd();
}

TEST_F(SchedulerTest, CallsThatArriveAfterTheirWorkerLeftTakeNoJob) {
  const v1::Job job = *queue_.Lease(a_);
  v1::ReleaseRequest farewell;
  *farewell.mutable_worker() = a_;
  farewell.set_leaving(true);
  Must(queue_.scheduler().Release(farewell));

  EXPECT_EQ(queue_.Heartbeat(a_, {job}).lost_tokens_size(), 1);
  EXPECT_FALSE(queue_.Lease(a_));
  const v1::RunStatus status = queue_.scheduler().GetStatus();
  EXPECT_EQ(status.jobs().leased(), 0);
  EXPECT_EQ(status.connected_workers(), 0);
  EXPECT_TRUE(status.workers().empty());
  EXPECT_EQ(queue_.Finish(a_, job, /*polls=*/1), Outcome::ACCEPTED);

  v1::JoinRequest join;
  *join.mutable_worker() = a_;
  Must(queue_.scheduler().Join(join));
  EXPECT_EQ(queue_.Work(a_, /*jobs=*/1), 1);
  ExpectExactEnd();
}

TEST_F(SchedulerTest, ALeaseThatHeartbeatsLackIsSoonLentAgain) {
  ASSERT_TRUE(queue_.Lease(a_));
  queue_.Heartbeat(a_, {});  // It may have crossed the lease on the way.
  EXPECT_FALSE(queue_.Lease(b_));
  queue_.Wait(kLease / 10);
  queue_.Heartbeat(a_, {});
  const auto job = queue_.Lease(b_);
  ASSERT_TRUE(job);
  queue_.Wait(kLease / 10);
  queue_.Heartbeat(b_, {*job});
  EXPECT_FALSE(queue_.Lease(a_));
}

TEST_F(SchedulerTest, WorkInHandOutlivesARestart) {
  const v1::Job job = *queue_.Lease(a_);
  queue_.Restart();
  v1::Job other = job;
  other.mutable_lease()->set_fingerprint(1);
  EXPECT_EQ(queue_.Finish(a_, other), Outcome::STALE);
  EXPECT_TRUE(queue_.Heartbeat(a_, {job}).lost_tokens().empty());
  EXPECT_FALSE(queue_.Lease(b_));
  EXPECT_EQ(queue_.Finish(a_, job), Outcome::ACCEPTED);
  ExpectExactEnd();
}

TEST(Admission, RefusesAWorkerOfAnotherRunRuleOrFilterWithTheReason) {
  RunRecord run{7, PlainRun(10), {}};
  v1::Worker worker = MakeWorker(run, "w");
  EXPECT_TRUE(AdmitWorker(run, worker, false).ok());
  worker.set_run_id(0);
  EXPECT_TRUE(AdmitWorker(run, worker, true).ok());
  EXPECT_TRUE(
      Fails(AdmitWorker(run, worker, false), StatusCode::kFailedPrecondition, "another run"));
  worker.set_run_id(8);
  EXPECT_TRUE(
      Fails(AdmitWorker(run, worker, true), StatusCode::kFailedPrecondition, "another run"));
  worker.set_run_id(7);

  run.spec.search.rule = 99;
  EXPECT_TRUE(Fails(AdmitWorker(run, worker, true), StatusCode::kFailedPrecondition,
                    "rule 99 of the species"));
  worker.mutable_engines(0)->set_version(100);
  EXPECT_TRUE(AdmitWorker(run, worker, true).ok());

  run.spec.filter.name = "barnette";
  run.spec.filter.version = 2;
  EXPECT_TRUE(Fails(AdmitWorker(run, worker, true), StatusCode::kFailedPrecondition,
                    "'barnette', but this worker has none"));
  worker.add_filters()->set_name("barnette");
  worker.mutable_filters(0)->set_version(3);
  EXPECT_TRUE(
      Fails(AdmitWorker(run, worker, true), StatusCode::kFailedPrecondition, "has version 3"));
  worker.mutable_filters(0)->set_version(2);
  EXPECT_TRUE(AdmitWorker(run, worker, true).ok());

  for (const std::string& name :
       {std::string(), std::string("a\nb"), std::string("\xff"), std::string(201, 'x')}) {
    worker.set_name(name);
    EXPECT_TRUE(Fails(AdmitWorker(run, worker, true), StatusCode::kInvalidArgument, "name"));
  }
}

TEST(Admission, AMalformedOrImpossibleReportChangesNothing) {
  const RunSpec run = KeepingRun(14, 1000);
  TestQueue queue("", RequestFor(run));
  const v1::Worker worker = queue.Worker("w");
  const v1::Job roots = *queue.Lease(worker);
  ASSERT_EQ(queue.Finish(worker, roots), Outcome::ACCEPTED);
  const v1::Job job = *queue.Lease(worker);
  v1::Job shallow = job;
  shallow.set_depth_limit(2);
  const v1::ReportRequest sound = MakeReport(worker, job, queue.Do(shallow));
  const Node parent = *queue.ledger().search().Parent(sound.remaining(0));
  const Totals before = queue.totals();

  using Report = v1::ReportRequest;
  const auto census = [](Report& r) { return r.mutable_found()->mutable_sizes(0); };
  const auto replace_found = [](Report& r, Shape shape, uint64_t count) {
    Tally tally;
    AddSpecies({shape, 1, 12}, count, tally);
    *r.mutable_found() = ToProto(tally);
  };
  const std::vector<std::pair<std::string, std::function<void(Report&)>>> cases = {
      {"no lease", [](Report& r) { r.clear_lease(); }},
      {"time taken", [](Report& r) { r.set_seconds(std::nan("")); }},
      {"time taken", [](Report& r) { r.set_seconds(-1); }},
      {"a size in the tally", [&](Report& r) { census(r)->set_size(41); }},
      {"twice", [&](Report& r) { *r.mutable_found()->add_sizes() = sound.found().sizes(0); }},
      {"impossible total", [&](Report& r) { census(r)->set_species(1'000'000); }},
      {"count by shape", [&](Report& r) { census(r)->set_classes(~uint64_t{0}); }},
      {"impossible shape", [&](Report& r) { census(r)->mutable_by_shape(0)->set_rows(~0U); }},
      {"automorphism order",
       [&](Report& r) { census(r)->mutable_by_automorphisms(0)->set_automorphisms(0); }},
      {"count by automorphisms", [&](Report& r) { census(r)->clear_by_automorphisms(); }},
      {"counts size 16", [&](Report& r) { replace_found(r, {6, 6, 6}, 1); }},
      {"only 1623 exist", [&](Report& r) { replace_found(r, {5, 5, 6}, 1000); }},
      {"match than were found", [](Report& r) { r.clear_found(); }},
      {"neither counted nor",
       [](Report& r) { r.clear_found(), r.clear_matched(), r.clear_kept(); }},
      {"canonical form", [](Report& r) { r.add_remaining("junk"); }},
      {"length of a node", [](Report& r) { r.add_remaining(std::string(129, 'x')); }},
      {"handed back twice", [&](Report& r) { r.add_remaining(sound.remaining(0)); }},
      {"under another", [&](Report& r) { r.add_remaining(parent); }},
      {"not under the job", [&](Report& r) { r.add_remaining(roots.nodes(0)); }},
      {"nodes handed back is",
       [](Report& r) {
         while (r.remaining_size() <= 16384) r.add_remaining("x");
       }},
      {"lacks its matches", [](Report& r) { r.clear_kept(); }},
      {"keeps a species twice", [&](Report& r) { r.add_kept(sound.kept(0)); }},
      {"no species", [](Report& r) { r.add_kept("junk"); }},
      {"other species than match", [&](Report& r) { r.add_kept(roots.nodes(0)); }},
  };
  for (const auto& [reason, spoil] : cases) {
    Report report = sound;
    spoil(report);
    EXPECT_TRUE(Fails(queue.Send(report).status(), StatusCode::kInvalidArgument, reason));
  }
  EXPECT_EQ(queue.totals(), before);
  EXPECT_EQ(queue.Send(sound)->outcome(), Outcome::ACCEPTED);
}

TEST(Pacing, OneThreadNeedsFewJobsAndASmallFrontier) {
  TestQueue queue("", RequestFor(PlainRun(20)));
  const v1::Worker worker = queue.Worker("w");
  const auto quick = [](const v1::Job&, JobResult& result) {
    result.elapsed = absl::Microseconds(10);
  };
  while (queue.Work(worker, 1, 50, quick) == 1) EXPECT_LE(queue.totals().open_jobs, 1);
  EXPECT_TRUE(queue.scheduler().complete());
}

TEST(Pacing, TheStartFansOutQuickly) {
  TestQueue queue("", RequestFor(PlainRun(34)));
  const v1::Worker worker = queue.Worker("w", 500);
  int rounds = 0;
  for (; queue.scheduler().queued() < 500 && rounds < 10; ++rounds) {
    std::vector<v1::Job> jobs;
    while (const auto job = queue.Lease(worker)) jobs.push_back(*job);
    for (const v1::Job& job : jobs) {
      EXPECT_LT(job.time_limit_seconds(), 1);
      if (queue.scheduler().queued() < 500) queue.Finish(worker, job, 100);
    }
  }
  EXPECT_LE(rounds, 5);
}

TEST(Pacing, TinySubtreesTravelInBatches) {
  const SearchSpec search = PlainRun(30).search;
  const Pacing hungry{.job_time = absl::Seconds(30),
                      .workers = 1,
                      .threads = 64,
                      .idle_threads = 64,
                      .classes_found = 1e8,
                      .classes_left = 1e11,
                      .searched = absl::Seconds(1)};
  std::vector<SizedNode> nodes(1500, {"tiny", 29});
  nodes.resize(1510, {"large", 14});
  const std::vector<ChildJob> jobs =
      hungry.Pack(nodes, Weights(search, Must(Expectation::For({}, search.max_size))));
  // Each large node has a job to itself, but for the last, which takes what tiny ones fit.
  ASSERT_EQ(jobs.size(), 11);
  EXPECT_EQ(jobs[9].nodes.size(), kMaxJobNodes);
  EXPECT_EQ(jobs[9].nodes.back(), "large");
}

TEST(Pacing, JobsAreLongInTheMiddleOfARunAndShortAtItsEnds) {
  Pacing pacing{.job_time = absl::Seconds(30),
                .threads = 2,
                .queued = 2,
                .classes_left = 1e12,
                .searched = {}};
  EXPECT_LE(pacing.TimeLimit(), absl::Milliseconds(10));
  pacing.classes_found = 1e12;
  pacing.searched = absl::Hours(2);
  EXPECT_EQ(pacing.TimeLimit(), absl::Seconds(30));
  pacing.idle_threads = 3;
  EXPECT_LE(pacing.TimeLimit(), absl::Milliseconds(10));
  pacing.idle_threads = 0;
  pacing.classes_left = 1e8;
  EXPECT_LE(pacing.TimeLimit(), absl::Milliseconds(250));
}

TEST_F(SchedulerTest, AHolderIsAskedToHandBackOnlyWhileAnotherIdles) {
  const v1::Job job = *queue_.Lease(a_);
  queue_.Wait(absl::Seconds(1));
  EXPECT_TRUE(queue_.Heartbeat(a_, {job}).hand_back_tokens().empty());
  EXPECT_FALSE(queue_.Lease(b_));
  EXPECT_EQ(queue_.Heartbeat(a_, {job}).hand_back_tokens(0), job.lease().token());
}

TEST_F(SchedulerTest, StatusIsExact) {
  const v1::Job job = *queue_.Lease(a_);
  const JobResult result = queue_.Do(job);
  queue_.Wait(absl::Seconds(2));
  Must(queue_.Send(MakeReport(a_, job, result)));
  queue_.Wait(absl::Seconds(3));

  v1::RunStatus status = queue_.scheduler().GetStatus();
  const auto found = static_cast<double>(CountClasses(result.found));
  const auto total = static_cast<double>(TotalClassCount(16));
  EXPECT_FALSE(status.complete());
  EXPECT_DOUBLE_EQ(status.progress(), found / total);
  EXPECT_DOUBLE_EQ(status.classes_per_second(), found / 2);
  EXPECT_DOUBLE_EQ(status.seconds_left(), (total - found) / (found / 2));
  EXPECT_EQ(status.sizes_size(), 13);
  EXPECT_EQ(status.history_size(), 5);
  ASSERT_EQ(status.workers_size(), 1);
  EXPECT_EQ(status.workers(0).name(), "a:1");
  EXPECT_DOUBLE_EQ(status.workers(0).seconds_since_contact(), 3);
  EXPECT_DOUBLE_EQ(status.workers(0).classes_per_second(), found / 2);

  queue_.Wait(absl::Minutes(1));
  status = queue_.scheduler().GetStatus();
  EXPECT_FALSE(status.workers(0).connected());
  EXPECT_FALSE(status.has_seconds_left());
  queue_.Restart();
  EXPECT_GE(queue_.scheduler().GetStatus().history_size(), 60);
  ExpectExactEnd();
  EXPECT_EQ(queue_.scheduler().GetStatus().progress(), 1);
}

TEST(RateMeter, AJobFromBeforeARestartMakesNoSpike) {
  RateMeter meter;
  meter.Resume(absl::Seconds(100), absl::Minutes(1));
  meter.Add(absl::Seconds(101), absl::Minutes(1), 3000, absl::Seconds(30));
  EXPECT_DOUBLE_EQ(meter.Rate(), 100);
  meter.Add(absl::Seconds(131), absl::Minutes(1), 3000, absl::Seconds(30));
  EXPECT_DOUBLE_EQ(meter.Rate(), 100);
}

TEST(RateHistory, StaysBoundedAndSpansTheRun) {
  RateHistory history({}, {});
  for (int second = 1; second <= 100'000; ++second) {
    history.Observe(absl::Seconds(second), absl::FromUnixSeconds(second), 7);
  }
  v1::RunStatus status;
  history.CopyTo(status);
  EXPECT_LE(status.history_size(), 240);
  EXPECT_LT(status.history(0).unix_seconds(), 1000);
  EXPECT_GT(status.history().rbegin()->unix_seconds(), 99'000);
  EXPECT_DOUBLE_EQ(status.history(50).classes_per_second(), 7);
}

TEST(PacingTest, TheLargestRunsTakeLongerJobsByDefault) {
  EXPECT_EQ(DefaultJobTime(35), absl::Seconds(30));
  EXPECT_EQ(DefaultJobTime(36), absl::Minutes(2));
  EXPECT_EQ(DefaultJobTime(40), absl::Minutes(8));
}

}  // namespace
}  // namespace bitrade
