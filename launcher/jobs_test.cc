#include "launcher/jobs.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>
#include <fstream>

#include "launcher/logs.h"
#include "launcher/run_folder.h"
#include "tests/support/slurm/scripted_system.h"

namespace bitrade::launcher {
namespace {

using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::IsEmpty;
using ::testing::SizeIs;

class JobsTest : public ::testing::Test, public ScriptedSystem {
 protected:
  static Finished Coordinator(const std::string& state) {
    return Says("7|c|" + state + "||None\n");
  }
  static Finished Running() { return Says(R"({"coordinator_running": true})"); }
  void ThenGivesUp() { ThenEnds({.status = 1}, std::chrono::minutes(15)); }
  int Worker() { return WorkerJob(*this, allocation_, {}); }

  const Allocation allocation_{
      .job = "8_2", .tag = "ab", .cluster = "home", .node = "n1", .cpus = "64"};
};

TEST_F(JobsTest, WorkerThatGivesUpRequeuesWhileThereIsACoordinator) {
  size_t requeues = 0;
  for (const char* state : {"RUNNING", "SUSPENDED", "COMPLETING"}) {
    Answer("squeue", {Coordinator(state)});
    ThenGivesUp();
    EXPECT_EQ(Worker(), 0);
    EXPECT_THAT(Commands("scontrol requeue 8_2"), SizeIs(++requeues)) << state;
  }
}

TEST_F(JobsTest, WorkerStaysWhileSlurmCannotSayOrCannotRequeue) {
  Answer("squeue", {TimesOut()});
  ThenGivesUp();
  ThenGivesUp();
  ThenEnds({.status = 0});
  EXPECT_EQ(Worker(), 0);
  Answer("squeue", {Coordinator("PENDING")});
  Answer("scontrol", {TimesOut()});
  ThenEnds({.status = 0});
  EXPECT_EQ(Worker(), 0);
  EXPECT_THAT(Commands("./bitrade worker --access-file=run.access --name=n1:8_2 --threads=64"),
              SizeIs(4));
}

TEST_F(JobsTest, WorkerWaitsInTheQueueForAPendingCoordinator) {
  Answer("squeue", {Coordinator("PENDING")});
  EXPECT_EQ(Worker(), 0);
  EXPECT_THAT(Commands("scontrol"),
              ElementsAre("scontrol requeue 8_2", "scontrol update JobId=8_2 Dependency=after:7"));
}

TEST_F(JobsTest, WorkerAsksTheCoordinatorsClusterAndRequeuesOnItsOwn) {
  ASSERT_TRUE((Clusters{.coordinator = "other", .all = {"home", "other"}}).Write().ok());
  Answer("squeue --clusters=other", {Coordinator("PENDING")});
  EXPECT_EQ(Worker(), 0);
  EXPECT_THAT(Commands("scontrol"), ElementsAre("scontrol requeue 8_2"));
}

TEST_F(JobsTest, WorkerLeavesIfRefusedOrIfThereIsNoCoordinator) {
  Answer("squeue", {Coordinator("RUNNING"), Coordinator("RUNNING"), Says("")});
  Answer("./bitrade status", {Refuses("no answer")});
  ThenEnds({.status = 1}, std::chrono::seconds(2));
  EXPECT_EQ(Worker(), 1);
  ThenGivesUp();
  EXPECT_EQ(Worker(), 1);
  EXPECT_THAT(Commands("scontrol"), IsEmpty());
}

TEST_F(JobsTest, WorkerServesACoordinatorThatSlurmDidNotStart) {
  Answer("./bitrade status", {Running()});
  ThenEnds({.status = 0});
  EXPECT_EQ(Worker(), 0);
  EXPECT_THAT(Commands("squeue"), ElementsAre(EndsWith("--name=bitrade-coordinator-ab")));
}

TEST_F(JobsTest, TimeLimitRequeuesThroughTimeOutsButCancellingDoesNot) {
  Answer("scontrol", {TimesOut(), TimesOut(), Says("")});
  ThenEnds({.status = kSignalled + SIGTERM, .stop_signal = SIGUSR1});
  EXPECT_EQ(CoordinatorJob(*this, allocation_, {}), 0);
  ThenEnds({.status = kSignalled + SIGTERM, .stop_signal = SIGTERM});
  EXPECT_EQ(CoordinatorJob(*this, allocation_, {}), kSignalled + SIGTERM);
  EXPECT_THAT(Commands("scontrol requeue 8_2"), SizeIs(3));
  EXPECT_THAT(Commands("scancel"), IsEmpty());
}

TEST_F(JobsTest, CoordinatorFailsAtItsFifthCrashAndLeavesNoResults) {
  std::ofstream("results.partial") << "half a table";
  for (int i = 0; i < 5; ++i) ThenEnds({.status = kSignalled + SIGSEGV});
  EXPECT_EQ(CoordinatorJob(*this, allocation_, {}), kSignalled + SIGSEGV);
  EXPECT_THAT(Commands("./bitrade coordinator"), SizeIs(5));
  EXPECT_FALSE(Exists(kResults));
}

TEST_F(JobsTest, FailedCoordinatorSparesTheWorkersOfOneThatLivesOn) {
  Answer("./bitrade status", {Running(), Says(R"({"coordinator_running": false})")});
  ThenEnds({.status = 1});
  EXPECT_EQ(CoordinatorJob(*this, allocation_, {}), 0);
  EXPECT_THAT(Commands("s"), ElementsAre("scontrol requeue 8_2"));
  ThenEnds({.status = 1});
  EXPECT_EQ(CoordinatorJob(*this, allocation_, {}), 1);
  EXPECT_THAT(Commands("scancel"), SizeIs(2));
}

TEST_F(JobsTest, EndOfTheRunCancelsWorkersOnEveryClusterThroughTimeOuts) {
  ASSERT_TRUE((Clusters{.coordinator = "home", .all = {"home", "other"}}).Write().ok());
  std::ofstream("results.partial") << "the table";
  Answer("scancel", {TimesOut(), {.status = 0, .errors = TimesOut().errors}, Says("")});
  ThenEnds({.status = 0});
  EXPECT_EQ(CoordinatorJob(*this, allocation_, {}), 0);
  EXPECT_TRUE(Exists(kResults));
  const auto workers = EndsWith(WorkerName("ab"));
  EXPECT_THAT(Commands("scancel --quiet"),
              ElementsAre(workers, workers, workers, EndsWith(CoordinatorName("ab"))));
  EXPECT_THAT(Commands("scancel --clusters=other"), ElementsAre(workers));
}

TEST_F(JobsTest, LastErrorsSkipWhatARunExpects) {
  std::ofstream(kCoordinatorLog)
      << std::string(100'000, 'x') << "\nbitrade: first\nbitrade: the disk is full\n"
      << "2026-01-01 00:00:00 warning: scancel: error: timed out; trying again\n"
      << "slurmstepd: error: *** JOB 7 ON n1 CANCELLED AT 2026 DUE TO PREEMPTION ***\n";
  std::ofstream("worker-8_0.log") << "slurmstepd: error: Detected 1 oom-kill event(s)\n";
  std::ofstream("worker-8_1.log") << "2026-01-01 00:00:00 info: joined\n";
  const std::vector<LoggedError> errors = LastErrors(".");
  ASSERT_THAT(errors, SizeIs(2));
  EXPECT_EQ(errors[0].line, "bitrade: the disk is full");
  EXPECT_EQ(errors[0].lines_after, 2);
  EXPECT_EQ(errors[1].file, "worker-8_0.log");
  EXPECT_THAT(LastErrors("missing"), IsEmpty());
}

}  // namespace
}  // namespace bitrade::launcher
