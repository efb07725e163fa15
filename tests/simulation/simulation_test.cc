#include "tests/simulation/simulation.h"

#include <gtest/gtest.h>

namespace bitrade {
namespace {

TEST(Simulation, EverySeedKeepsEveryPromise) {
  std::map<std::string, int64_t> events;
  for (uint64_t seed = 1; seed <= 1500; ++seed) {
    const SimulationResult result = Simulate(seed);
    ASSERT_EQ(result.failure, "") << "to replay: bazel run //tests/simulation:simulate -- " << seed;
    for (const auto& [event, count] : result.events) events[event] += count;
  }
  // A simulation in which nothing goes wrong would show nothing.
  for (const char* event : {"REPEATED",
                            "STALE",
                            "not stored",
                            "expired",
                            "set aside",
                            "repair",
                            "does not confirm",
                            "request lost",
                            "response lost",
                            "worker killed",
                            "worker paused",
                            "power cut",
                            "coordinator killed in a write",
                            "coordinator gives up",
                            "written again",
                            "start failed",
                            "replaced coordinator stops",
                            "backup restored",
                            "taken back",
                            "disk hangs",
                            "search hangs",
                            "suspects pile up",
                            "have not come back",
                            "work outlives a restart",
                            "idleness checked",
                            "hand-back checked"}) {
    EXPECT_GE(events[event], 3) << event;
  }
}

TEST(Simulation, ASeedReplaysItsRun) {
  for (uint64_t seed = 1; seed <= 20; ++seed) {
    const std::vector<std::string> trace = Simulate(seed).trace;
    EXPECT_EQ(Simulate(seed).trace, trace);
    EXPECT_NE(Simulate(seed + 1).trace, trace);
  }
}

int CountInexact(Plant plant, uint64_t seeds) {
  int inexact = 0;
  for (uint64_t seed = 1; seed <= seeds; ++seed) {
    inexact += Simulate(seed, plant).failure.starts_with("the result is exact") ? 1 : 0;
  }
  return inexact;
}

TEST(Simulation, APlantedDoubleCountMakesItFail) {
  EXPECT_EQ(CountInexact(Plant::kLedgerReopensAFinishedJob, 20), 20);
  // These workers lie at random, so a few runs escape.
  EXPECT_GE(CountInexact(Plant::kWorkersHandBackWhatTheyCounted, 20), 10);
}

}  // namespace
}  // namespace bitrade
