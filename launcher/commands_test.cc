#include "launcher/commands.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "launcher/run_folder.h"
#include "tests/support/slurm/scripted_system.h"

namespace bitrade::launcher {
namespace {

using ::testing::AllOf;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::SizeIs;

class CommandsTest : public ::testing::Test, public ScriptedSystem {
 protected:
  CommandsTest() {
    std::ofstream("original") << "a program";
    Answer("sbatch", {Says("7\n"), Says("8\n"), Says("9\n"), Says("10\n")});
  }

  // Returns the error's message, or nothing.
  std::string Launch(const std::string& command, const Words& options = {}) {
    Words arguments = {command, "."};
    Append(arguments, options);
    Call call = ParseCall(arguments).value();
    call.binary = FolderPath() + "/original";
    const absl::Status status = command == "submit" ? Submit(*this, call, out_)
                                : command == "add"  ? Add(*this, call, out_)
                                                    : Cancel(*this, call);
    return std::string(status.message());
  }

  static Finished Queue(const std::string& state, const std::string& reason = "None") {
    return Says("7|" + CoordinatorName() + "|" + state + "||" + reason + "\n");
  }

  std::ostringstream out_;
};

TEST_F(CommandsTest, EveryCommandOutlastsTimeOuts) {
  for (const char* command : {"squeue", "scontrol show", "scontrol release", "scancel"}) {
    Answer(command, {TimesOut(), TimesOut(), Says("")});
  }
  Answer("sbatch", {TimesOut(), Says("7\n"), TimesOut(), Says("A banner\n8\n")});
  EXPECT_EQ(Launch("submit"), "");
  EXPECT_THAT(Commands("scontrol release 7"), SizeIs(3));
  EXPECT_THAT(out_.str(), HasSubstr("job array 8, of 10"));
  EXPECT_EQ(Launch("cancel"), "");
  EXPECT_THAT(Commands("scancel"), SizeIs(4));
}

TEST_F(CommandsTest, SubmissionWhoseAnswerWasLostIsNotRepeated) {
  Answer("sbatch", {TimesOut(), Says("8\n")});
  Answer("squeue", {Says(""), Says(""), Queue("PENDING", "JobHeldUser"), Says("")});
  EXPECT_EQ(Launch("submit"), "");
  EXPECT_THAT(Commands("sbatch"),
              ElementsAre(HasSubstr("coordinator-job"), HasSubstr("--dependency=after:7")));
}

TEST_F(CommandsTest, JobLeftHeldDoesNotBlockTheNextSubmit) {
  Answer("scontrol release", {TimesOut()});
  EXPECT_THAT(Launch("submit"), HasSubstr("job 7 is still held"));
  Answer("scontrol release", {Says("")});
  Answer("squeue", {Queue("PENDING", "JobHeldUser"), Says("")});
  EXPECT_EQ(Launch("submit"), "");
  EXPECT_THAT(Commands("scancel"),
              ElementsAre(EndsWith(WorkerName()), EndsWith(CoordinatorName())));
  Answer("squeue", {Queue("PENDING", "Priority")});
  EXPECT_THAT(Launch("submit"), HasSubstr("running this folder already"));
}

TEST_F(CommandsTest, CancelFailsUnlessSlurmSaysThatTheJobsAreGone) {
  ASSERT_EQ(Launch("submit"), "");
  for (const Finished& answer : {TimesOut(), Refuses("Access denied"), Queue("RUNNING")}) {
    Answer("squeue", {answer});
    EXPECT_THAT(Launch("cancel"), HasSubstr("may still be there"));
  }
}

TEST_F(CommandsTest, SilenceIsNotTakenForAnEmptyQueue) {
  Answer("squeue", {TimesOut()});
  EXPECT_THAT(Launch("submit"), HasSubstr("timed out"));
  EXPECT_THAT(Commands("sbatch"), IsEmpty());
}

TEST_F(CommandsTest, EveryCommandGoesToTheRunsCluster) {
  Answer("sbatch", {Says("7;other\n"), Says("8;other\n")});
  ASSERT_EQ(Launch("submit", {"--sbatch=--clusters=other"}), "");
  // Only the first look, for an earlier run in the folder, is at the local cluster.
  const size_t local_looks = Commands("squeue --noheader").size();
  Answer("squeue --clusters=other", {Says("CLUSTER: other\n" + Queue("RUNNING").output), Says("")});
  EXPECT_EQ(Launch("add"), "");
  EXPECT_EQ(Launch("cancel"), "");
  EXPECT_THAT(Commands("squeue --noheader"), SizeIs(local_looks));
  EXPECT_THAT(Commands("scontrol --clusters=other release 7"), SizeIs(1));
  for (const std::string program : {"sbatch", "scontrol", "scancel"}) {
    EXPECT_THAT(Commands(program),
                AllOf(Not(IsEmpty()), Each(HasSubstr(program + " --clusters=other "))));
  }
}

TEST_F(CommandsTest, WorkersMayBeAddedOnASecondCluster) {
  Answer("scontrol show", {Says("ClusterName             = home\n")});
  ASSERT_EQ(Launch("submit"), "");
  Answer("squeue", {Queue("RUNNING"), Says("")});
  ASSERT_EQ(Launch("add", {"--sbatch=-Mother"}), "");
  EXPECT_THAT(Commands("sbatch --clusters=other"), ElementsAre(Not(HasSubstr("--dependency"))));
  EXPECT_EQ(Launch("cancel"), "");
  EXPECT_THAT(Commands("scancel --clusters=other"), ElementsAre(EndsWith(WorkerName())));
  EXPECT_THAT(Commands("scancel --clusters=home"), SizeIs(2));
}

TEST_F(CommandsTest, MisspeltClusterIsNotRemembered) {
  Answer("squeue --clusters=ohter", {Refuses("No cluster 'ohter' known by database")});
  EXPECT_THAT(Launch("submit", {"--sbatch=-Mohter"}), HasSubstr("No cluster 'ohter'"));
  EXPECT_EQ(Launch("submit"), "");
}

TEST_F(CommandsTest, WorkersFillAsManyArraysAsTheSiteNeeds) {
  Answer("scontrol show",
         {Says("MaxArraySize = 5\nSchedulerParameters = defer,max_array_tasks=4,bf_continue\n")});
  ASSERT_EQ(Launch("submit"), "");
  EXPECT_THAT(Commands("sbatch --parsable --job-name=" + WorkerName()),
              ElementsAre(HasSubstr("=0-3 "), HasSubstr("=0-3 "), HasSubstr("=0-1 ")));
}

TEST_F(CommandsTest, WorkersArePlainJobsWhereArraysAreOff) {
  Answer("scontrol show", {Says("MaxArraySize = 0\n")});
  ASSERT_EQ(Launch("submit", {"--workers=2"}), "");
  EXPECT_THAT(Commands("sbatch"), AllOf(SizeIs(3), Each(Not(HasSubstr("--array")))));
}

TEST_F(CommandsTest, RefusalOfALaterArrayCancelsTheRest) {
  Answer("scontrol show", {Says("MaxArraySize = 5\n")});
  Answer("sbatch", {Says("7\n"), Says("8\n"), Refuses("QOSMaxSubmitJobPerUserLimit")});
  EXPECT_THAT(Launch("submit"), AllOf(HasSubstr("nothing was submitted"), HasSubstr("QOSMax")));
  EXPECT_THAT(Commands("scancel"), ElementsAre(EndsWith(" 8"), EndsWith(" 7")));
}

TEST_F(CommandsTest, LaterWorkersAreGivenTheUsersPrograms) {
  ASSERT_EQ(Launch("submit", {"--property", "a=b c"}), "");
  std::ofstream(kDatabase) << "";
  ASSERT_EQ(Launch("submit"), "");
  Answer("squeue", {Queue("RUNNING")});
  ASSERT_EQ(Launch("add"), "");
  EXPECT_THAT(Commands("sbatch --parsable --job-name=" + WorkerName()),
              AllOf(SizeIs(3), Each(EndsWith("worker-job --property=a=b c"))));
}

TEST(RunFolderTest, JobNamesAreThoseOfTheFirstRelease) {
  std::filesystem::current_path("/");
  EXPECT_EQ(CoordinatorName(), "bitrade-coordinator-f465c373");
}

}  // namespace
}  // namespace bitrade::launcher
