#include "launcher/call.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "launcher/sbatch_options.h"

namespace bitrade::launcher {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::Each;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

TEST(CallTest, QuestionsGoToTheCoordinatorAndProgramsToWorkersToo) {
  const auto call = ParseCall({"submit", "run", "--where", "a < 3 and not --help", "--count-by=a,b",
                               "--only-matches", "--dissections", "--property", "a=sh 'x y'", "--",
                               "--property", "b=$(c)", "--keep", "--property-format=tau"});
  ASSERT_TRUE(call.ok()) << call.status();
  EXPECT_EQ(call->command, "submit");
  EXPECT_EQ(
      call->coordinator_arguments,
      (Words{"--where=a < 3 and not --help", "--count-by=a,b", "--only-matches", "--dissections",
             "--property=a=sh 'x y'", "--property", "b=$(c)", "--keep", "--property-format=tau"}));
  EXPECT_EQ(call->worker_arguments,
            (Words{"--property=a=sh 'x y'", "--property=b=$(c)", "--property-format=tau"}));
}

TEST(CallTest, WrongCallsNameTheirCause) {
  const std::vector<std::pair<Words, std::string>> cases = {
      {{}, "expected submit"},
      {{"submit"}, "needs the run's folder"},
      {{"submit", "a", "b"}, "'a' and 'b'"},
      {{"submit", "a", "--workers=0"}, "from 1 to 999999, not '0'"},
      {{"submit", "a", "--cpus", "2;id"}, "'2;id'"},
      {{"submit", "a", "--account"}, "--account needs a value"},
      {{"submit", "a", "--keep"}, "no option --keep"},
      {{"submit", "a", "--give-up-after=1s"}, "at least 5s"},
      {{"submit", "a", "--sbatch", "job.sh"}, "'job.sh' is not an sbatch option"},
      {{"submit", "a", "--sbatch=-Jmine"}, "'-Jmine' cannot be used"},
      {{"submit", "a", "--coordinator-sbatch=--array=0-9"}, "cannot be used"},
      {{"submit", "a", "--sbatch=--clusters=a,b"}, "one cluster"},
      {{"submit", "a", "--sbatch=-t3"}, "at least 5 minutes"},
      {{"add", "a", "--max-size=9"}, "add has no option --max-size"},
      {{"add", "a", "--dissections"}, "only submit"},
      {{"cancel", "a", "--workers=1"}, "cancel has no option"},
      {{"status", "a", "--format=csv"}, "table or json"},
  };
  for (const auto& [arguments, cause] : cases) {
    const absl::Status status = ParseCall(arguments).status();
    EXPECT_TRUE(absl::IsInvalidArgument(status)) << cause;
    EXPECT_THAT(std::string(status.message()), HasSubstr(cause));
  }
}

TEST(CallTest, TimeLimitIsRefusedOnlyIfTooShort) {
  for (const char* limit : {"4", "04:59", "0:04:00", "0-0:4", "0-00:00:09"}) {
    EXPECT_FALSE(ParseCall({"add", "a", "--time", limit}).ok()) << limit;
  }
  for (const char* limit : {"5", "08:00", "1:00:00", "0-1", "1-0:0:0", "0", "UNLIMITED", "-1"}) {
    EXPECT_TRUE(ParseCall({"add", "a", "--time", limit}).ok()) << limit;
  }
}

TEST(SbatchOptionsTest, JobsAskForMemoryOnceAndOnlyWhereItIsAllocated) {
  const auto memory = [](Words options) {
    std::erase_if(options, [](const std::string& word) { return !word.starts_with("--mem"); });
    return options;
  };
  EXPECT_EQ(memory(WorkerSbatchOptions({}, {})), Words{"--mem-per-cpu=256M"});
  EXPECT_EQ(memory(CoordinatorSbatchOptions({}, {}, {})), Words{"--mem=1G"});
  EXPECT_EQ(memory(WorkerSbatchOptions({}, {"--mem=3G"})), Words{"--mem=3G"});
  EXPECT_EQ(memory(CoordinatorSbatchOptions({}, {"--mem-per-cpu=1G"}, {"--mem=5G"})),
            Words{"--mem=5G"});
  EXPECT_EQ(memory(WorkerSbatchOptions({.allocates_memory = false}, {})), Words{});
}

TEST(SbatchOptionsTest, WhatSizesAWorkerDoesNotReachTheCoordinator) {
  const Words sizes = {"--exclusive", "--mem=0", "-c64", "--mincpus=64"};
  Words shared = sizes;
  shared.emplace_back("--qos=low");
  const Words coordinator = CoordinatorSbatchOptions({}, shared, {});
  for (const std::string& option : sizes) {
    EXPECT_THAT(coordinator, Not(Contains(option)));
    EXPECT_THAT(WorkerSbatchOptions({}, shared), Contains(option));
  }
  EXPECT_THAT(coordinator, Contains("--qos=low"));
  EXPECT_THAT(CoordinatorSbatchOptions({}, {}, {"--exclusive"}), Contains("--exclusive"));
}

TEST(SbatchOptionsTest, TheLastClusterNamedIsTakenOut) {
  const Words options = {"--clusters=a", "--cluster=b", "-Mc", "--cluster-constraint=d"};
  EXPECT_EQ(ClusterIn(options), "c");
  EXPECT_THAT(WorkerSbatchOptions({}, options),
              AllOf(Contains("--cluster-constraint=d"), Each(Not(StartsWith("--clusters"))),
                    Not(Contains("-Mc"))));
}

}  // namespace
}  // namespace bitrade::launcher
