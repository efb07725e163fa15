#include <gtest/gtest.h>
#include <sched.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <thread>

#include "common/util/address.h"
#include "common/util/cpus.h"
#include "common/util/duration.h"
#include "common/util/json_object.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

using Seconds = std::chrono::duration<double>;

TEST(Duration, ReadsWhatPeopleWrite) {
  const std::pair<const char*, double> cases[] = {
      {"30s", 30},       {"250ms", 0.25},  {"1.5h", 5400},
      {"1h30m", 5400},   {"1h 30m", 5400}, {"2 Minutes", 120},
      {"45", 45},        {"0", 0},         {"1-12:00:00", 129600},
      {"00:30:05", 1805}};
  for (const auto& [text, seconds] : cases) {
    const auto duration = ParseDuration(text);
    ASSERT_TRUE(duration.ok()) << text;
    EXPECT_DOUBLE_EQ(Seconds(*duration).count(), seconds) << text;
  }
}

TEST(Duration, RefusesTheRest) {
  for (const char* text :
       {"", "s", "-1s", "1x", "1h30", "10:00", "1:-2:3", "nan", "inf", "1e3", "1.2.3s", "11y"}) {
    EXPECT_TRUE(absl::IsInvalidArgument(ParseDuration(text).status())) << text;
  }
}

TEST(Duration, ReadsBackWhatItWrites) {
  for (const char* text :
       {"0s", "250ms", "1.5s", "59s", "2m", "2m 5s", "1h 1m", "3d 4h", "2y 3d"}) {
    EXPECT_EQ(FormatDuration(*ParseDuration(text)), text);
  }
  EXPECT_EQ(FormatDuration(Seconds(59.7)), "1m");
}

TEST(Address, ReadsEachForm) {
  EXPECT_EQ(*ParseAddress("node-1.example:70"), (Address{"node-1.example", 70}));
  EXPECT_EQ(*ParseAddress("[::1]:70"), (Address{"::1", 70}));
  EXPECT_EQ(*ParseAddress("[::]"), (Address{"::", 0}));
  EXPECT_EQ(*ParseAddress("node"), (Address{"node", 0}));
  EXPECT_EQ(*ParseAddress(":70"), (Address{"", 70}));
  EXPECT_EQ(*ParseAddress("70"), (Address{"", 70}));
  EXPECT_EQ(ToString(Address{"::1", 70}), "[::1]:70");
}

TEST(Address, RefusesTheRest) {
  for (const char* text : {"", "a:", "a:b", "a:65536", "a:-1", "::1", "unix:/x:1", "http://a:1"}) {
    EXPECT_FALSE(ParseAddress(text).ok()) << text;
  }
  for (const char* text : {"a", "a:0", ":70"}) EXPECT_FALSE(ParseFullAddress(text).ok()) << text;
}

TEST(Text, ControlCharactersCannotSteerATerminal) {
  EXPECT_EQ(Printable("a\nb\x1b[2J\xc2\x9b é"), "a\\x0ab\\x1b[2J\\x9b é");
}

TEST(Text, RecognisesUtf8) {
  EXPECT_TRUE(IsUtf8("aé€\xf0\x9f\x98\x80"));
  for (const char* text :
       {"\x80", "\xc3", "\xc3(", "\xc0\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80"}) {
    EXPECT_FALSE(IsUtf8(text)) << testing::PrintToString(text);
  }
}

TEST(Text, JsonStringsAreValidWhateverTheBytes) {
  EXPECT_EQ(JsonString("\\n\n\t\x01é\xff"), "\"\\\\n\\u000a\\u0009\\u0001é\xef\xbf\xbd\"");
}

TEST(Text, Abbreviates) {
  EXPECT_EQ(Abbreviated(512), "512");
  EXPECT_EQ(Abbreviated(999.7), "1k");
  EXPECT_EQ(Abbreviated(24873248), "24.9M");
}

TEST(JsonObject, EscapesTextAndKeepsCountsExact) {
  const JsonObject json = JsonObject()
                              .Text("name", "a\"\\\n")
                              .Count("count", UINT64_MAX)
                              .Real("rate", std::nan(""))
                              .Array("list", {JsonObject(), JsonObject().Real("x", 0.1)});
  EXPECT_EQ(json.ToString(), R"({"name": "a\"\\\u000a", "count": "18446744073709551615", )"
                             R"("rate": null, "list": [{}, {"x": 0.1}]})");
}

class Cgroup : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root_); }

  void Write(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories((root_ / path).parent_path());
    std::ofstream(root_ / path) << text;
  }
  std::optional<int> Quota() const { return CgroupCpuQuota(root_ / "self", root_ / "fs"); }

 private:
  std::filesystem::path root_ = testing::TempDir() + "/cgroup";
};

TEST_F(Cgroup, Version2TakesTheTightestAncestorAndRoundsUp) {
  Write("self", "0::/job/step\n");
  Write("fs/job/step/cpu.max", "max 100000\n");
  EXPECT_EQ(Quota(), std::nullopt);
  Write("fs/cpu.max", "800000 100000\n");
  Write("fs/job/cpu.max", "250000 100000\n");
  EXPECT_EQ(Quota(), 3);
}

TEST_F(Cgroup, Version1InAContainerThatSeesOnlyItsOwnFolder) {
  Write("self", "5:cpuset:/x\n4:cpu,cpuacct:/docker/abc\n");
  Write("fs/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  Write("fs/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(Quota(), std::nullopt);
  Write("fs/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(Quota(), 1);
}

TEST_F(Cgroup, Version1WhoseFolderNamesTheControllersInAnotherOrder) {
  Write("self", "4:cpuacct,cpu:/slurm/job_7\n");
  Write("fs/cpuset/cpuset.cpus", "0-63\n");
  Write("fs/cpu,cpuacct/slurm/job_7/cpu.cfs_period_us", "100000\n");
  Write("fs/cpu,cpuacct/slurm/job_7/cpu.cfs_quota_us", "400000\n");
  EXPECT_EQ(Quota(), 4);
}

TEST(AllowedCpus, ObeysAffinity) {
  std::thread([] {
    cpu_set_t one{};
    CPU_SET(sched_getcpu(), &one);
    ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
    EXPECT_EQ(AllowedCpus(), 1);
  }).join();
}

}  // namespace
}  // namespace bitrade
